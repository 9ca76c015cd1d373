import { CborReader } from "./cbor/decode.ts";
import { LIMITS } from "./limits.ts";
import { toBase64 } from "./text.ts";

export type Encoding = "json" | "cbor";
export const MEDIA_TYPE = { json: "application/json", cbor: "application/cbor" } as const;

/** Thrown for input whose parsed form would be far larger than its bytes. */
export class TooManyValues extends Error {
  constructor() {
    super(`a frame holds at most ${LIMITS.frameValues} values`);
  }
}

export { encodeCbor } from "./cbor/encode.ts";

const tooManyValues = (): Error => new TooManyValues();

/** Decodes what a Berth service wrote. A client's bytes go through `parseCbor`. */
export function decodeCbor(bytes: Uint8Array): unknown {
  return new CborReader(bytes, bytes.length + 1, tooManyValues).whole();
}

/** The result may keep a part of `bytes`, so they must not change afterwards. */
export function parseCbor(bytes: Uint8Array): unknown {
  return new CborReader(bytes, LIMITS.frameValues, tooManyValues, true).whole();
}

/** Writes JSON with bytes as base64. */
export function encodeJson(value: unknown): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, key: string, item: unknown): unknown {
    const original = this[key]; // `item` has been through a Buffer's toJSON.
    return original instanceof Uint8Array ? toBase64(original) : item;
  });
}

/** Parses JSON as people save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function parseJson(input: string | Uint8Array): unknown {
  const text = (typeof input === "string" ? input : decodeText(input)).replace(/^\uFEFF/, "");
  if (text.length > LIMITS.frameValues) {
    const openers = /[[{,]/g;
    for (let count = 0; openers.test(text); count++) if (count >= LIMITS.frameValues) throw new TooManyValues();
  }
  return JSON.parse(text);
}

function decodeText(bytes: Uint8Array): string {
  // JSON begins with an ASCII character, so a zero beside it shows UTF-16 even with no mark.
  const [first, second] = bytes;
  const bigEndian = (first === 0xfe && second === 0xff) || first === 0;
  const littleEndian = (first === 0xff && second === 0xfe) || second === 0;
  const charset = bigEndian ? "utf-16be" : littleEndian ? "utf-16le" : "utf-8";
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`the bytes are not valid ${charset.toUpperCase()}; save the text as UTF-8`);
  }
}

/** About how many bytes `value` takes when encoded, found without encoding it. */
export function weigh(value: unknown): number {
  if (typeof value === "string" || value instanceof Uint8Array) return value.length + 4;
  if (typeof value !== "object" || value === null) return 4;
  let weight = 4;
  for (const item of Array.isArray(value) ? value : Object.values(value)) weight += weigh(item) + 8;
  return weight;
}
