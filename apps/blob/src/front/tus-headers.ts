import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import { ROOT_HEADER } from "@berth/protocol/blobs/tus";
import { refuse, type StatusError } from "@berth/protocol/error";
import { quote } from "@berth/protocol/status";
import { tooLarge } from "@berth/runtime";
import { Effect } from "effect";
import { CHECKSUMS, type WriteOrder } from "../calls.ts";
import { parseRoot } from "../store/scope.ts";

type Parsed<A> = Effect.Effect<A | undefined, StatusError>;

const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;

export function countIn({ headers }: Request, name: string): Parsed<number> {
  const text = headers.get(name);
  if (text === null) return Effect.undefined;
  if (/^\d+$/.test(text)) return Effect.succeed(Math.min(Number(text), Number.MAX_SAFE_INTEGER));
  return refuse("INVALID_ARGS", `${name} must be a whole number of bytes, not ${quote(text)}`);
}

export function rootIn({ headers }: Request): Parsed<string> {
  const text = headers.get(ROOT_HEADER);
  return text === null ? Effect.undefined : parseRoot(text);
}

export function checksumIn({ headers }: Request): Parsed<WriteOrder["checksum"]> {
  const text = headers.get("upload-checksum");
  if (text === null) return Effect.undefined;
  const [name = "", digest = "", ...rest] = text.split(/ +/);
  const algorithm = CHECKSUMS.find((known) => known === name.toLowerCase());
  if (algorithm === undefined) {
    return refuse("INVALID_ARGS", `Upload-Checksum takes ${CHECKSUMS.join(", ")}, not ${quote(name)}`);
  }
  if (digest === "" || rest.length > 0 || !BASE64.test(digest)) {
    return refuse("INVALID_ARGS", "Upload-Checksum must be an algorithm, a space, and the digest in base64");
  }
  return Effect.succeed({ algorithm, digest: digest.padEnd(Math.ceil(digest.length / 4) * 4, "=") });
}

/** The header as it came, to be given back. Its values are never decoded. */
export function metadataIn({ headers }: Request): Parsed<string> {
  const text = headers.get("upload-metadata");
  if (!text) return Effect.undefined;
  if (text.length > BLOBS_LIMITS.metadataLength) return tooLarge("Upload-Metadata", BLOBS_LIMITS.metadataLength);
  const keys = new Set<string>();
  for (const pair of text.split(",")) {
    const [key = "", value = "", ...rest] = pair.trim().split(" ");
    if (!/^[!-~]+$/.test(key) || keys.has(key) || rest.length > 0 || !BASE64.test(value)) {
      const rule = "each is a key of its own in ASCII, a space, and a value in base64";
      return refuse("INVALID_ARGS", `Upload-Metadata has the bad pair ${quote(pair)}; ${rule}`);
    }
    keys.add(key);
  }
  return Effect.succeed(text);
}
