import type {
  Config,
  Device as DeviceProtocol,
  InjectedEvent,
  PointerSample,
  Viewport,
} from "@berth/protocol/scene/device";
import type { Point } from "@berth/protocol/scene/geometry";
import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import type { Failure } from "@berth/protocol/status";
import { type Handle, ignore } from "../core/handle.ts";
import { BerthError } from "../error.ts";
import type { Injectors } from "./injectors.ts";

export interface Sample extends Omit<PointerSample, "pointerId" | "positionInViewport"> {
  /** In the viewport. */
  readonly position: Point;
  /** Default: 0. */
  readonly pointerId?: number;
  /** In nanoseconds. Default: now, since 1970. */
  readonly timestamp?: bigint;
}

const INTERRUPTED: Failure = { status: "CANCELED", message: "the connection was lost, which cancelled the stream" };
const CLOSED: Failure = { status: "BAD_HANDLE", message: "the Device is closed" };

const now = (): string => `${Math.round((performance.timeOrigin + performance.now()) * 1000)}000`;

function eventOf({ position, pointerId = 0, timestamp, phase, ...rest }: Sample): InjectedEvent {
  return {
    timestamp: timestamp === undefined ? now() : String(timestamp),
    data: { pointerSample: { pointerId, phase, positionInViewport: position, ...rest } },
  };
}

function inBatches(events: readonly InjectedEvent[]): InjectedEvent[][] {
  const size = SCENE_LIMITS.injectEvents;
  const batches: InjectedEvent[][] = [];
  for (let at = 0; at < events.length; at += size) batches.push(events.slice(at, at + size));
  return batches;
}

/**
 * A registered injector. Input is never sent late or twice: a lost connection cancels the open streams and drops the
 * rest of them, and the next ADD registers the Device again. Any other failure closes it for good.
 */
export class Device implements AsyncDisposable {
  /** Why the Device is closed, once it is. */
  error: BerthError | undefined;
  readonly #injectors: Injectors;
  readonly #listeners = new Set<(error: BerthError) => void>();
  #config: Config;
  #handle: Handle<typeof DeviceProtocol> | undefined;
  #rejoining: Promise<void> | undefined;
  readonly #open = new Set<number>();
  /** Pointers whose stream was cancelled, and has not begun again. */
  readonly #interrupted = new Set<number>();

  constructor(injectors: Injectors, config: Config) {
    this.#injectors = injectors;
    this.#config = config;
  }

  /** Settles once the server has accepted or refused the configuration. */
  async ready(): Promise<void> {
    while (this.error === undefined) {
      const handle = this.#connect();
      await handle?.opened.catch(ignore);
      if (handle === this.#handle && handle?.error === undefined) break;
    }
    if (this.error !== undefined) throw this.error;
  }

  /** Resolves once the samples are dispatched. Fails with CANCELED if their stream was interrupted. */
  async inject(...samples: Sample[]): Promise<void> {
    if (this.error !== undefined) throw this.error;
    // A new stream may wait for the socket, as none of it has been sent. Calls made meanwhile wait behind it.
    if (this.#handle === undefined && samples.some(({ phase }) => phase === "ADD")) this.#rejoining ??= this.#rejoin();
    if (this.#rejoining !== undefined) await this.#rejoining;
    const events = this.#admit(samples);
    await Promise.all(inBatches(events).map((batch) => this.#handle?.callOnce("Inject", { events: batch })));
    if (events.length < samples.length) throw new BerthError(INTERRUPTED);
  }

  /** Sends with no reply, which is the fastest way. A failure closes the Device, and comes to `onEnd`. */
  send(...samples: Sample[]): void {
    for (const events of inBatches(this.#admit(samples))) this.#handle?.sendNow("InjectEvents", { events });
  }

  /** Applies to all later samples, those of open streams too. */
  setViewport(viewport: Viewport): void {
    this.#config = { ...this.#config, viewport };
    // One that is registering has the old viewport, and could not be sent the new.
    if (this.#injectors.isAway) void this.#interrupt();
    this.#handle?.send("InjectEvents", { events: [{ timestamp: now(), data: { viewport } }] });
  }

  /** True between a pointer's ADD and its end, unless the stream has been interrupted. */
  isOpen(pointerId = 0): boolean {
    return this.#open.has(pointerId);
  }

  /** `listener` is called once the Device is closed, for whatever cause. Gives the function that stops that. */
  onEnd(listener: (error: BerthError) => void): () => void {
    if (this.error !== undefined) listener(this.error);
    else this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Cancels the open streams. */
  async close(): Promise<void> {
    await this.#end(new BerthError(CLOSED));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #rejoin(): Promise<void> {
    return this.ready().finally(() => {
      this.#rejoining = undefined;
    });
  }

  /** The samples that can be sent, with the open streams brought up to date. */
  #admit(samples: readonly Sample[]): InjectedEvent[] {
    const admitted = samples.filter(({ pointerId = 0, phase }) => {
      const canBegin = phase === "ADD" && !this.#injectors.isAway && this.#connect() !== undefined;
      if (canBegin) this.#interrupted.delete(pointerId);
      else if (phase === "ADD" || this.#handle === undefined) this.#interrupted.add(pointerId);
      const isDropped = this.#interrupted.has(pointerId);
      if (phase === "REMOVE" || phase === "CANCEL") {
        this.#open.delete(pointerId);
        this.#interrupted.delete(pointerId);
      } else if (canBegin) this.#open.add(pointerId);
      return !isDropped;
    });
    this.#injectors.setBusy(this, this.#open.size > 0);
    return admitted.map(eventOf);
  }

  #connect(): Handle<typeof DeviceProtocol> | undefined {
    if (this.#handle !== undefined || this.error !== undefined) return this.#handle;
    const handle = this.#injectors.register(this.#config);
    this.#handle = handle;
    const stop = handle.connection.onState((state) => state === "reconnecting" && this.#interrupt());
    handle.onEnd((error) => {
      stop();
      if (this.#handle !== handle) return;
      if (error.reason === "LEASE_LAPSED") void this.#interrupt();
      else void this.#end(error);
    });
    return handle;
  }

  /** Some of what was sent may be lost, so only closing the handle makes sure that nothing stays held. */
  #interrupt(): Promise<void> | undefined {
    const handle = this.#handle;
    this.#handle = undefined;
    for (const pointerId of this.#open) this.#interrupted.add(pointerId);
    this.#open.clear();
    this.#injectors.setBusy(this, false);
    return handle?.close();
  }

  #end(error: BerthError): Promise<void> | undefined {
    if (this.error !== undefined) return undefined;
    this.error = error;
    const closing = this.#interrupt();
    for (const listener of this.#listeners) listener(error);
    return closing;
  }
}
