import { KiB, LIMITS } from "@berth/protocol/limits";
import { concat } from "@berth/protocol/text";
import { settleAtomic } from "../core/atomic.ts";
import type { Connection } from "../core/connection.ts";
import { hasStatus } from "../error.ts";

/** Up to this much moves as calls in one frame. */
export const BY_CALLS_BYTES: number = 512 * KiB;

/** The starts of the pieces of `size` that make up `length` bytes. There is always one. */
export const starts = (length: number, size: number): number[] =>
  Array.from({ length: Math.max(1, Math.ceil(length / size)) }, (_, index) => index * size);

function inOneFrame<A>(connection: Connection, length: number, call: (start: number) => Promise<A>): Promise<A[]> {
  const calls = (): Promise<A>[] => starts(length, LIMITS.transferBytes).map(call);
  return length <= LIMITS.transferBytes ? Promise.all(calls()) : settleAtomic(connection.atomically(calls));
}

/** Reads `count` bytes as one atomic frame of calls of the size that the protocol allows. */
export async function readByCalls(
  connection: Connection,
  count: number,
  read: (size: number, start: number) => Promise<{ data: Uint8Array }>,
): Promise<Uint8Array> {
  const piece = (start: number): Promise<{ data: Uint8Array }> =>
    read(Math.min(LIMITS.transferBytes, count - start), start);
  // A linked blob cannot be fetched within an atomic frame, and needs none: it never changes.
  const pieces = await inOneFrame(connection, count, piece).catch((error: unknown) =>
    hasStatus(error, "NOT_SUPPORTED")
      ? Promise.all(starts(count, LIMITS.transferBytes).map(piece))
      : Promise.reject(error),
  );
  return concat(pieces.map(({ data }) => data));
}

export function writeByCalls(
  connection: Connection,
  bytes: Uint8Array,
  write: (data: Uint8Array, start: number) => Promise<unknown>,
): Promise<unknown> {
  return inOneFrame(connection, bytes.length, (start) =>
    write(bytes.subarray(start, start + LIMITS.transferBytes), start),
  );
}
