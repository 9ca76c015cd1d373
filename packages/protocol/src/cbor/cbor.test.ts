import * as cborg from "cborg";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeCbor, encodeCbor, parseCbor, TooManyValues } from "../codec.ts";
import { LIMITS } from "../limits.ts";

const SEEDED = { seed: 8949, numRuns: 400 };
const hex = (text: string) => Uint8Array.from(Buffer.from(text, "hex"));
const text = fc.oneof(fc.string({ maxLength: 80 }), fc.string({ unit: "binary" }));
const number = fc.oneof(fc.maxSafeInteger(), fc.integer({ min: -70_000, max: 70_000 }), fc.double(), fc.float());
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, fc.boolean(), fc.constant(null), fc.uint8Array({ maxLength: 300 })),
    number.filter((each) => !Object.is(each, -0)),
    fc.array(tie("value")),
    fc.dictionary(text, tie("value"), { noNullPrototype: true }),
  ),
}));

describe("the CBOR codec", () => {
  it("writes what another library reads, and reads what it writes", () => {
    const agrees = fc.property(value, (each) => {
      expect(cborg.decode(encodeCbor(each))).toEqual(each);
      expect(parseCbor(cborg.encode(each))).toEqual(each);
    });
    fc.assert(agrees, SEEDED);
  });

  it("refuses every value that is cut short or has bytes behind it", () => {
    const refuses = fc.property(value, fc.nat(), (each, cut) => {
      const bytes = encodeCbor(each);
      expect(() => parseCbor(bytes.subarray(0, cut % bytes.length))).toThrow("ends too early");
      expect(() => parseCbor(Uint8Array.from([...bytes, 0]))).toThrow("more bytes");
    });
    fc.assert(refuses, SEEDED);
  });

  it.each([
    ["f93e00", 1.5],
    ["f98001", -(2 ** -24)],
    ["f97c00", Infinity],
    ["1b0000000000000001", 1],
    ["63efbbbf", "\uFEFF"],
    ["bf61619f0102ffff", { a: [1, 2] }],
  ])("reads %s", (bytes, expected) => expect(parseCbor(hex(bytes))).toEqual(expected));

  it.each([
    ["c100", "tags"],
    ["a10101", "keys must be text"],
    ["62c328", "not UTF-8"],
    ["5f4101ff", "0x5f"],
    ["81ff", "0xff"],
    ["9bffffffffffffffff", "ends too early"],
    ["5bffffffffffffffff", "ends too early"],
  ])("refuses %s", (bytes, cause) => expect(() => parseCbor(hex(bytes))).toThrow(cause));

  it.each([23, 24, 300, 70_000])("writes a map of %i keys, inside another", (count) => {
    const map = Object.fromEntries(Array.from({ length: count }, (_, key) => [`k${key}`, key]));
    const outer = { ...map, map, absent: undefined };
    expect(JSON.stringify(cborg.decode(encodeCbor(outer)))).toBe(JSON.stringify(outer));
  });

  it("writes no inherited property, and leaves earlier results as they were", () => {
    const results = Array.from({ length: 5000 }, (_, n) => encodeCbor(Object.assign(Object.create({ no: 1 }), { n })));
    expect(results.map(decodeCbor)).toEqual(results.map((_, n) => ({ n })));
  });

  it("gives the SDK bytes in a buffer of their own, and a service none that hold much else", () => {
    const data = new Uint8Array(65_536).fill(7);
    expect(decodeCbor(encodeCbor({ data })).data.buffer.byteLength).toBe(data.length);
    expect(parseCbor(encodeCbor({ data })).data).toEqual(data);
    expect(parseCbor(encodeCbor({ data, more: data })).data.buffer.byteLength).toBe(data.length);
  });

  it("keeps __proto__ as a key", () => {
    const read = parseCbor(encodeCbor(JSON.parse('{"__proto__": {"admin": true}}')));
    expect([Object.keys(read), read.admin]).toEqual([["__proto__"], undefined]);
  });

  it("counts the values of a client, and not those of a service", () => {
    const list = (length: number) => encodeCbor(new Array(length).fill(0));
    expect(parseCbor(list(LIMITS.frameValues - 1))).toHaveLength(LIMITS.frameValues - 1);
    expect(() => parseCbor(list(LIMITS.frameValues))).toThrow(TooManyValues);
    expect(decodeCbor(list(LIMITS.frameValues))).toHaveLength(LIMITS.frameValues);
  });

  it("copies bytes out of its input, leaves undefined properties out, and writes nothing that it could not read", () => {
    const input = Buffer.from(encodeCbor({ data: Uint8Array.of(1), absent: undefined }));
    const read = decodeCbor(input);
    input.fill(0);
    expect(read).toStrictEqual({ data: Uint8Array.of(1) });
    for (const odd of [new Date(), new Map(), new Set(), () => {}]) expect(() => encodeCbor([odd])).toThrow(TypeError);
  });
});
