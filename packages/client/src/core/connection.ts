import type { Claims } from "@berth/protocol/capability";
import type { Ack, Answer, Call, Frame, HandleEvent } from "@berth/protocol/frame";
import { DEFAULT_LEASE_MS } from "@berth/protocol/limits";
import type { Failure } from "@berth/protocol/status";
import { randomId } from "@berth/protocol/text";
import { BerthError } from "../error.ts";
import { type Batch, CallQueue, type Delivery, type PendingCall } from "./call-queue.ts";
import type { Endpoint } from "./endpoint.ts";
import { atEndOfTick, backgroundTimer } from "./timers.ts";
import { Transport } from "./transport.ts";

/** Frames on their way at once. Calls made meanwhile share the next one. */
const FRAMES_IN_FLIGHT = 4;
const EVENTS_PER_ACK = 256;
const ACK_DELAY_MS = 1000;
const CLOSE_WAIT_MS = 2000;

const CLOSED: Failure = { status: "PEER_CLOSED", reason: "CONNECTION_CLOSED", message: "the connection is closed" };
const LOST: Failure = { status: "CANCELED", message: "the socket was lost, and this call is never sent twice" };

export type ConnectionState = "connecting" | "open" | "reconnecting" | "ended";

/** The client's end of a handle. */
export interface Receiver {
  /** False until the call that opens the handle has succeeded. */
  readonly isOpen: boolean;
  receive(event: HandleEvent): void;
  end(error: BerthError): void;
}

interface SentFrame extends Batch {
  readonly extra: Pick<Frame, "token" | "close">;
  readonly waiting: Map<number, PendingCall>;
  answered: boolean;
  /** It went out on a socket that was lost, so it may have been applied. */
  inDoubt: boolean;
}

/** Whether the refusal of one frame holds for every later one too. */
function endsConnection({ status, reason }: Failure, frame: SentFrame | undefined): boolean {
  if (reason !== undefined) return reason !== "TOO_LARGE";
  // The token cannot take the connection over. If it was only offered, the socket still has the old one.
  return (status === "ACCESS_DENIED" || status === "NOT_FOUND") && frame?.extra.token === undefined;
}

/** A set of handles on one object. It batches calls, and resends them after a reconnect; none is applied twice. */
export class Connection {
  readonly endpoint: Endpoint;
  id = randomId();
  state: ConnectionState = "connecting";
  /** Why the connection ended. */
  error: BerthError | undefined;
  readonly #transport: Transport;
  readonly #leaseMs: number;
  readonly #isRenewable: boolean;
  readonly #queue = new CallQueue();
  readonly #sent = new Map<number, SentFrame>();
  readonly #receivers = new Map<number, Receiver>();
  readonly #listeners = new Set<(state: ConnectionState) => void>();
  #rights: Claims["rights"] | undefined;
  #seq = 0;
  #answeredSeq = 0;
  #inFlight = 0;
  #lastCall = 0;
  #lastHandle = 0;
  #lastEvent = 0;
  #ackedEvent = 0;
  #cancelAck: (() => void) | undefined;
  #holds = 0;
  #flushIsDue = false;
  #group: Delivery | undefined;
  #closing: Promise<void> | undefined;

