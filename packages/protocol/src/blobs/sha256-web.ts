import { sha256 as algorithm } from "@noble/hashes/sha2.js";

/** The SHA-256 of `head` followed by `body`. Not by `crypto.subtle`, which a page served over plain HTTP lacks. */
export function sha256(head: Uint8Array, body: Uint8Array): Uint8Array {
  return algorithm.create().update(head).update(body).digest();
}
