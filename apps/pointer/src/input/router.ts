import { refuse, type StatusError } from "@berth/protocol/error";
import type { InjectedEvent } from "@berth/protocol/scene/device";
import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import { type Connection, type Handle, Handles, Leases, Wakeups } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { DeviceKind, type DeviceState, HOLD } from "../kinds.ts";
import { Views } from "../tree/views.ts";
import { isLast, LiveDevice } from "./device.ts";
import { MouseDispatch } from "./mouse.ts";
import { ObserverDispatch } from "./observers.ts";
import type { Surroundings } from "./receivers.ts";
import { TouchDispatch } from "./touch.ts";

const STREAM_IDS = 0xffff_ffff;
const OVERRUN = refuse("IO_OVERRUN", "the source left too many events unread that could not be merged").failure;

/**
 * All input that is under way, from the Devices to the inboxes. It is memory only and is never rolled back, so a
 * batch is checked whole before any of it is dispatched. `Checkpoints` carries it through hibernation.
 */
class InputRouter {
  readonly touch: TouchDispatch;
  readonly mouse: MouseDispatch;
  readonly observers: ObserverDispatch;
  readonly kinds: readonly [TouchDispatch, MouseDispatch, ObserverDispatch];
  /** Those that have injected, by the id of their handle. */
  readonly devices = new Map<string, LiveDevice>();
  /** Counts the streams ever begun, and so gives their ids. */
  streamCount = 0;
  readonly #around: Surroundings;
  readonly #leases: Leases["Service"];

  constructor(around: Surroundings, leases: Leases["Service"]) {
    this.#around = around;
    this.#leases = leases;
    this.touch = new TouchDispatch(around);
    this.mouse = new MouseDispatch(around);
    this.observers = new ObserverDispatch(around);
    this.kinds = [this.touch, this.mouse, this.observers];
  }

  /** True if some stream or contest is open. */
  get isBusy(): boolean {
    return this.kinds.some(({ streams }) => streams.size > 0);
  }

  deviceHandles(): Handle<DeviceState>[] {
    return [...this.#around.handles.holding(HOLD.kind(DeviceKind.protocol.name))].filter((each) => DeviceKind.is(each));
  }

  /** Dispatches all of a batch, or none and gives the reason. `seq` is that of its frame. */
  inject(handle: Handle<DeviceState>, events: readonly InjectedEvent[], seq?: number): StatusError | undefined {
    const device = this.devices.get(handle.id) ?? new LiveDevice(handle, this.#around.views);
    if (seq !== undefined && seq <= device.settledSeq) return undefined;
    const fault = device.faultIn(events);
    if (fault !== undefined) return fault;
    this.devices.set(handle.id, device);
    device.seq = Math.max(device.seq, seq ?? 0);
    const wasOpen = device.streams.size > 0;
    for (const event of events) this.#dispatch(device, event);
    if (wasOpen !== device.streams.size > 0) this.fitLease(handle.connection);
    this.#shed();
    return undefined;
  }

  /** An injector that vanishes with a stream open must be noticed within seconds. */
  fitLease(connection: Connection): void {
    const isOpen = [...connection.handles.values()].some(({ id }) => this.devices.get(id)?.streams.size);
    this.#leases.shorten(connection, isOpen ? SCENE_LIMITS.injectorLeaseMs : undefined);
  }

  /** True if the handle had a part in any input, which a checkpoint may hold under its id. */
  closed(handle: Handle): boolean {
    const device = this.devices.get(handle.id);
    if (device === undefined) return this.kinds.some((kind) => kind.closed(handle));
    this.devices.delete(handle.id);
    for (const stream of device.streams.values()) for (const kind of this.kinds) kind.cancel(stream);
    if (device.streams.size > 0) this.fitLease(handle.connection);
    return true;
  }

  treeChanged(): void {
    for (const kind of this.kinds) kind.treeChanged();
  }

  #dispatch(device: LiveDevice, { timestamp, traceFlowId, data }: InjectedEvent): void {
    if (data.viewport !== undefined) device.setViewport(data.viewport);
    const sample = data.pointerSample;
    if (sample === undefined) return;
    const streamId = device.streams.get(sample.pointerId) ?? (this.streamCount++ % STREAM_IDS) + 1;
    if (isLast(sample)) device.streams.delete(sample.pointerId);
    else device.streams.set(sample.pointerId, streamId);
    const move = { device, sample, origin: { timestamp, injector: device.injector, streamId, traceFlowId } };
    const hit = (device.config.deviceType === "TOUCH" ? this.touch : this.mouse).dispatch(move);
    this.observers.dispatch(move, hit);
  }

  /** Closes sources until every queue is within its limit. */
  #shed(): void {
    const { backlog, handles } = this.#around;
    const close = (source: string): void => {
      const handle = handles.byId(source);
      if (handle !== undefined) handles.close(handle, OVERRUN);
    };
    for (const source of backlog.overrun) close(source);
    if (backlog.events <= SCENE_LIMITS.sceneEvents) return;
    for (const [source] of this.kinds.flatMap((kind) => kind.lengths()).sort((a, b) => b[1] - a[1])) {
      if (backlog.events > SCENE_LIMITS.sceneEvents) close(source);
    }
  }
}

export class Router extends Context.Service<Router, InputRouter>()("berth/pointer/Router") {
  static readonly layer: Layer.Layer<Router, never, Handles | Wakeups | Leases | Views> = Layer.effect(
    Router,
    Effect.gen(function* () {
      const backlog = { events: 0, overrun: new Set<string>() };
      const around = { handles: yield* Handles, wakeups: yield* Wakeups, views: yield* Views, backlog };
      return new InputRouter(around, yield* Leases);
    }),
  );
}
