import { Result, Schema, SchemaParser } from "effect";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Frame } from "./frame.ts";
import { quickCheck } from "./quick-check.ts";
import { Device } from "./scene/device.ts";
import { Directory } from "./volume/directory.ts";

const sample = { pointerId: 1, phase: "ADD", positionInViewport: [1.5, 2], pressedButtons: [1] };
const USUAL = [
  [Frame, { connection: "c", seq: 1, ack: { seq: 0, keep: [1] }, calls: [{ id: 1, on: 0, method: "M", args: {} }] }],
  [Directory.methods.WriteFile.args, { path: "a", data: Uint8Array.of(1), attributes: { modificationTime: "1" } }],
  [Device.methods.Inject.args, { events: [{ timestamp: "1", data: { pointerSample: sample } }] }],
] as const;

const ODD = [undefined, null, true, 0, -1, 0.5, 2 ** 32, Number.NaN, "", "aGk=", "ADD", [], [0], {}, new Uint8Array(1)];

/** `value` with one part of it replaced, left out or added to. */
function spoilt(value): fc.Arbitrary<unknown> {
  const odd = fc.constantFrom(...ODD);
  if (typeof value !== "object" || value instanceof Uint8Array) return odd;
  const rebuild = (entries) => (Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries));
  const entries = Object.entries(value);
  const inside = entries.flatMap(([key, item], at) => [
    { weight: 3, arbitrary: spoilt(item).map((part) => rebuild(entries.with(at, [key, part]))) },
    fc.constant(rebuild(entries.toSpliced(at, 1))),
  ]);
  return fc.oneof(
    odd,
    odd.map((part) => rebuild([...entries, ["extra", part]])),
    ...inside,
  );
}

describe.each(USUAL)("the quick check of schema %#", (schema, usual) => {
  const check = quickCheck(schema.ast);

  it("passes what the SDK usually sends", () => expect(check(usual)).toBe(true));

  it("passes nothing that the schema would refuse or change", () => {
    const decode = SchemaParser.decodeUnknownResult(schema, { onExcessProperty: "error" });
    const agrees = fc.property(spoilt(usual), (input) => {
      if (check(input)) expect(Result.getOrElse(decode(input), () => "refused")).toStrictEqual(input);
    });
    fc.assert(agrees, { seed: 1, numRuns: 1500 });
  });
});

it("leaves to the schema what it would convert", () => {
  expect(quickCheck(Schema.Union([Schema.FiniteFromString, Schema.String]).ast)("1")).toBe(false);
  expect(quickCheck(Schema.Struct({ n: Schema.FiniteFromString }).ast)({ n: 1 })).toBe(false);
});
