import { MerkleHasher, SEGMENT_BYTES } from "@berth/protocol/blobs/merkle";
import { bytesOf, type Content, chunksOf } from "../core/bytes.ts";

/** Content that can be read again from any offset, such as a file on disk. */
export interface BlobSource {
  readonly size: number;
  from(offset: number): Content;
}

export const isSource = (content: Content | BlobSource): content is BlobSource =>
  typeof content === "object" && "from" in content;

/** Undefined for a stream, which can be read only once. */
export function sourceOf(content: Content): BlobSource | undefined {
  if (content instanceof Blob) return { size: content.size, from: (offset) => content.slice(offset) };
  const bytes = bytesOf(content);
  return bytes && { size: bytes.length, from: (offset) => bytes.subarray(offset) };
}

export interface HashOptions {
  /** Called with the number of bytes hashed so far. */
  readonly onProgress?: (bytes: number) => void;
  readonly signal?: AbortSignal;
}

/** The name that `content` has as a blob: its Fuchsia Merkle root, as 64 hex digits. It needs no server. */
export async function merkleRoot(content: Content, { onProgress, signal }: HashOptions = {}): Promise<string> {
  const hasher = new MerkleHasher();
  let hashed = 0;
  for await (const chunk of chunksOf(content, signal)) {
    for (let at = 0; at < chunk.length; at += SEGMENT_BYTES) {
      signal?.throwIfAborted();
      const piece = chunk.subarray(at, at + SEGMENT_BYTES);
      hasher.update(piece);
      hashed += piece.length;
      onProgress?.(hashed);
    }
  }
  return hasher.finish();
}
