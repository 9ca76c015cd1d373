import { quote } from "../status.ts";

export const ROOT_PATTERN: RegExp = /^[0-9a-fA-F]{64}$/;

/** Why `text` is no Merkle root, or undefined if it is one. Either case is taken; lower case is given back. */
export function rootFault(text: string): string | undefined {
  return ROOT_PATTERN.test(text) ? undefined : `${quote(text)} is not a Merkle root, which is 64 hex digits`;
}
