import { weigh } from "@berth/protocol/codec";
import type { Answer, Frame, Reply } from "@berth/protocol/frame";
import { LIMITS } from "@berth/protocol/limits";
import type { Failure } from "@berth/protocol/status";
import type { Transactions } from "../storage/transactions.ts";
import { type IndexedReply, Link } from "./link.ts";

/** Collects the one answer to one frame, and long-polls while any of its calls hang. */
export class PollLink extends Link {
  readonly ordered = false;
  readonly #frame: Frame;
  readonly #done: (answer: Answer, link: PollLink) => void;
  readonly #replies = new Map<number, Reply>();
  #complete = false;
  /** The bytes of replies to calls that have waited. */
  #lateBytes = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(sql: Transactions, requestId: string, frame: Frame, done: (answer: Answer, link: PollLink) => void) {
    super(sql, requestId);
    this.#frame = frame;
    this.#done = done;
  }

  answer(_seq: number | undefined, replies: readonly IndexedReply[], complete: boolean): void {
    for (const [index, reply] of replies) this.#replies.set(index, reply);
    if (this.#complete) this.#lateBytes += weigh(replies);
    this.#complete ||= complete;
    this.schedule();
  }

  refuse(_seq: number | undefined, error: Failure): void {
    this.#finish(error);
  }

  heardAt(): number {
    return Date.now();
  }

  tokenChanged(): void {
    if (this.#complete) this.#finish();
  }

  displace(): void {}

  protected flush(): void {
    if (!this.#complete) return;
    const { calls = [], wait, close } = this.#frame;
    if (this.ended !== undefined) {
      this.#finish(calls.length === 0 && !close && this.connection?.durable ? this.ended : undefined);
      return;
    }
    const waits = this.waits();
    const hangs = waits.some(([, each]) => "call" in each);
    const wantsEvents = hangs ? wait !== undefined : waits.length > 0 || (calls.length === 0 && wait !== undefined);
    if (this.#lateBytes > LIMITS.replyBytes || (wantsEvents ? this.events.length > 0 : !hangs)) {
      this.#finish();
      return;
    }
    const untilExpiry = (this.connection?.capability.exp ?? Infinity) * 1000 - Date.now();
    this.#timer ??= setTimeout(() => this.#finish(), Math.min(wait ?? Infinity, LIMITS.pollMs, untilExpiry));
  }

  #finish(error?: Failure): void {
    if (this.closed) return;
    clearTimeout(this.#timer);
    this.detach();
    const timedOut: Failure = {
      status: "TIMED_OUT",
      message: "the call is still waiting; with a `connection` it could go on",
    };
    const unanswered = (id: number): Reply =>
      this.connection?.durable ? { id, pending: true } : { id, error: timedOut };
    const calls = this.#frame.oneWay || error !== undefined ? [] : (this.#frame.calls ?? []);
    const replies = calls.map((call, index) => this.#replies.get(index) ?? unanswered(call.id));
    this.#done({ replies, events: this.events, error }, this);
  }
}
