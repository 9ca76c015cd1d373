import { LIMITS } from "@berth/protocol/limits";
import { concat } from "@berth/protocol/text";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import type { Pipe } from "@berth/protocol/volume/pipe";
import { settleAtomic } from "../core/atomic.ts";
import { type Handle, ignore } from "../core/handle.ts";
import { hasStatus } from "../error.ts";

type PipeHandle = Handle<typeof Pipe>;

const READS_PER_FRAME = VOLUME_LIMITS.pipeBytes / LIMITS.transferBytes;
/** Half the pipe, so that the writer fills one half while the reader drains the other. */
const WRITES_PER_FRAME = READS_PER_FRAME / 2;

/** CANCELED is a resent call that found the pipe not ready at first. */
const mustWait = (error: unknown): boolean => hasStatus(error, "SHOULD_WAIT") || hasStatus(error, "CANCELED");

/** It takes bytes only when the stream is read, and ends once the pipe is empty and its writers have left. */
export function pipeReader(handle: PipeHandle): ReadableStream<Uint8Array> {
  const read = (): Promise<{ data: Uint8Array; end: boolean }> =>
    handle
      .call("Read", { count: LIMITS.transferBytes })
      .catch((error: unknown) => (mustWait(error) ? { data: new Uint8Array(0), end: false } : Promise.reject(error)));
  return new ReadableStream(
    {
      cancel: () => handle.close(),
      async pull(controller) {
        for (;;) {
          const pieces = await Promise.all(Array.from({ length: READS_PER_FRAME }, read));
          const data = concat(pieces.map((piece) => piece.data));
          if (data.length > 0) controller.enqueue(data);
          if (pieces.some(({ end }) => end)) return handle.close().then(() => controller.close());
          if (data.length > 0) return;
          await handle.call("WaitSignals", { signals: ["READABLE", "PEER_CLOSED"] });
        }
      },
    },
    { highWaterMark: 0 },
  );
}

/** A write waits while the pipe is full. Closing the stream closes this writer. */
export function pipeWriter(handle: PipeHandle): WritableStream<Uint8Array> {
  /** All or nothing, so that a later piece never gets in where an earlier one did not. */
  const write = (bytes: Uint8Array): Promise<unknown> => {
    const piece = (_: unknown, index: number): Promise<unknown> =>
      handle.call("Write", { data: bytes.subarray(index * LIMITS.transferBytes, (index + 1) * LIMITS.transferBytes) });
    const length = Math.ceil(bytes.length / LIMITS.transferBytes);
    return settleAtomic(handle.connection.atomically(() => Array.from({ length }, piece)));
  };
  return new WritableStream({
    start: ({ signal }) => signal?.addEventListener("abort", () => void handle.close()),
    close: () => handle.close(),
    abort: () => handle.close(),
    async write(chunk) {
      for (let [at, pieces] = [0, WRITES_PER_FRAME]; at < chunk.length; ) {
        const bytes = chunk.subarray(at, at + pieces * LIMITS.transferBytes);
        try {
          await write(bytes);
          [at, pieces] = [at + bytes.length, WRITES_PER_FRAME];
        } catch (error) {
          if (!mustWait(error)) {
            handle.close().catch(ignore);
            throw error;
          }
          // WRITABLE promises room for one piece only.
          await handle.call("WaitSignals", { signals: ["WRITABLE"] });
          pieces = 1;
        }
      }
    },
  });
}
