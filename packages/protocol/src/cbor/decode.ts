import {
  ARRAY,
  BREAK,
  BYTES,
  FALSE,
  FLOAT16,
  FLOAT32,
  FLOAT64,
  FOLLOWS,
  INDEFINITE,
  MAP,
  NEGATIVE,
  NULL,
  SHORT_TEXT,
  SIMPLE,
  TEXT,
  TRUE,
  UNDEFINED,
  UNSIGNED,
} from "./format.ts";

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
/** A list of each length, to be filled with character codes. */
const CODES = Array.from({ length: SHORT_TEXT + 1 }, (_, length) => new Array<number>(length).fill(0));
/** The ASCII keys last seen, by a hash. Frames repeat a few keys, and a known string is a quicker property name. */
const KEYS = new Array<string>(1024).fill("");

const SHARED_BYTES = 16 * 1024;
/** The most of the input that shared bytes keep in memory besides themselves. */
const SHARED_WASTE = 1024;

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const special = fraction === 0 ? Infinity : Number.NaN;
  const size =
    exponent === 31 ? special : exponent === 0 ? fraction / 2 ** 24 : (1024 + fraction) * 2 ** (exponent - 25);
  return bits & 0x8000 ? -size : size;
}

/**
 * Reads one value from untrusted bytes. It allocates only for what it has read, never for a length that is claimed.
 * Tags, strings in pieces, keys that are not text and bad UTF-8 are refused.
 */
export class CborReader {
  readonly #bytes: Uint8Array;
  #view: DataView | undefined;
  #at = 0;
  #valuesLeft: number;
  readonly #tooMany: () => Error;
  readonly #mayShare: boolean;

  /** With `mayShare`, bytes that make up nearly all of a large input are not copied out of it. */
  constructor(bytes: Uint8Array, mostValues: number, tooMany: () => Error, mayShare = false) {
    this.#mayShare = mayShare;
    // A Buffer's `slice` would not copy.
    this.#bytes =
      bytes.constructor === Uint8Array ? bytes : new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#valuesLeft = mostValues;
    this.#tooMany = tooMany;
  }

  whole(): unknown {
    const value = this.#value();
    if (this.#at < this.#bytes.length) throw new Error("more bytes follow its end");
    return value;
  }

  /** Steps over `length` bytes, and gives where they start. */
  #take(length: number): number {
    const start = this.#at;
    if (length > this.#bytes.length - start) throw new Error("it ends too early");
    this.#at = start + length;
    return start;
  }

  #byte(): number {
    return this.#bytes[this.#take(1)] ?? 0;
  }

  /** Past 2^53 it is rounded, and so fails any check for an integer. */
  #argument(first: number): number {
    const info = first & 31;
    if (info < FOLLOWS) return info;
    if (info > FOLLOWS + 3) throw new Error(`no supported item begins with 0x${first.toString(16)}`);
    let argument = 0;
    for (let left = 1 << (info - FOLLOWS); left > 0; left--) argument = argument * 256 + this.#byte();
    return argument;
  }

  #value(): unknown {
    if (--this.#valuesLeft < 0) throw this.#tooMany();
    const first = this.#byte();
    switch (first >> 5) {
      case UNSIGNED:
        return this.#argument(first);
      case NEGATIVE:
        return -1 - this.#argument(first);
      case BYTES:
        return this.#data(this.#take(this.#argument(first)));
      case TEXT:
        return this.#text(this.#take(this.#argument(first)));
      case ARRAY:
        return this.#array(this.#count(first));
      case MAP:
        return this.#map(this.#count(first));
      case SIMPLE:
        return this.#simple(first);
      default:
        throw new Error("tags are not supported");
    }
  }

  #data(start: number): Uint8Array {
    const length = this.#at - start;
    const isBulk = this.#mayShare && length >= SHARED_BYTES && this.#bytes.buffer.byteLength - length <= SHARED_WASTE;
    return isBulk ? this.#bytes.subarray(start, this.#at) : this.#bytes.slice(start, this.#at);
  }

  #count(first: number): number {
    return (first & 31) === INDEFINITE ? Infinity : this.#argument(first);
  }

  #hasMore(left: number): boolean {
    if (left !== Infinity || this.#bytes[this.#at] !== BREAK) return left > 0;
    this.#at++;
    return false;
  }

  #array(count: number): unknown[] {
    const array: unknown[] = [];
    for (let left = count; this.#hasMore(left); left--) array.push(this.#value());
    return array;
  }

  #map(count: number): Record<string, unknown> {
    const map: Record<string, unknown> = {};
    for (let left = count; this.#hasMore(left); left--) {
      const key = this.#key();
      const value = this.#value();
      if (key !== "__proto__") map[key] = value;
      else Object.defineProperty(map, key, { value, enumerable: true, writable: true, configurable: true });
    }
    return map;
  }

  #key(): string {
    const first = this.#byte();
    if (first >> 5 !== TEXT) throw new Error("a map's keys must be text");
    const length = this.#argument(first);
    const start = this.#take(length);
    const bytes = this.#bytes;
    const ends = (bytes[start] ?? 0) * 131 + (bytes[start + (length >> 1)] ?? 0) * 17 + (bytes[this.#at - 1] ?? 0);
    const slot = (ends + length * 61) & (KEYS.length - 1);
    const known = KEYS[slot] ?? "";
    let same = 0;
    while (same < known.length && known.charCodeAt(same) === bytes[start + same]) same++;
    if (same === length && known.length === length) return known;
    const key = this.#text(start);
    if (key.length === length && length <= SHORT_TEXT) KEYS[slot] = key;
    return key;
  }

  /** The text from `start` to where the reader is. */
  #text(start: number): string {
    const bytes = this.#bytes;
    const length = this.#at - start;
    const codes = length <= SHORT_TEXT ? CODES[length] : undefined;
    if (codes !== undefined) {
      let all = 0;
      for (let index = 0; index < length; index++) {
        const code = bytes[start + index] ?? 0;
        codes[index] = code;
        all |= code;
      }
      if (all < 0x80) return String.fromCharCode.apply(undefined, codes);
    }
    try {
      return utf8.decode(bytes.subarray(start, this.#at));
    } catch (cause) {
      throw cause instanceof TypeError ? new Error("some text in it is not UTF-8") : cause;
    }
  }

  #simple(first: number): unknown {
    if (first === FALSE || first === TRUE) return first === TRUE;
    if (first === NULL || first === UNDEFINED) return first === NULL ? null : undefined;
    this.#view ??= new DataView(this.#bytes.buffer, this.#bytes.byteOffset, this.#bytes.length);
    if (first === FLOAT64) return this.#view.getFloat64(this.#take(8));
    if (first === FLOAT32) return this.#view.getFloat32(this.#take(4));
    if (first === FLOAT16) return halfFloat(this.#view.getUint16(this.#take(2)));
    throw new Error(`no supported item begins with 0x${first.toString(16)}`);
  }
}
