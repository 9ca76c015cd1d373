import * as fc from "fast-check";
import { expect } from "vitest";

/** FUZZ_SEED and FUZZ_SCALE make a longer search by hand. */
export function runs(count: number): fc.Parameters<unknown> {
  const { FUZZ_SEED = "1", FUZZ_SCALE = "1" } = process.env;
  return { seed: Number(FUZZ_SEED), numRuns: count * Number(FUZZ_SCALE), endOnFailure: true };
}

/** Text made of a grammar's own pieces in any order, which gets further into a parser than noise does. */
export const jumble = (...pieces: string[]): fc.Arbitrary<string> =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((parts) => parts.join(""));

/** The input with a few bytes changed, dropped, doubled or put in. */
export function mutated(input: Uint8Array): fc.Arbitrary<Uint8Array<ArrayBuffer>> {
  const edit = fc.tuple(fc.nat(input.length), fc.nat(3), fc.uint8Array({ maxLength: 3 }), fc.nat(8));
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const bytes = [...input];
    for (const [at, cut, added, doubled] of edits) {
      bytes.splice(at, cut, ...added, ...(doubled > 5 ? bytes.slice(at, at + doubled) : []));
    }
    return Uint8Array.from(bytes);
  });
}

/** One of `samples`, damaged, in the characters that a header can carry. */
export const damagedHeader = (...samples: string[]): fc.Arbitrary<string> =>
  fc
    .constantFrom(...samples)
    .chain((sample) => mutated(Buffer.from(sample, "latin1")))
    .map((bytes) => String.fromCharCode(...bytes.filter((byte) => byte >= 0x20 && byte !== 0x7f)));

/** Fails unless the request succeeded, or was refused with a cause. Gives the body. */
export async function expectClear(response: Response, method = "GET"): Promise<Buffer> {
  const body = Buffer.from(await response.arrayBuffer());
  const text = body.toString();
  expect(response.status, text).not.toBe(500);
  expect(response.status, text).not.toBe(503);
  expect(text).not.toContain('"INTERNAL"');
  if (response.status < 400 || method === "HEAD") return body;
  const isXml = response.headers.get("content-type")?.includes("xml");
  expect(isXml ? text : JSON.parse(text).detail, `${response.status} ${text}`).toMatch(/\w.* .*\w/s);
  return body;
}
