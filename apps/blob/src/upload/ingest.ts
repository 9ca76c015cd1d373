import { SEGMENT_BYTES } from "@berth/protocol/blobs/merkle";
import { refuse, StatusError } from "@berth/protocol/error";
import { KiB } from "@berth/protocol/limits";
import type { Bucket } from "@berth/runtime";
import { type SegmentBuffer, takeBuffer, tryTakeBuffer } from "../bucket/buffers.ts";
import { isInline } from "../bucket/content.ts";
import { keyOf, putSegment } from "../bucket/segments.ts";
import type { Inflow } from "./inflow.ts";
import type { Progress } from "./progress.ts";

/** Segments of one upload on their way to the bucket while the next is received and hashed. */
const PUTS_IN_FLIGHT = 4;
/** While more are on their way, stored segments are recorded this many to a commit, since each holds up the next put. */
const RECORD_SEGMENTS = 4;
/** When no buffer is free, bytes wait in the upload's database, and come in pieces of this size. */
const SPILL_BYTES = 128 * KiB;

export interface Job {
  readonly id: string;
  readonly bucket: Bucket;
  readonly progress: Progress["Service"];
  readonly inflow: Inflow;
  /** The blob's size; or "body" if it ends where this body does; or undefined if that is not known yet. */
  readonly size: number | "body" | undefined;
  /** Nothing counts unless the whole body arrives and matches its checksum. */
  readonly isAtomic: boolean;
  /** Throws unless the upload may store up to position `reach`. */
  permit(reach: number): Promise<void>;
  /** Called when an atomic body has proved good, before any of it counts. It may still throw. */
  accept(): Promise<void>;
}

/** After a step the body has more, is over, or has made the blob whole. */
type Step = "more" | "over" | "complete";

interface StoredSegment {
  readonly index: number;
  readonly digest: Uint8Array;
  /** The offset that the upload has reached with it, if it counts at once. */
  readonly reached: number | undefined;
}

export const tooLong = (size: number): StatusError =>
  refuse("BUFFER_TOO_SMALL", `the body runs past the upload's length of ${size} bytes`, "TOO_LARGE");

/** Moves one request's body into the bucket. Receiving, hashing and storing overlap, and each byte is copied once. */
export class Ingest {
  readonly #job: Job;
  /** Each settles once its segment, and all before it, are stored. When the last settles, they are recorded too. */
  readonly #puts: Promise<void>[] = [];
  readonly #stored: StoredSegment[] = [];
  readonly #unrecorded = new Set<string>();
  #position: number;

  constructor(job: Job) {
    this.#job = job;
    this.#position = job.progress.offset();
  }

  /** However it ends, nothing is still on its way to the bucket, and nothing on trial is left there. */
  async run(): Promise<void> {
    const { inflow, progress, isAtomic, accept } = this.#job;
    try {
      await progress.rollBack();
      let step: Step = "more";
      while (step === "more") step = await this.#step();
      const isComplete = step === "complete";
      await this.#drain(0);
      const fault = inflow.failure ?? inflow.checksumFault();
      if (fault === undefined && isAtomic) await accept();
      if (fault === undefined || !isAtomic) progress.commit(this.#position, isComplete);
      if (fault !== undefined && (isAtomic || !isComplete)) throw fault;
    } catch (thrown) {
      await Promise.allSettled(this.#puts);
      this.#record();
      await progress.rollBack([...this.#unrecorded]);
      throw thrown;
    }
  }

  async #drain(left: number): Promise<void> {
    while (this.#puts.length > left) {
      await this.#puts[0];
      void this.#puts.shift();
    }
  }

  /** Takes in the rest of one segment, or as much of it as comes in good time. */
  async #step(): Promise<Step> {
    const { inflow, progress, size, isAtomic, permit } = this.#job;
    await this.#drain(PUTS_IN_FLIGHT - 1);
    let buffer = tryTakeBuffer();
    if (buffer === undefined) await this.#drain(0);
    buffer ??= tryTakeBuffer();
    try {
      const start = this.#position;
      const held = start % SEGMENT_BYTES;
      const room = Math.min(SEGMENT_BYTES - held, typeof size === "number" ? size - start : Infinity);
      const target = buffer?.bytes.subarray(held, held + room) ?? new Uint8Array(Math.min(room, SPILL_BYTES));
      const piece = target.subarray(0, await inflow.fill(target));
      const end = start + piece.length;
      while (end === size && !inflow.isOver) if ((await inflow.fill(new Uint8Array(1))) > 0) throw tooLong(size);
      const isLast = end === size || (size === "body" && inflow.hasEnded);
      const { isOver } = inflow;
      await permit(end);

      const length = held + piece.length;
      if (length === SEGMENT_BYTES || (isLast && length > 0 && !isInline(end))) {
        if (buffer === undefined) {
          buffer = await takeBuffer("storing");
          buffer.bytes.set(piece, held);
        }
        if (held > 0) progress.copyTail(start, buffer.bytes);
        this.#store(buffer, (start - held) / SEGMENT_BYTES, length, !isAtomic && !isLast);
        buffer = undefined;
      } else if (piece.length > 0) {
        await this.#drain(0);
        progress.addTail(start, piece);
        if (!isAtomic && !isLast) progress.commit(end, false);
      }
      this.#position = end;
      return isLast ? "complete" : isOver ? "over" : "more";
    } finally {
      buffer?.release();
    }
  }

  #store(buffer: SegmentBuffer, index: number, length: number, commits: boolean): void {
    const { id, bucket, inflow } = this.#job;
    const { digest, stored } = putSegment(bucket, id, index, buffer.bytes, length);
    const earlier = this.#puts.at(-1);
    this.#unrecorded.add(keyOf(id, index, digest));
    const finish = async (): Promise<void> => {
      await stored.finally(buffer.release);
      await earlier;
      this.#stored.push({ index, digest, reached: commits ? index * SEGMENT_BYTES + length : undefined });
      if (this.#stored.length === RECORD_SEGMENTS || this.#puts.at(-1) === put) this.#record();
    };
    const put = finish();
    put.catch((thrown) => thrown instanceof StatusError && inflow.stop(thrown)); // `#drain` throws it.
    this.#puts.push(put);
  }

  #record(): void {
    const { id, progress } = this.#job;
    const segments = this.#stored.splice(0);
    for (const { index, digest } of segments) {
      progress.addSegment(index, digest);
      this.#unrecorded.delete(keyOf(id, index, digest));
    }
    const reached = segments.findLast((segment) => segment.reached !== undefined)?.reached;
    if (reached !== undefined) progress.commit(reached, false);
  }
}
