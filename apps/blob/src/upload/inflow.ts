/// <reference types="node" />
import { createHash, type Hash } from "node:crypto";
import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import { refuse, type StatusError } from "@berth/protocol/error";
import { type ChunkReader, chunkReader } from "@berth/runtime";
import type { WriteOrder } from "../calls.ts";

/** The longest that one `fill` takes, so that a slow client neither keeps a buffer nor has much unstored. */
const FILL_MS = 5000;

const NOTHING = new Uint8Array(0);

/** The body of one request to an upload. It never throws: when it ends badly, what has come can still be stored. */
export class Inflow {
  /** Why no more will come, if the body did not reach its end. */
  failure: StatusError | undefined;
  hasEnded = false;
  readonly #reader: ChunkReader;
  readonly #order: WriteOrder;
  readonly #hash: Hash | undefined;
  #chunk: Uint8Array = NOTHING;
  #isPulling = false;
  #received = 0;
  #heardAt = Date.now();
  #wake = (): void => {};

  constructor(body: ReadableStream<Uint8Array> | null, order: WriteOrder) {
    this.#reader = chunkReader(body);
    this.#order = order;
    this.#hash = order.checksum && createHash(order.checksum.algorithm);
  }

  get isOver(): boolean {
    return this.hasEnded || this.failure !== undefined;
  }

  /** Takes effect at once, even while the client sends nothing. */
  stop(failure: StatusError): void {
    if (!this.isOver) this.failure = failure;
    this.#wake();
  }

  /** Lets the runtime drain what is left. A client for which a read still waits is sending nothing. */
  release(): void {
    if (!this.hasEnded && !this.#isPulling) this.#reader.release();
  }

  /** Gives how many bytes it put in `target`: fewer than fit if the body is over or slow. */
  async fill(target: Uint8Array): Promise<number> {
    let [filled, isLate] = [0, false];
    const timer = setTimeout(() => {
      isLate = true;
      this.#wake();
    }, FILL_MS);
    while (filled < target.length && !this.isOver && !isLate) {
      if (this.#chunk.length === 0) await this.#next();
      const piece = this.#chunk.subarray(0, target.length - filled);
      target.set(piece, filled);
      filled += piece.length;
      // The next read detaches the buffer, so no view of it may stay.
      this.#chunk = piece.length < this.#chunk.length ? this.#chunk.subarray(piece.length) : NOTHING;
    }
    clearTimeout(timer);
    this.#hash?.update(target.subarray(0, filled));
    if (isLate && filled === 0 && Date.now() - this.#heardAt >= BLOBS_LIMITS.uploadStallMs) {
      this.stop(refuse("TIMED_OUT", `the request sent nothing for ${BLOBS_LIMITS.uploadStallMs / 1000} seconds`));
    }
    return filled;
  }

  /** Call it once, after the end. */
  checksumFault(): StatusError | undefined {
    const { checksum } = this.#order;
    const found = this.#hash?.digest("base64");
    if (checksum === undefined || found === checksum.digest) return undefined;
    const message = `the body's ${checksum.algorithm} is ${found}, not ${checksum.digest}; none of it was stored`;
    return refuse("IO_DATA_INTEGRITY", message, "CHECKSUM_MISMATCH");
  }

  /** Waits for a chunk, the end, or `#wake`. A read that is left behind is taken up by the next call. */
  #next(): Promise<void> {
    const cutOff = (): void => this.stop(refuse("CANCELED", "the request's body broke off before its end"));
    const arrived = (chunk: Uint8Array | undefined): void => {
      this.#isPulling = false;
      this.#heardAt = Date.now();
      this.#received += chunk?.length ?? 0;
      if (chunk !== undefined) this.#chunk = chunk;
      else if (this.#received < (this.#order.bytes ?? 0)) cutOff();
      else this.hasEnded = this.failure === undefined;
      this.#wake();
    };
    if (!this.#isPulling) this.#reader.read().then(arrived, cutOff);
    this.#isPulling = true;
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }
}
