import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import { SEGMENT_BYTES } from "@berth/protocol/blobs/merkle";
import { refuse } from "@berth/protocol/error";
import { KiB } from "@berth/protocol/limits";
import { Budget, free, type Lease } from "@berth/runtime";
import type { VerifiedContent } from "../bucket/content.ts";

/** This many downloads of an isolate move whole segments, one ahead. The others move small pieces. */
const WIDE_LANES = 4;
const NARROW_BYTES = 128 * KiB;
const PATIENCE_MS = 10_000;

const slots = new Budget();
const lanes = new Budget();

/** Reads a blob in the bucket front to back, in pieces as large as the isolate's memory allows just then. */
export class Download {
  readonly #content: VerifiedContent;
  readonly #holder: string;
  #slot: Lease | undefined;
  #lane: Lease | undefined;
  #ahead: Promise<Uint8Array> | undefined;

  constructor(content: VerifiedContent, holder: string) {
    this.#holder = holder;
    this.#content = content;
  }

  /**
   * The next piece. Each call goes on where the last piece ended; `length` is all that is still wanted. `spent` is an
   * earlier piece, which is freed at once: left to the collector, they pile up by tens of MiB.
   */
  async read(offset: number, length: number, spent?: Uint8Array): Promise<Uint8Array> {
    if (spent !== undefined) free(spent);
    this.#slot ??= await slots.take(BLOBS_LIMITS.downloads, PATIENCE_MS, { holder: this.#holder });
    if (this.#slot === undefined) {
      throw refuse("UNAVAILABLE", "the server is busy with other downloads; try again", "SERVICE_UNAVAILABLE");
    }
    if (length > NARROW_BYTES) this.#lane ??= lanes.tryTake(WIDE_LANES);
    for (const lease of [this.#slot, this.#lane]) lease?.renew();
    if (this.#lane === undefined) return this.#content.read(offset, Math.min(length, NARROW_BYTES));

    const piece = this.#ahead ?? this.#content.read(offset, length);
    const taken = SEGMENT_BYTES - (offset % SEGMENT_BYTES);
    this.#ahead = taken < length ? this.#content.read(offset + taken, length - taken) : undefined;
    this.#ahead?.catch(() => {}); // The next call reports it, if there is one.
    return piece;
  }

  release(): void {
    for (const lease of [this.#slot, this.#lane]) lease?.release();
  }
}
