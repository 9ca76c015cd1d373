// The part of CBOR (RFC 8949) that frames use: JSON's values, and byte strings. Every call passes through this codec
// twice on each side, so it is written for speed and makes no object but the values themselves.

/** The top three bits of an item's first byte. */
export const UNSIGNED = 0;
export const NEGATIVE = 1;
export const BYTES = 2;
export const TEXT = 3;
export const ARRAY = 4;
export const MAP = 5;
export const SIMPLE = 7;

/** The other five bits are the argument itself, or from here on say that it follows in 1, 2, 4 or 8 bytes. */
export const FOLLOWS = 24;
export const INDEFINITE = 31;

export const FALSE = 0xf4;
export const TRUE = 0xf5;
export const NULL = 0xf6;
export const UNDEFINED = 0xf7;
export const FLOAT16 = 0xf9;
export const FLOAT32 = 0xfa;
export const FLOAT64 = 0xfb;
export const BREAK = 0xff;

/** ASCII up to this length is copied by hand, which is quicker than a call to `TextEncoder` or `TextDecoder`. */
export const SHORT_TEXT = 64;
