// Fuchsia's Merkle tree. Level 0 is the content; each level above is the digests of the blocks of the one below.
import { sha256 } from "#sha256";
import { toHex } from "../text.ts";

export const BLOCK_BYTES = 8192;
export const DIGEST_BYTES = 32;
/** The content under one block of level 1. Blobs are stored in these units, so that a digest names each. */
export const SEGMENT_BYTES = (BLOCK_BYTES / DIGEST_BYTES) * BLOCK_BYTES;

const header = new Uint8Array(12);
const fields = new DataView(header.buffer);
const padded = new Uint8Array(BLOCK_BYTES);

function blockDigest(level: number, offset: number, block: Uint8Array): Uint8Array {
  // Offsets are multiples of the block size, so adding the level is the same as OR-ing it in.
  fields.setUint32(0, (offset % 2 ** 32) + level, true);
  fields.setUint32(4, Math.floor(offset / 2 ** 32), true);
  fields.setUint32(8, level === 0 ? block.length : BLOCK_BYTES, true);
  if (block.length === BLOCK_BYTES || block.length === 0) return sha256(header, block);
  padded.fill(0, block.length).set(block);
  return sha256(header, padded);
}

/** How many bytes the digests of `bytes` bytes take. */
export function digestBytes(bytes: number): number {
  return Math.ceil(bytes / BLOCK_BYTES) * DIGEST_BYTES;
}

/** The digests of the blocks of `input`, which lies at the block boundary `offset` of its level. */
export function digestsOf(level: number, offset: number, input: Uint8Array): Uint8Array {
  const digests = new Uint8Array(digestBytes(input.length));
  for (let at = 0; at < input.length; at += BLOCK_BYTES) {
    digests.set(blockDigest(level, offset + at, input.subarray(at, at + BLOCK_BYTES)), digestBytes(at));
  }
  return digests;
}

/** The digest of segment number `index`, from the digests of its blocks. */
export function segmentDigest(index: number, leaves: Uint8Array): Uint8Array {
  return blockDigest(1, index * BLOCK_BYTES, leaves);
}

/** The root of content longer than one block, from the digests of all its segments. */
export function rootOfSegments(manifest: Uint8Array): string {
  let digests = manifest;
  for (let level = 2; digests.length > DIGEST_BYTES; level++) digests = digestsOf(level, 0, digests);
  return toHex(digests);
}

interface Level {
  readonly block: Uint8Array;
  /** Bytes of the level so far. Its last block waits in `block`, even if it is full. */
  length: number;
}

const waiting = ({ length }: Level): number => (length === 0 ? 0 : ((length - 1) % BLOCK_BYTES) + 1);

/** Finds the root of content that arrives in pieces of any size. It holds one block for each level. */
export class MerkleHasher {
  readonly #levels: Level[] = [];

  update(bytes: Uint8Array): this {
    this.#add(0, bytes);
    return this;
  }

  /** The root as 64 hex digits. Call it once. */
  finish(): string {
    for (let number = 0; ; number++) {
      const level = this.#level(number);
      const held = waiting(level);
      const digest = blockDigest(number, level.length - held, level.block.subarray(0, held));
      if (level.length <= BLOCK_BYTES) return toHex(digest);
      this.#add(number + 1, digest);
    }
  }

  #level(number: number): Level {
    this.#levels[number] ??= { block: new Uint8Array(BLOCK_BYTES), length: 0 };
    return this.#levels[number];
  }

  #add(number: number, bytes: Uint8Array): void {
    const level = this.#level(number);
    let held = waiting(level);
    for (let at = 0; at < bytes.length; ) {
      if (held === BLOCK_BYTES) {
        this.#add(number + 1, blockDigest(number, level.length - BLOCK_BYTES, level.block));
        held = 0;
      }
      const piece = bytes.subarray(at, at + BLOCK_BYTES - held);
      at += piece.length;
      if (held === 0 && at < bytes.length) this.#add(number + 1, blockDigest(number, level.length, piece));
      else {
        level.block.set(piece, held);
        held += piece.length;
      }
      level.length += piece.length;
    }
  }
}

export function rootOf(content: Uint8Array): string {
  return new MerkleHasher().update(content).finish();
}
