import { refuse, type StatusError } from "@berth/protocol/error";
import type { Config, InjectedEvent, PointerSample, Viewport } from "@berth/protocol/scene/device";
import { apply, fromWire, type Matrix, type Point, toWire } from "@berth/protocol/scene/geometry";
import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import type { Injector, ViewParameters } from "@berth/protocol/scene/sources";
import type { Handle } from "@berth/runtime";
import type { DeviceState } from "../kinds.ts";
import { downTo, hitTest, upTo } from "../tree/hit-test.ts";
import { misses } from "../tree/reach.ts";
import { contains, type ViewNode } from "../tree/view.ts";
import type { Views } from "../tree/views.ts";
import type { Origin } from "./inbox.ts";

const CACHED_VIEWS = 64;

/** One sample, on its way through dispatch. */
export interface Move {
  readonly device: LiveDevice;
  readonly origin: Origin;
  readonly sample: PointerSample;
}

export const isLast = ({ phase }: PointerSample): boolean => phase === "REMOVE" || phase === "CANCEL";

export interface SavedDevice {
  readonly viewport: Viewport;
  readonly streams: readonly (readonly [pointerId: number, streamId: number])[];
  readonly seq: number;
}

/** What a Device has in memory: its viewport, its open streams, and its geometry. */
export class LiveDevice {
  readonly handle: Handle<DeviceState>;
  readonly config: Config;
  readonly injector: Injector;
  /** The id of each open stream, by pointer id. */
  readonly streams: Map<number, number>;
  /** The last frame that injected. */
  seq: number;
  /** Frames up to here ran before the object last woke, so the runtime no longer has their replies. */
  readonly settledSeq: number;
  readonly #views: Views["Service"];
  #viewport: Viewport;
  readonly #parameters = new Map<ViewNode, ViewParameters>();
  #revision = -1;

  constructor(handle: Handle<DeviceState>, views: Views["Service"], saved?: SavedDevice) {
    this.handle = handle;
    this.config = handle.state.config;
    this.injector = { id: handle.state.id, name: handle.connection.capability.sub };
    this.streams = new Map(saved?.streams);
    this.seq = this.settledSeq = saved?.seq ?? 0;
    this.#views = views;
    this.#viewport = saved?.viewport ?? this.config.viewport;
  }

  get target(): ViewNode {
    return this.#views.get(this.handle.state.target);
  }

  get isExclusive(): boolean {
    return this.config.dispatchPolicy === "EXCLUSIVE_TARGET";
  }

  setViewport(viewport: Viewport): void {
    this.#viewport = viewport;
    this.#parameters.clear();
  }

  /** Why the batch cannot follow what came before it. Nothing is changed. */
  faultIn(events: readonly InjectedEvent[]): StatusError | undefined {
    const isMove = ({ data: { pointerSample: sample } }: InjectedEvent): boolean =>
      sample?.phase === "CHANGE" && this.streams.has(sample.pointerId);
    if (events.every(isMove)) return undefined;
    const open = new Set(this.streams.keys());
    for (const [index, { data }] of events.entries()) {
      if (data.pointerSample === undefined) continue;
      const { pointerId, phase } = data.pointerSample;
      if ((phase === "ADD") === open.has(pointerId)) {
        const why = phase === "ADD" ? "is open already" : "has had no ADD";
        return refuse("BAD_STATE", `events.${index}: ${phase} for pointer ${pointerId}, which ${why}`);
      }
      if (isLast(data.pointerSample)) open.delete(pointerId);
      else if (open.add(pointerId).size > SCENE_LIMITS.deviceStreams) {
        return refuse("NO_RESOURCES", `a Device has at most ${SCENE_LIMITS.deviceStreams} open streams`);
      }
    }
    return undefined;
  }

  /** The view in the target that a sample at `position` is for. */
  viewAt(position: Point): ViewNode | undefined {
    if (this.isExclusive) return this.target;
    const { target } = this;
    const { viewport, viewportToViewTransform } = this.parametersOf(target);
    if (misses(viewport, position[0], position[1])) return undefined;
    return hitTest(target, apply(viewportToViewTransform, position));
  }

  /** `view` is inside the context, or above it. */
  parametersOf(view: ViewNode): ViewParameters {
    if (this.#revision !== this.#views.revision) this.#parameters.clear();
    this.#revision = this.#views.revision;
    let parameters = this.#parameters.get(view);
    if (parameters === undefined) {
      const [min, max] = this.#viewport.extents;
      const viewportToViewTransform = toWire(this.#viewportTo(view));
      parameters = { view: { min: [0, 0], max: view.record.size }, viewport: { min, max }, viewportToViewTransform };
      if (this.#parameters.size >= CACHED_VIEWS) this.#parameters.clear();
      this.#parameters.set(view, parameters);
    }
    return parameters;
  }

  save(): SavedDevice {
    return { viewport: this.#viewport, streams: [...this.streams], seq: this.seq };
  }

  #viewportTo(view: ViewNode): Matrix {
    const context = this.#views.get(this.handle.state.view);
    const toContext = fromWire(this.#viewport.viewportToContextTransform);
    return contains(context, view) ? downTo(view, context, toContext) : upTo(view, context, toContext);
  }
}
