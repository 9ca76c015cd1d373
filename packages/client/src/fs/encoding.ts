import { quote } from "@berth/protocol/status";
import { fromUtf8, toBase64, toHex, toUtf8 } from "@berth/protocol/text";
import { badArgument } from "./errors.ts";

interface Codec {
  encode(text: string): Uint8Array;
  decode(bytes: Uint8Array): string;
}

function fromUnits(units: Uint8Array | Uint16Array): string {
  let text = "";
  for (let at = 0; at < units.length; at += 8192) text += String.fromCharCode(...units.subarray(at, at + 8192));
  return text;
}

function toUnits<Units extends Uint8Array | Uint16Array>(text: string, units: Units): Units {
  for (let at = 0; at < text.length; at++) units[at] = text.charCodeAt(at);
  return units;
}

const utf8: Codec = { encode: toUtf8, decode: fromUtf8 };
const latin1: Codec = { encode: (text) => toUnits(text, new Uint8Array(text.length)), decode: fromUnits };
const utf16le: Codec = {
  encode: (text) => new Uint8Array(toUnits(text, new Uint16Array(text.length)).buffer),
  decode: (bytes) => fromUnits(new Uint16Array(new Uint8Array(bytes).buffer, 0, bytes.length >> 1)),
};

/** As lenient as Node: either alphabet, and anything else is passed over. */
function fromBase64(text: string): Uint8Array {
  const digits = text
    .replaceAll("-", "+")
    .replaceAll("_", "/")
    .replace(/=.*|[^A-Za-z0-9+/]/gs, "");
  return latin1.encode(atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits));
}

const CODECS = {
  utf8,
  "utf-8": utf8,
  latin1,
  binary: latin1,
  utf16le,
  "utf-16le": utf16le,
  ucs2: utf16le,
  "ucs-2": utf16le,
  ascii: { encode: latin1.encode, decode: (bytes) => fromUnits(bytes.map((byte) => byte & 0x7f)) },
  base64: { encode: fromBase64, decode: toBase64 },
  base64url: {
    encode: fromBase64,
    decode: (bytes) => toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""),
  },
  hex: {
    encode: (text) => Uint8Array.from(text.match(/[0-9a-f]{2}/giy) ?? [], (pair) => Number.parseInt(pair, 16)),
    decode: toHex,
  },
} satisfies Record<string, Codec>;

export type Encoding = keyof typeof CODECS;
const BY_NAME = new Map<string, Codec>(Object.entries(CODECS));

function codecOf(encoding: string): Codec {
  const codec = BY_NAME.get(encoding.toLowerCase());
  if (codec === undefined) throw badArgument(`${quote(encoding)} is not an encoding`);
  return codec;
}

export interface EncodingOption {
  readonly encoding?: Encoding | "buffer" | null;
}

/** Most functions take an encoding in place of their options. */
export function optionsOf<Options extends EncodingOption>(
  options: Options | Encoding | "buffer" | null | undefined,
): Partial<Options> & EncodingOption {
  const none: Partial<Options> = {};
  return typeof options === "string" ? { ...none, encoding: options } : (options ?? none);
}

/** The same memory as a `Buffer`, where there is such a thing. */
export const bufferOf = (bytes: Uint8Array): Uint8Array =>
  typeof Buffer === "function" ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) : bytes;

/** Text, or with no encoding, the bytes. */
export function decode(bytes: Uint8Array, encoding: EncodingOption["encoding"]): string | Uint8Array {
  return encoding && encoding !== "buffer" ? codecOf(encoding).decode(bytes) : bufferOf(bytes);
}

export function encode(data: string | ArrayBufferView, encoding?: EncodingOption["encoding"]): Uint8Array {
  if (typeof data === "string") return codecOf(encoding || "utf8").encode(data);
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  throw badArgument("data is a string, a typed array, or an iterable of those", "ERR_INVALID_ARG_TYPE");
}

type Piece = string | ArrayBufferView;
export type Data = Piece | Iterable<Piece> | AsyncIterable<Piece>;

export async function* piecesOf(data: Data, encoding?: EncodingOption["encoding"]): AsyncGenerator<Uint8Array> {
  if (typeof data === "string" || ArrayBuffer.isView(data)) yield encode(data, encoding);
  else for await (const piece of data) yield encode(piece, encoding);
}
