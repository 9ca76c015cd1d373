import type { Call, HandleEvent, Reply } from "@berth/protocol/frame";
import type { Failure } from "@berth/protocol/status";
import type { Capability } from "../capability/capability.ts";
import type { Connection } from "../connection/connection.ts";
import type { Transactions } from "../storage/transactions.ts";

/** A hanging call. It is kept as sent, and dispatched again when `key` is woken. */
export interface WaitingCall {
  readonly key: string;
  readonly seq: number | undefined;
  readonly index: number;
  readonly call: Call;
}

/** A stream. It has a `key` while it waits for data, and none while it waits for credit. */
export interface Flow {
  readonly key: string | undefined;
  readonly on: number;
  readonly position: number;
  readonly until: number;
}

export type Wait = WaitingCall | Flow;
interface Listening {
  wait: Wait;
  /** What it counts for against the limits. */
  readonly weight: number;
  stop(): void;
}

export type IndexedReply = readonly [index: number, reply: Reply];

/**
 * The way to a client for the moment: a socket, or one POST. Waits belong to it, because a client that loses it
 * sends its unanswered frames and its credit again. What it is given goes out once the transaction has settled.
 */
export abstract class Link {
  /** True if frames arrive in the order in which they were sent. */
  abstract readonly ordered: boolean;
  readonly requestId: string;
  connection: Connection | undefined;
  closed = false;
  protected readonly sql: Transactions;
  protected events: HandleEvent[] = [];
  protected ended: Failure | undefined;
  readonly #waits = new Map<string, Listening>();
  #waitWeight = 0;
  readonly #flush = (): void => {
    if (!this.closed) this.flush();
  };

  constructor(sql: Transactions, requestId: string) {
    this.sql = sql;
    this.requestId = requestId;
  }

  /** Some replies to frame `seq`. `complete` is true once each of its calls has been answered or left waiting. */
  abstract answer(seq: number | undefined, replies: readonly IndexedReply[], complete: boolean): void;
  /** The frame as a whole was refused. */
  abstract refuse(seq: number | undefined, failure: Failure): void;
  /** When the client last showed itself on this link other than by a frame, or 0. */
  abstract heardAt(): number;
  /** Another token has taken the connection over. */
  abstract tokenChanged(fresh: Capability): void;
  /** Another socket has joined the connection. */
  abstract displace(): void;
  protected abstract flush(): void;
  protected waitChanged(_id: string, _wait: Wait | undefined): void {}

  protected schedule(): void {
    this.sql.whenSettled(this.#flush);
  }

  attach(connection: Connection): void {
    this.connection = connection;
    connection.links.add(this);
  }

  push(events: readonly HandleEvent[]): void {
    if (events.length === 0) return;
    for (const event of events) this.events.push(event);
    this.schedule();
  }

  /** The connection is over: calls that wait get `failure`. */
  end(failure: Failure): void {
    this.ended = failure;
    for (const wait of this.dropWaits()) {
      if ("call" in wait) this.answer(wait.seq, [[wait.index, { id: wait.call.id, error: failure }]], false);
    }
    this.schedule();
  }

  get waitWeight(): number {
    return this.#waitWeight;
  }

  wait(id: string): Wait | undefined {
    return this.#waits.get(id)?.wait;
  }

  waits(): [string, Wait][] {
    return [...this.#waits].map(([id, { wait }]) => [id, wait]);
  }

  waitingFrames(): number[] {
    return this.waits().flatMap(([, wait]) => ("call" in wait && wait.seq !== undefined ? [wait.seq] : []));
  }

  /** Sets, replaces or (with no `entry`) removes a wait. `stop` ends its listening. */
  setWait(id: string, entry?: Listening): void {
    const before = this.#waits.get(id);
    before?.stop();
    this.#waitWeight += (entry?.weight ?? 0) - (before?.weight ?? 0);
    if (entry === undefined) this.#waits.delete(id);
    else this.#waits.set(id, entry);
    this.waitChanged(id, entry?.wait);
  }

  /** Replaces a wait with one that listens for the same, in memory only. Call `saveWaits` before the object can sleep. */
  moveWait(id: string, wait: Wait): void {
    const entry = this.#waits.get(id);
    if (entry !== undefined) entry.wait = wait;
  }

  saveWaits(ids: Iterable<string>): void {
    for (const id of ids) this.waitChanged(id, this.wait(id));
  }

  protected dropWaits(): Wait[] {
    const dropped = [...this.#waits.values()];
    this.#waits.clear();
    this.#waitWeight = 0;
    for (const { stop } of dropped) stop();
    return dropped.map(({ wait }) => wait);
  }

  /** Stops for good, and returns what was still waiting. */
  protected detach(): Wait[] {
    this.closed = true;
    this.connection?.links.delete(this);
    return this.dropWaits();
  }
}
