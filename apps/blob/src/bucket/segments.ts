// The stored format. A segment is one bucket object: up to 2 MiB of content, then the digests of its blocks.
// Its key ends in its own digest, so a key is only ever written with the same bytes.
import { digestBytes, digestsOf, SEGMENT_BYTES, segmentDigest } from "@berth/protocol/blobs/merkle";
import { refuse, StatusError } from "@berth/protocol/error";
import { toHex } from "@berth/protocol/text";
import { type Bucket, describeDefect, log } from "@berth/runtime";

/** R2 refuses a second write to a key within a second, which a resumed upload can make. */
const RETRY_MS = [200, 1100];

export const prefixOf = (upload: string): string => `segments/${upload}/`;
export const keyOf = (upload: string, index: number, digest: Uint8Array): string =>
  `${prefixOf(upload)}${index}-${toHex(digest)}`;

/** Tries a bucket operation a few times. What it throws is a `StatusError` that tells a client to come back. */
export async function inBucket<A>(operation: () => Promise<A>): Promise<A> {
  for (let tries = 0; ; tries++) {
    try {
      return await operation();
    } catch (thrown) {
      if (thrown instanceof StatusError) throw thrown;
      const defect = describeDefect(thrown);
      if (/ENOSPC|No space left/.test(defect)) throw refuse("NO_SPACE", "the server's disk is full");
      if (tries === RETRY_MS.length) {
        log("warn", "bucket failed", { defect });
        throw refuse("UNAVAILABLE", "the bucket did not answer; try again", "SERVICE_UNAVAILABLE");
      }
      await new Promise((wake) => setTimeout(wake, RETRY_MS[tries]));
    }
  }
}

/** Hashes the first `length` bytes of `buffer`, which has room for their digests, and starts to store them. */
export function putSegment(
  bucket: Bucket,
  upload: string,
  index: number,
  buffer: Uint8Array,
  length: number,
): { readonly digest: Uint8Array; readonly stored: Promise<void> } {
  const leaves = digestsOf(0, index * SEGMENT_BYTES, buffer.subarray(0, length));
  buffer.set(leaves, length);
  const digest = segmentDigest(index, leaves);
  const object = buffer.subarray(0, length + digestBytes(length));
  return { digest, stored: inBucket(() => bucket.put(keyOf(upload, index, digest), object)) };
}
