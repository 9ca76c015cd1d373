import type { Point } from "@berth/protocol/scene/geometry";
import type { MouseEvent } from "@berth/protocol/scene/sources";
import { MouseKind } from "../kinds.ts";
import { isConnectedIn, type ViewNode } from "../tree/view.ts";
import { isLast, type Move } from "./device.ts";
import type { Origin } from "./inbox.ts";
import { Receivers, type Surroundings } from "./receivers.ts";

/** A mouse's stream. Plain data, because checkpoints store it. */
export interface Mouse {
  readonly deviceId: number;
  readonly target: number;
  origin: Origin;
  /** While there are any, the stream is latched to `view`, even if that is nobody. */
  buttons: readonly number[];
  view: number | undefined;
  /** The sources that have had ENTERED and not yet EXITED. */
  visited: readonly string[];
}

type Sample = NonNullable<MouseEvent["pointerSample"]>;

const SCROLLS = ["scrollV", "scrollH", "scrollVPhysicalPixel", "scrollHPhysicalPixel"] as const;
const scrolls = (sample: Sample): boolean => SCROLLS.some((field) => sample[field]);
const STILL: Point = [0, 0];

export const isSameList = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

const exit = ({ origin, deviceId }: Mouse): MouseEvent => ({ ...origin, streamInfo: { deviceId, status: "EXITED" } });

function sampleOf({ device: { config }, sample }: Move): Sample {
  return {
    deviceId: config.deviceId,
    positionInViewport: sample.positionInViewport,
    relativeMotion: sample.relativeMotion ?? STILL,
    pressedButtons: sample.pressedButtons?.length ? sample.pressedButtons : undefined,
    scrollV: config.scrollVRange && sample.scrollV,
    scrollH: config.scrollHRange && sample.scrollH,
    scrollVPhysicalPixel: sample.scrollVPhysicalPixel,
    scrollHPhysicalPixel: sample.scrollHPhysicalPixel,
    isPrecisionScroll: sample.isPrecisionScroll,
  };
}

/** Takes each mouse sample to the one view that the mouse is over, or is latched to. */
export class MouseDispatch extends Receivers<MouseEvent> {
  streams = new Map<number, Mouse>();

  constructor(around: Surroundings) {
    super(MouseKind, around);
  }

  /** Gives the view that the sample was for. */
  dispatch(move: Move): ViewNode | undefined {
    const { device, origin, sample } = move;
    const { deviceId, scrollVRange, scrollHRange, buttons: declared, relativeMotionRange } = device.config;
    const fresh = { deviceId, target: device.handle.state.target, origin, buttons: [], view: undefined, visited: [] };
    const mouse: Mouse = this.streams.get(origin.streamId) ?? fresh;
    mouse.origin = origin;
    if (isLast(sample)) {
      this.streams.delete(origin.streamId);
      return this.#leave(mouse);
    }
    this.streams.set(origin.streamId, mouse);

    const buttons = sample.pressedButtons ?? [];
    const isLatched = buttons.length > 0 && mouse.buttons.length > 0;
    const view = isLatched ? this.around.views.byId(mouse.view) : device.viewAt(sample.positionInViewport);
    if (view?.id !== mouse.view) this.#leave(mouse);
    const [before, isMove] = [mouse.visited, isSameList(buttons, mouse.buttons)];
    mouse.view = view?.id;
    mouse.buttons = buttons;
    if (view === undefined) return undefined;
    // A source that opens in mid-drag waits for the release, or it would take the drag for a press.
    if (!isLatched) mouse.visited = this.sourcesOn(view);

    const { timestamp, injector, streamId, traceFlowId } = origin;
    const event = { timestamp, injector, streamId, traceFlowId, pointerSample: sampleOf(move) };
    const deviceInfo = { id: deviceId, scrollVRange, scrollHRange, buttons: declared, relativeMotionRange };
    const letter = { event, isMove, introduction: { deviceInfo }, viewParameters: device.parametersOf(view) };
    for (const source of mouse.visited) {
      if (before.includes(source)) this.send(source, letter);
      else {
        const entering: MouseEvent = { ...event, streamInfo: { deviceId, status: "ENTERED" } };
        this.send(source, { ...letter, event: entering, isMove: false, ending: exit(mouse) });
      }
    }
    return view;
  }

  /** Ends a stream whose Device has gone. */
  cancel(streamId: number): void {
    const mouse = this.streams.get(streamId);
    if (mouse !== undefined) this.#leave(mouse);
    this.streams.delete(streamId);
  }

  treeChanged(): void {
    const { views } = this.around;
    for (const mouse of this.streams.values()) {
      if (!isConnectedIn(views.byId(mouse.target), views.byId(mouse.view))) this.#leave(mouse);
    }
  }

  protected withdraw(source: string): void {
    for (const mouse of this.streams.values()) mouse.visited = mouse.visited.filter((each) => each !== source);
  }

  /** Motion adds up. So does scrolling, but only in one place, because the place decides what scrolls. */
  protected override merge({ pointerSample: older }: MouseEvent, event: MouseEvent): MouseEvent | undefined {
    const newer = event.pointerSample;
    if (older === undefined || newer === undefined) return undefined;
    if (scrolls(older) && !isSameList(older.positionInViewport, newer.positionInViewport)) return undefined;
    const [[x0, y0], [x1, y1]] = [older.relativeMotion ?? STILL, newer.relativeMotion ?? STILL];
    const sum: { -readonly [Field in keyof Sample]: Sample[Field] } = { ...newer, relativeMotion: [x0 + x1, y0 + y1] };
    for (const field of SCROLLS) if (older[field]) sum[field] = older[field] + (newer[field] ?? 0);
    return { ...event, pointerSample: sum };
  }

  /** Gives the view that was left. */
  #leave(mouse: Mouse): ViewNode | undefined {
    const left = this.around.views.byId(mouse.view);
    for (const source of mouse.visited) this.send(source, { event: exit(mouse), ending: null });
    mouse.visited = [];
    mouse.view = undefined;
    return left;
  }
}
