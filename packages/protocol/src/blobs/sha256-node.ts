/// <reference types="node" />
import { createHash } from "node:crypto";

/** The SHA-256 of `head` followed by `body`. */
export function sha256(head: Uint8Array, body: Uint8Array): Uint8Array {
  return createHash("sha256").update(head).update(body).digest();
}
