import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import {
  BLOCK_BYTES,
  DIGEST_BYTES,
  digestBytes,
  digestsOf,
  rootOf,
  rootOfSegments,
  SEGMENT_BYTES,
  segmentDigest,
} from "@berth/protocol/blobs/merkle";
import { refuse, type StatusError } from "@berth/protocol/error";
import type { Bucket } from "@berth/runtime";
import { inBucket, keyOf } from "./segments.ts";

/** One stored copy of a blob. `id` is that of the upload that made it, so no two copies share a segment. */
export interface Copy {
  readonly id: string;
  readonly root: string;
  readonly size: number;
}

export const isInline = (size: number): boolean => size <= BLOBS_LIMITS.inlineBytes;

/** A body is what the store's database keeps of a copy: its content if inline, else the digests of its segments. */
export function rootOfBody(size: number, body: Uint8Array): string {
  return isInline(size) ? rootOf(body) : rootOfSegments(body);
}

export const sameBytes = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, index) => byte === b[index]);

/** Reads a copy. Every byte that it gives has been checked, through the tree, against the root. */
export class VerifiedContent {
  readonly #bucket: Bucket;
  readonly #copy: Copy;
  readonly #body: Uint8Array;
  #isBodyChecked = false;
  #leaves: { readonly index: number; readonly digests: Uint8Array } | undefined;

  constructor(bucket: Bucket, copy: Copy, body: Uint8Array) {
    this.#bucket = bucket;
    this.#copy = copy;
    this.#body = body;
  }

  /** Up to `length` bytes from `offset`, which is inside the blob, but none past the end of its segment. */
  async read(offset: number, length: number): Promise<Uint8Array> {
    const { root, size } = this.#copy;
    if (!this.#isBodyChecked && rootOfBody(size, this.#body) !== root) throw this.#damaged("its record in the store");
    this.#isBodyChecked = true;
    if (isInline(size)) return this.#body.subarray(offset, offset + length);

    const index = Math.floor(offset / SEGMENT_BYTES);
    const start = index * SEGMENT_BYTES;
    const held = Math.min(SEGMENT_BYTES, size - start);
    const [from, to] = [offset - start, Math.min(held, offset - start + length)];
    const [first, last] = [from - (from % BLOCK_BYTES), Math.min(held, Math.ceil(to / BLOCK_BYTES) * BLOCK_BYTES)];
    const isWhole = last - first === held;
    const [blocks, stored] = await Promise.all([
      this.#fetch(index, first, last - first),
      isWhole ? undefined : this.#leavesOf(index, held),
    ]);
    const found = digestsOf(0, start + first, blocks);
    if (stored === undefined) this.#check(index, found);
    else if (!sameBytes(found, stored.subarray(digestBytes(first), digestBytes(last)))) throw this.#damagedAt(index);
    return blocks.subarray(from - first, to - first);
  }

  /** As `read`, across segments. It is short only at the blob's end. */
  async readAll(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(this.#copy.size, offset + length);
    const whole = new Uint8Array(Math.max(0, end - offset));
    for (let at = offset; at < end; ) {
      const piece = await this.read(at, end - at);
      whole.set(piece, at - offset);
      at += piece.length;
    }
    return whole;
  }

  #digest(index: number): Uint8Array {
    return this.#body.subarray(index * DIGEST_BYTES, (index + 1) * DIGEST_BYTES);
  }

  #check(index: number, leaves: Uint8Array): void {
    if (!sameBytes(segmentDigest(index, leaves), this.#digest(index))) throw this.#damagedAt(index);
  }

  async #leavesOf(index: number, held: number): Promise<Uint8Array> {
    if (this.#leaves?.index === index) return this.#leaves.digests;
    const digests = await this.#fetch(index, held, digestBytes(held));
    this.#check(index, digests);
    this.#leaves = { index, digests };
    return digests;
  }

  async #fetch(index: number, offset: number, length: number): Promise<Uint8Array> {
    const key = keyOf(this.#copy.id, index, this.#digest(index));
    const bytes = await inBucket(() => this.#bucket.get(key, { offset, length }));
    if (bytes?.length !== length) throw this.#damagedAt(index);
    return bytes;
  }

  #damagedAt(index: number): StatusError {
    return this.#damaged(`the segment at byte ${index * SEGMENT_BYTES}`);
  }

  #damaged(what: string): StatusError {
    const advice = "upload it again to repair it";
    return refuse(
      "IO_DATA_INTEGRITY",
      `blob ${this.#copy.root} is damaged: ${what} does not match its root; ${advice}`,
    );
  }
}
