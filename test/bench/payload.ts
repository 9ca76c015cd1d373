import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { MiB } from "@berth/protocol/limits";

const PART_BYTES = 8 * MiB;
/** A prime, so that no two aligned blocks of the content are equal and nothing can be deduplicated. */
const SHIFT = 1031;

/** Random content of any size that costs neither time nor memory: each part is a shifted view of one buffer. */
export class Payload {
  readonly size: number;
  readonly #pool: Buffer;

  constructor(size: number) {
    this.size = size;
    this.#pool = randomBytes(Math.min(size, PART_BYTES) + Math.ceil(size / PART_BYTES) * SHIFT);
  }

  *parts(from = 0, to = this.size): Generator<Buffer> {
    for (let at = from; at < to; ) {
      const start = Math.floor(at / PART_BYTES) * SHIFT + (at % PART_BYTES);
      const length = Math.min(to - at, PART_BYTES - (at % PART_BYTES));
      yield this.#pool.subarray(start, start + length);
      at += length;
    }
  }

  stream(): ReadableStream<Uint8Array> {
    const parts = this.parts();
    return new ReadableStream({
      pull(controller) {
        const { done, value } = parts.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
    });
  }

  /** Throws unless `bytes` are the content at `offset`. */
  check(offset: number, bytes: Uint8Array): void {
    let at = 0;
    for (const part of this.parts(offset, offset + bytes.length)) {
      assert(part.equals(bytes.subarray(at, at + part.length)), `wrong bytes came back near ${offset}`);
      at += part.length;
    }
  }

  /** Reads until all the content has come, and throws if it is anything else. */
  async expect(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    let offset = 0;
    for await (const chunk of chunks) {
      this.check(offset, chunk);
      offset += chunk.length;
    }
    assert.equal(offset, this.size, "a wrong number of bytes came back");
  }
}
