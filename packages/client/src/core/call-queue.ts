import { weigh } from "@berth/protocol/codec";
import type { Call } from "@berth/protocol/frame";
import { LIMITS, MiB } from "@berth/protocol/limits";
import { BerthError } from "../error.ts";

/** Well below the server's limits, so that the next frame is being built while this one runs. */
const FRAME_CALLS = 512;
const FRAME_BYTES = 1 * MiB;

/**
 * How a call travels. `reliable` is resent until it is answered. `once` is answered but never resent.
 * `oneWay` is neither, and is dropped while there is no socket. An atomic group is an object of its own.
 */
export type Delivery = "reliable" | "once" | "oneWay" | { readonly atomic: true };

export interface PendingCall {
  readonly call: Call;
  readonly delivery: Delivery;
  resolve(result: unknown): void;
  reject(error: BerthError): void;
}

export interface Batch {
  readonly delivery: Delivery;
  readonly calls: PendingCall[];
}

/** Calls that are not in a frame yet, in the order in which they were made. */
export class CallQueue {
  #calls: PendingCall[] = [];
  #head = 0;

  get size(): number {
    return this.#calls.length - this.#head;
  }

  push(pending: PendingCall): void {
    this.#calls.push(pending);
  }

  /** Puts calls back in front. */
  restore(calls: readonly PendingCall[]): void {
    this.#calls = [...calls, ...this.remove(() => true)];
  }

  remove(matches: (pending: PendingCall) => boolean): PendingCall[] {
    const all = this.#calls.slice(this.#head);
    this.#calls = all.filter((pending) => !matches(pending));
    this.#head = 0;
    return all.filter(matches);
  }

  /** The calls for the next frame. Those too large for any frame are rejected here. */
  take(): Batch | undefined {
    const delivery = this.#calls[this.#head]?.delivery;
    if (delivery === undefined) return undefined;
    const calls: PendingCall[] = [];
    let bytes = 0;
    for (let next = this.#calls[this.#head]; next?.delivery === delivery; next = this.#calls[++this.#head]) {
      const weight = weigh(next.call);
      const isFull = calls.length >= FRAME_CALLS || (calls.length > 0 && bytes + weight > FRAME_BYTES);
      if (isFull && typeof delivery === "string") break;
      calls.push(next);
      bytes += weight;
    }
    if (this.#head * 2 >= this.#calls.length) {
      this.#calls = this.#calls.slice(this.#head);
      this.#head = 0;
    }
    if (bytes <= LIMITS.frameBytes) return { delivery, calls };
    const message = `a frame holds at most ${LIMITS.frameBytes} bytes, and this needs about ${bytes}`;
    for (const { reject } of calls) reject(new BerthError({ status: "OUT_OF_RANGE", reason: "TOO_LARGE", message }));
    return this.take();
  }
}
