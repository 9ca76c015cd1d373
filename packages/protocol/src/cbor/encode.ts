import { toUtf8 } from "../text.ts";
import {
  ARRAY,
  BYTES,
  FALSE,
  FLOAT64,
  FOLLOWS,
  MAP,
  NEGATIVE,
  NULL,
  SHORT_TEXT,
  TEXT,
  TRUE,
  UNDEFINED,
  UNSIGNED,
} from "./format.ts";

const HEAD_BYTES = 9;
/** The scratch buffer is kept between calls unless it has grown past this. */
const KEPT_BYTES = 2 * 1024 * 1024;

/** Small results are cut from a shared buffer, because making a buffer takes longer than filling it. */
const POOL_BYTES = 16 * 1024;
const POOLED_BYTES = 512;

let bytes = new Uint8Array(0);
let view = new DataView(bytes.buffer);
let at = 0;
let pool = new Uint8Array(0);
let poolAt = 0;

function allocate(size: number): void {
  const larger = new Uint8Array(size);
  larger.set(bytes.subarray(0, at));
  bytes = larger;
  view = new DataView(bytes.buffer);
}

function result(): Uint8Array<ArrayBuffer> {
  if (at > POOLED_BYTES) return bytes.slice(0, at);
  if (poolAt + at > pool.length) {
    pool = new Uint8Array(POOL_BYTES);
    poolAt = 0;
  }
  const [source, target, start, length] = [bytes, pool, poolAt, at];
  for (let index = 0; index < length; index++) target[start + index] = source[index] ?? 0;
  poolAt += length;
  return pool.subarray(start, poolAt);
}

/** Makes room for a head and `length` bytes behind it. */
function reserve(length: number): void {
  const needed = at + HEAD_BYTES + length;
  if (needed > bytes.length) allocate(Math.max(needed + 4096, 2 * bytes.length));
}

function writeHead(major: number, argument: number): void {
  const type = major << 5;
  if (argument < FOLLOWS) bytes[at++] = type | argument;
  else if (argument < 0x100) {
    bytes[at++] = type | FOLLOWS;
    bytes[at++] = argument;
  } else if (argument < 0x1_0000) {
    bytes[at] = type | (FOLLOWS + 1);
    view.setUint16(at + 1, argument);
    at += 3;
  } else if (argument < 2 ** 32) {
    bytes[at] = type | (FOLLOWS + 2);
    view.setUint32(at + 1, argument);
    at += 5;
  } else {
    bytes[at] = type | (FOLLOWS + 3);
    view.setUint32(at + 1, argument / 2 ** 32);
    view.setUint32(at + 5, argument);
    at += 9;
  }
}

function writeString(major: number, content: Uint8Array): void {
  reserve(content.length);
  writeHead(major, content.length);
  bytes.set(content, at);
  at += content.length;
}

/** False, with nothing written, if the text is not ASCII. */
function writeAscii(text: string): boolean {
  const start = at;
  reserve(text.length);
  writeHead(TEXT, text.length);
  const [target, first] = [bytes, at];
  let all = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    target[first + index] = code;
    all |= code;
  }
  at = all < 0x80 ? first + text.length : start;
  return all < 0x80;
}

function writeText(text: string): void {
  if (text.length > SHORT_TEXT || !writeAscii(text)) writeString(TEXT, toUtf8(text));
}

function writeNumber(value: number): void {
  if (Number.isSafeInteger(value)) writeHead(value < 0 ? NEGATIVE : UNSIGNED, value < 0 ? -1 - value : value);
  else {
    bytes[at] = FLOAT64;
    view.setFloat64(at + 1, value);
    at += 9;
  }
}

function writeMap(map: Readonly<Record<string, unknown>>): void {
  const head = at++;
  let count = 0;
  for (const key in map) {
    const value = map[key];
    if (value === undefined || !Object.hasOwn(map, key)) continue;
    writeText(key);
    write(value);
    count++;
  }
  if (count < FOLLOWS) bytes[head] = (MAP << 5) | count;
  else {
    // The head needs more than the one byte that was left for it.
    const entries = bytes.slice(head + 1, at);
    at = head;
    reserve(entries.length);
    writeHead(MAP, count);
    bytes.set(entries, at);
    at += entries.length;
  }
}

const isPlain = (value: unknown): value is Record<string, unknown> =>
  value?.constructor === Object ||
  (!ArrayBuffer.isView(value) && Object.prototype.toString.call(value) === "[object Object]");

function write(value: unknown): void {
  reserve(0);
  if (typeof value === "string") writeText(value);
  else if (typeof value === "number") writeNumber(value);
  else if (typeof value === "boolean") bytes[at++] = value ? TRUE : FALSE;
  else if (value === null || value === undefined) bytes[at++] = value === null ? NULL : UNDEFINED;
  else if (Array.isArray(value)) {
    writeHead(ARRAY, value.length);
    for (const item of value) write(item);
  } else if (isPlain(value)) writeMap(value);
  else if (value instanceof Uint8Array) writeString(BYTES, value);
  else if (typeof value === "bigint") writeNumber(Number(value));
  else if (value instanceof ArrayBuffer) writeString(BYTES, new Uint8Array(value));
  else throw new TypeError(`${Object.prototype.toString.call(value)} cannot be written as CBOR`);
}

/** Properties that are undefined are left out. The result may be a part of a larger buffer. */
export function encodeCbor(value: unknown): Uint8Array<ArrayBuffer> {
  try {
    write(value);
    return result();
  } finally {
    at = 0;
    if (bytes.length > KEPT_BYTES) allocate(0);
  }
}
