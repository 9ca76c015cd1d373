import type { Method } from "@berth/protocol/method";
import { Schema } from "effect";
import * as fc from "fast-check";

interface Shape {
  readonly type?: string;
  readonly enum?: unknown[];
  readonly anyOf?: Shape[];
  readonly allOf?: Shape[];
  readonly items?: Shape;
  readonly prefixItems?: Shape[];
  readonly properties?: Record<string, Shape>;
  readonly required?: string[];
  readonly format?: string;
  readonly pattern?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly minItems?: number;
}

const MAX = Number.MAX_SAFE_INTEGER;
const INTEGERS = [-MAX, -1, 255, 8192, 8193, 65_536, 2 ** 31, 2 ** 32 - 1, 2 ** 40 - 1, 2 ** 40, MAX - 1, MAX];
const FLOATS = [-1, 0.5, 1e-30, 1e-7, 1e19, 3.4e38, -3.4e38];
const DECIMALS = ["0", "1", "9007199254740993", "18446744073709551615"];
const TEXTS = [
  "",
  "/",
  "..",
  "d//f",
  "\0",
  "\ud800",
  "\ufeff",
  "%",
  "'",
  "__proto__",
  "😀".repeat(63),
  "x".repeat(5000),
];
const BYTES = [0, 1, 2, 255, 4096, 8192].map((length) =>
  Buffer.alloc(length, "\n\x03a\xff", "latin1").toString("base64"),
);

const mostly = <A>(usual: readonly A[], extreme: readonly A[]): fc.Arbitrary<A> =>
  fc.oneof({ weight: 2, arbitrary: fc.constantFrom(...usual) }, fc.constantFrom(...usual, ...extreme));

/** Values that mean something to the object under test, by the name of their field. */
export type Hints = Readonly<Record<string, readonly unknown[]>>;

function valuesOf(given: Shape, field: string, hints: Hints): fc.Arbitrary<unknown> {
  const hinted = hints[field];
  const { [field]: _, ...others } = hints;
  if (hinted) return fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...hinted) }, valuesOf(given, field, others));
  const shape: Shape = Object.assign({}, given, ...(given.allOf ?? []));
  const { minimum = -MAX, maximum = MAX, minItems = 0 } = shape;
  const fits = (value: number): boolean => value >= minimum && value <= maximum;
  if (shape.enum) return fc.constantFrom(...shape.enum);
  if (shape.anyOf) return fc.oneof(...shape.anyOf.map((member) => valuesOf(member, field, hints)));
  if (shape.prefixItems) return fc.tuple(...shape.prefixItems.map((item) => valuesOf(item, "", hints)));
  if (shape.items) return fc.array(valuesOf(shape.items, "", hints), { minLength: minItems, maxLength: 3 });
  if (shape.format === "byte") return fc.constantFrom(...BYTES);
  if (shape.pattern?.startsWith("^(0|")) return fc.constantFrom(...DECIMALS);
  if (shape.type === "string") return fc.constantFrom(...TEXTS);
  if (shape.type === "integer") return mostly([0, 1, 2].filter(fits), [...INTEGERS, minimum, maximum].filter(fits));
  if (shape.type === "number") return mostly([0, 1, 50], FLOATS);
  if (shape.type === "boolean") return fc.boolean();
  if (shape.type === "null") return fc.constant(null);
  const fields = Object.entries(shape.properties ?? {}).map(([name, member]) => [name, valuesOf(member, name, hints)]);
  const model: Record<string, fc.Arbitrary<unknown>> = Object.fromEntries(fields);
  return fc.record(model, { requiredKeys: shape.required ?? [] });
}

/** Arguments in the shape of the method's schema, with values from the ends of their ranges. */
export function argumentsOf(method: Method, hints: Hints): fc.Arbitrary<unknown> {
  return valuesOf(Schema.toJsonSchemaDocument(method.args).schema, "", hints);
}
