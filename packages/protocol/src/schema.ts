import { Effect, Predicate, Result, Schema, SchemaAST, SchemaIssue, SchemaParser } from "effect";
import { refuse, type StatusError } from "./error.ts";
import { type QuickCheck, quickCheck } from "./quick-check.ts";
import { RIGHT_NAMES } from "./rights.ts";
import { quote, REASON, type Reason, STATUS, type Status } from "./status.ts";

/** A byte string in CBOR, base64 in JSON. */
export const Bytes = Schema.Union([Schema.Uint8ArrayFromBase64, Schema.Uint8Array]);

/** A size, count or offset. */
export const Size = Schema.Int.check(Schema.isGreaterThanOrEqualTo(0));
export const Uint32 = Schema.Int.check(Schema.isBetween({ minimum: 0, maximum: 0xffff_ffff }));

/** A node id or a time in nanoseconds: too wide for a JSON number, so a decimal string. */
export const Uint64 = Schema.String.check(
  Schema.isPattern(/^(0|[1-9][0-9]{0,19})$/, { message: "Expected a decimal string" }),
  Schema.makeFilter((text) => text.length < 20 || text <= "18446744073709551615" || "Expected at most 2^64 - 1"),
);

/** A bit set, written as an array of the names that are set. */
export function nameSet<const Name extends string>(
  names: readonly Name[],
): Schema.$Array<Schema.Literals<readonly Name[]>> {
  return Schema.Array(Schema.Literals(names));
}

export const RightSet = nameSet(RIGHT_NAMES);

export const FailureSchema = Schema.Struct({
  status: Schema.Literals(Object.keys(STATUS) as Status[]),
  message: Schema.String,
  reason: Schema.optionalKey(Schema.Literals(Object.keys(REASON) as Reason[])),
});

const formatIssues = SchemaIssue.makeFormatterStandardSchemaV1();

function describe(issue: SchemaIssue.Issue, input: unknown, label: string): string {
  const [first] = formatIssues(issue).issues;
  const path = (first?.path ?? []).map((step) => String(Predicate.isObject(step) ? step.key : step));
  const found = path.reduce<unknown>(
    (value, key) => (Predicate.hasProperty(value, key) ? value[key] : undefined),
    input,
  );
  // Long strings are not echoed: one could be a token.
  const shown = Predicate.isString(found) && found.length <= 48 ? quote(found) : Predicate.isNumber(found) ? found : "";
  const where = [label, ...path.map((key) => (/^\w{1,48}$/.test(key) ? key : quote(key)))].join(".");
  const message = (first?.message ?? "Invalid value").replace("Expected no excess property", "Unknown field");
  return `${where}: ${message.replaceAll("Uint8Array", "bytes")}${shown === "" ? "" : `, got ${shown}`}`;
}

/** A decoder whose failure is INVALID_ARGS and names the field. Unknown fields are refused, so typos show. */
export function validator<A>(
  schema: Schema.Decoder<A>,
  label: string,
  unknownFields: "error" | "ignore" = "error",
): (input: unknown) => Effect.Effect<A, StatusError> {
  const decode = SchemaParser.decodeUnknownResult(schema, { onExcessProperty: unknownFields });
  // To Schema, a struct with no fields stands for any object.
  const { ast } = schema;
  const takesNothing =
    unknownFields === "error" &&
    SchemaAST.isObjects(ast) &&
    ast.propertySignatures.length + ast.indexSignatures.length === 0;
  let isPlain: QuickCheck | undefined; // Made at first use, so that a cold start does not pay for every method.
  return (input) => {
    isPlain ??= quickCheck(ast);
    if (isPlain(input)) return Effect.succeed(input as A);
    const [stray] = takesNothing && Predicate.isObject(input) ? Object.keys(input) : [];
    if (stray !== undefined)
      return Effect.fail(refuse("INVALID_ARGS", `${label}: Unknown field ${quote(stray)}; there are none`));
    const result = decode(input);
    return Result.isSuccess(result)
      ? Effect.succeed(result.success)
      : Effect.fail(refuse("INVALID_ARGS", describe(result.failure, input, label)));
  };
}