  /** A `renewable` connection starts afresh after a lapse if it had no handle open and no call in doubt. */
  constructor(endpoint: Endpoint, path: () => string, { renewable = false }: { readonly renewable?: boolean } = {}) {
    this.endpoint = endpoint;
    this.#isRenewable = renewable;
    this.#leaseMs = endpoint.options.leaseMs ?? DEFAULT_LEASE_MS;
    this.#transport = new Transport(endpoint, () => `${path()}/rpc`, this.#leaseMs, {
      opened: () => this.#opened(),
      answered: (answer) => this.#answered(answer),
      dropped: () => this.#dropped(),
      refreshed: (token) => this.#start({ delivery: "once", calls: [] }, { token }),
      failed: (error) => this.#end(error),
    });
  }

  /** The rights of handle 0: those of the token that started the connection, whatever a later one has. */
  get rights(): Claims["rights"] | undefined {
    return this.#rights ?? this.endpoint.credentials.claims?.rights;
  }

  /** How long the lease still runs, judging by when the server was last heard. */
  get leaseLeftMs(): number {
    return this.#transport.heardAt + this.#leaseMs - Date.now();
  }

  /** Gives the function that stops the listening. */
  onState(listener: (state: ConnectionState) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Keeps the process running, as an unanswered call does, until the returned function is called. */
  hold(): () => void {
    let held = true;
    this.#holds++;
    this.#updateNeed();
    return () => {
      if (held) this.#holds--;
      held = false;
      this.#updateNeed();
    };
  }

  /** For a time in which the server keeps a shorter lease. With no argument, back to normal. */
  pingEvery(ms: number = this.#leaseMs / 4): void {
    this.#transport.pingEvery(ms);
  }

  nextHandle(): number {
    this.#lastHandle = (this.#lastHandle % 0xffff_ffff) + 1;
    return this.#lastHandle;
  }

  /** Routes the events of handle `number` to `receiver`, or to nobody. */
  route(number: number, receiver: Receiver | undefined): void {
    if (receiver === undefined) this.#receivers.delete(number);
    else if (this.error !== undefined) receiver.end(this.error);
    else this.#receivers.set(number, receiver);
  }

  submit({ on, method, as, args }: Omit<Call, "id">, delivery: Delivery = "reliable"): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.error !== undefined) throw this.error;
      if (delivery !== "reliable" && this.state === "reconnecting") throw new BerthError(LOST);
      this.#queue.push({
        call: { id: ++this.#lastCall, on, method, as, args },
        delivery: this.#group ?? delivery,
        resolve,
        reject,
      });
      this.#updateNeed();
      if (!this.#flushIsDue) atEndOfTick(() => this.flush());
      this.#flushIsDue = true;
    });
  }

  /** A one-way call that leaves at once, though never ahead of an earlier call. */
  sendNow(on: number, method: string, args: unknown): void {
    if (this.#queue.size === 0 && this.#transport.isOpen && this.#group === undefined) {
      this.#transport.send({ connection: this.id, oneWay: true, calls: [{ id: ++this.#lastCall, on, method, args }] });
      return;
    }
    this.submit({ on, method, args }, "oneWay").catch(() => {});
    if (this.#group === undefined) this.flush();
  }

  /** The calls that `build` makes before it returns go in one frame, and apply all or not at all. */
  atomically<A>(build: () => A): A {
    const outer = this.#group;
    const group = outer ?? { atomic: true };
    this.#group = group;
    try {
      return build();
    } catch (error) {
      const abandoned = new BerthError(
        { status: "CANCELED", message: "the atomic frame was abandoned" },
        { cause: error },
      );
      for (const { reject } of this.#queue.remove(({ delivery }) => delivery === group)) reject(abandoned);
      throw error;
    } finally {
      this.#group = outer;
    }
  }

  /** Sends what is queued now, not at the end of the tick. */
  flush(): void {
    this.#flushIsDue = false;
    while (this.#transport.isOpen && this.#inFlight < FRAMES_IN_FLIGHT) {
      const batch = this.#queue.take();
      if (batch === undefined) break;
      if (batch.delivery !== "oneWay") this.#start(batch);
      else {
        this.#transport.send({ connection: this.id, oneWay: true, calls: batch.calls.map(({ call }) => call) });
        for (const { resolve } of batch.calls) resolve(undefined);
      }
    }
    // The last calls may have been one-way, and then no answer will come.
    if (this.#closing !== undefined) this.#closeWhenDrained();
    this.#updateNeed();
  }

  /** Ends every handle, after the calls that were made before. If the server is away, its lease does that. */
  close(): Promise<void> {
    this.#closing ??= (async () => {
      if (this.state === "open" || this.#queue.size > 0 || this.#sent.size > 0) {
        const release = this.hold();
        await new Promise<void>((resolve) => {
          this.onState((state) => state === "ended" && resolve());
          this.#closeWhenDrained();
        }).finally(release);
      }
      this.#end(new BerthError(CLOSED));
    })();
    return this.#closing;
  }

  #closeWhenDrained(): void {
    if (this.state === "ended" || this.#queue.size > 0 || this.#inFlight > 0) return;
    if ([...this.#sent.values()].some(({ extra }) => extra.close)) return;
    if (this.state !== "open") {
      this.#end(new BerthError(CLOSED));
      return;
    }
    this.#start({ delivery: "reliable", calls: [] }, { close: true });
    backgroundTimer(CLOSE_WAIT_MS, () => this.#end(new BerthError(CLOSED)));
  }

  #updateNeed(): void {
    this.#transport.need(this.error === undefined && this.#queue.size + this.#sent.size + this.#holds > 0);
  }

  #setState(state: ConnectionState): void {
    this.state = state;
    for (const listener of [...this.#listeners]) listener(state);
  }

  #ack(): Ack {
    this.#ackedEvent = this.#lastEvent;
    const keep = [...this.#sent.keys()].filter((seq) => seq <= this.#answeredSeq);
    return { seq: this.#answeredSeq, keep: keep.length > 0 ? keep : undefined, event: this.#lastEvent || undefined };
  }

  #start(batch: Batch, extra: SentFrame["extra"] = {}): void {
    const waiting = new Map(batch.calls.map((pending) => [pending.call.id, pending]));
    const frame = { ...batch, extra, waiting, answered: false, inDoubt: false };
    this.#sent.set(++this.#seq, frame);
    this.#inFlight++;
    this.#send(this.#seq, frame);
  }

  #send(seq: number, { calls, delivery, extra }: SentFrame): void {
    const options = { lease: seq === 1 ? this.#leaseMs : undefined, atomic: typeof delivery === "object" || undefined };
    this.#transport.send({
      connection: this.id,
      seq,
      ack: this.#ack(),
      ...options,
      ...extra,
      calls: calls.map(({ call }) => call),
    });
  }

  #opened(): void {
    this.#rights = this.rights;
    for (const [seq, frame] of this.#sent) this.#send(seq, frame);
    // An empty frame joins the socket to the connection, which starts the events.
    if (this.#sent.size === 0) this.#start({ delivery: "reliable", calls: [] });
    this.#setState("open");
    this.flush();
  }

  #dropped(): void {
    const lost = new BerthError(LOST);
    for (const { reject } of this.#queue.remove(({ delivery }) => delivery === "once" || delivery === "oneWay"))
      reject(lost);
    for (const [seq, frame] of this.#sent) {
      frame.inDoubt = true;
      if (frame.delivery === "once") this.#settle(seq, frame, lost);
    }
    this.#setState("reconnecting");
  }

  /** The frame has had an answer. With `error`, its unanswered calls fail. */
  #settle(seq: number, frame: SentFrame, error?: BerthError): void {
    if (!frame.answered) this.#inFlight--;
    frame.answered = true;
    if (error !== undefined) for (const { reject } of frame.waiting.values()) reject(error);
    if (error !== undefined || frame.waiting.size === 0) this.#sent.delete(seq);
  }

  #answered({ seq: given, replies, events, error, ended }: Answer): void {
    // A frame that could not be parsed is refused with no `seq`; it is the oldest that has no answer.
    const seq = given ?? (error ? ([...this.#sent].find(([, each]) => !each.answered)?.[0] ?? 0) : 0);
    const frame = this.#sent.get(seq);
    if (error !== undefined && (this.#answeredSeq === 0 || endsConnection(error, frame))) {
      this.#over(error);
      return;
    }
    for (const reply of replies) {
      const pending = frame?.waiting.get(reply.id);
      frame?.waiting.delete(reply.id);
      if ("error" in reply) pending?.reject(new BerthError(reply.error));
      else if ("ok" in reply) pending?.resolve(reply.ok);
    }
    if (frame !== undefined) this.#settle(seq, frame, error && new BerthError(error));
    this.#answeredSeq = Math.max(this.#answeredSeq, seq);
    for (const event of events) this.#deliver(event);
    if (ended !== undefined) {
      this.#over(ended);
      return;
    }
    // Not at once: the callers that were just answered get to add their next calls first.
    if (this.#queue.size > 0 && !this.#flushIsDue) atEndOfTick(() => this.flush());
    if (this.#closing !== undefined) this.#closeWhenDrained();
    this.#updateNeed();
  }

  #deliver(event: HandleEvent): void {
    if (event.n !== undefined) {
      if (event.n <= this.#lastEvent) return;
      this.#lastEvent = event.n;
      const acknowledge = (): void => {
        this.#cancelAck?.();
        this.#cancelAck = undefined;
        if (this.#ackedEvent < this.#lastEvent)
          this.#transport.send({ connection: this.id, oneWay: true, ack: this.#ack() });
      };
      if (this.#lastEvent - this.#ackedEvent >= EVENTS_PER_ACK) acknowledge();
      else this.#cancelAck ??= backgroundTimer(ACK_DELAY_MS, acknowledge);
    }
    this.#receivers.get(event.on)?.receive(event);
  }

  #over(failure: Failure): void {
    const frames = [...this.#sent.values()];
    const isClean =
      frames.every((frame) => frame.calls.length === 0 || !(frame.inDoubt || frame.answered)) &&
      [...this.#receivers].every(([number, receiver]) => number === 0 || !receiver.isOpen);
    const wasAway =
      failure.reason === "LEASE_LAPSED" || (failure.reason === "CONNECTION_CLOSED" && this.#answeredSeq > 0);
    if (!this.#isRenewable || !wasAway || !isClean || this.#closing !== undefined) {
      this.#end(new BerthError(failure));
      return;
    }
    this.#queue.restore(frames.flatMap((frame) => frame.calls));
    this.#sent.clear();
    this.id = randomId();
    this.#rights = undefined;
    this.#seq = this.#answeredSeq = this.#inFlight = this.#lastEvent = this.#ackedEvent = 0;
    this.#transport.reset();
  }

  #end(error: BerthError): void {
    if (this.error !== undefined) return;
    this.error = error;
    this.#transport.stop();
    this.#cancelAck?.();
    for (const [seq, frame] of this.#sent) this.#settle(seq, frame, error);
    for (const { reject } of this.#queue.remove(() => true)) reject(error);
    for (const receiver of [...this.#receivers.values()]) receiver.end(error);
    this.#setState("ended");
  }
}
