/// <reference types="node" />
import { hash } from "node:crypto";

let joined = new Uint8Array(0);

/** The SHA-256 of `head` followed by `body`. Joining them costs less than a `Hash` object does. */
export function sha256(head: Uint8Array, body: Uint8Array): Uint8Array {
  if (joined.length !== head.length + body.length) joined = new Uint8Array(head.length + body.length);
  joined.set(head);
  joined.set(body, head.length);
  return hash("sha256", joined, "buffer");
}
