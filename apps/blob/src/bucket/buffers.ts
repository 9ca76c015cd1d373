import { BLOCK_BYTES, SEGMENT_BYTES } from "@berth/protocol/blobs/merkle";
import { refuse } from "@berth/protocol/error";
import { Budget, type Lease } from "@berth/runtime";

/**
 * How many segment buffers may be out in the isolate when one is taken for each purpose: 40 MiB in all. Those that
 * wait on a client or on another object leave some over for those that wait only on the bucket, so nobody starves.
 */
const CEILING = { receiving: 16, relaying: 8, storing: 20 } as const;
const PATIENCE_MS = 20_000;
const SPARE_BUFFERS = 6;

const budget = new Budget();
const spare: Uint8Array[] = [];

/** Room for one segment as it is stored. It may hold anything, so use only what you have filled. */
export interface SegmentBuffer {
  readonly bytes: Uint8Array;
  release(): void;
}

function bufferFor(lease: Lease): SegmentBuffer {
  const bytes = spare.pop() ?? new Uint8Array(SEGMENT_BYTES + BLOCK_BYTES);
  let isOut = true;
  const release = (): void => {
    if (isOut && spare.length < SPARE_BUFFERS) spare.push(bytes);
    isOut = false;
    lease.release();
  };
  return { bytes, release };
}

export function tryTakeBuffer(): SegmentBuffer | undefined {
  const lease = budget.tryTake(CEILING.receiving);
  return lease && bufferFor(lease);
}

export async function takeBuffer(purpose: "relaying" | "storing"): Promise<SegmentBuffer> {
  const lease = await budget.take(CEILING[purpose], PATIENCE_MS);
  if (lease !== undefined) return bufferFor(lease);
  throw refuse("UNAVAILABLE", "the server is busy with other uploads; try again", "SERVICE_UNAVAILABLE");
}
