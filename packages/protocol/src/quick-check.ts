import { Schema, type SchemaAST } from "effect";

/** True only for input that the schema would decode to an equal value. False says nothing: ask the schema. */
export type QuickCheck = (input: unknown) => boolean;

const UNSURE: QuickCheck = () => false;
const NO_OPTIONS = {};

function ofStruct({ propertySignatures, indexSignatures }: SchemaAST.Objects): QuickCheck {
  const isRequired = (type: SchemaAST.AST): boolean => !type.context?.isOptional;
  const names = propertySignatures.map(({ name }) => name);
  const fields = propertySignatures.map(({ type }) => ({ check: quickCheck(type), counts: Number(isRequired(type)) }));
  const required = propertySignatures.filter(({ type }) => isRequired(type)).length;
  // A field that has an encoding may be filled in when it is absent, and one that is indexed must pass twice.
  if (propertySignatures.some(({ type }) => type.encoding)) return UNSURE;
  if (indexSignatures.some(({ type }) => type._tag !== "Unknown" || type.checks || type.encoding)) return UNSURE;
  return (input) => {
    if (!isRecord(input)) return false;
    let found = 0;
    for (const key in input) {
      let index = 0;
      while (index < names.length && names[index] !== key) index++;
      const field = fields[index];
      if (field === undefined || !field.check(input[key])) return false;
      found += field.counts;
    }
    return found === required;
  };
}

const isRecord = (input: unknown): input is Record<string, unknown> =>
  typeof input === "object" && input !== null && Object.getPrototypeOf(input) === Object.prototype;

function ofArray({ elements, rest }: SchemaAST.Arrays): QuickCheck {
  const [fixed, [more, ...tail]] = [elements.map(quickCheck), rest.map(quickCheck)];
  if (tail.length > 0) return UNSURE;
  return (input) => {
    if (!Array.isArray(input) || input.length < fixed.length) return false;
    for (let at = 0; at < input.length; at++) if (!(fixed[at] ?? more ?? UNSURE)(input[at])) return false;
    return true;
  };
}

/** A union takes its first member that fits, so a later one counts only if no other could have changed the input. */
function ofUnion({ types, options }: SchemaAST.Union): QuickCheck {
  if (options?.mode === "oneOf") return UNSURE;
  const plain = types.filter((type) => !type.encoding);
  const encoded = types.flatMap((type) => type.encoding?.at(-1)?.to ?? []);
  const isNested = (type: SchemaAST.AST): boolean => ["Objects", "Arrays", "Union", "Suspend"].includes(type._tag);
  if (plain.filter(isNested).length > 1 || encoded.some(({ _tag }) => _tag !== "String")) return UNSURE;
  const members = plain.map(quickCheck);
  const literals = plain.flatMap((type) => (type._tag === "Literal" && !type.checks ? [type.literal] : []));
  if (literals.length === types.length) return (input) => literals.some((literal) => literal === input);
  return (input) => (encoded.length === 0 || typeof input !== "string") && members.some((member) => member(input));
}

function ofShape(ast: SchemaAST.AST): QuickCheck {
  switch (ast._tag) {
    case "Unknown":
      return () => true;
    case "String":
      return (input) => typeof input === "string";
    case "Number":
      return (input) => typeof input === "number";
    case "Boolean":
      return (input) => typeof input === "boolean";
    case "Literal":
      return (input) => input === ast.literal;
    case "Declaration":
      return ast.run === Schema.Uint8Array.ast.run ? (input) => input instanceof Uint8Array : UNSURE;
    case "Objects":
      return ofStruct(ast);
    case "Arrays":
      return ofArray(ast);
    case "Union":
      return ofUnion(ast);
    default:
      return UNSURE;
  }
}

const filtersOf = (checks: SchemaAST.Checks | undefined): SchemaAST.Filter<unknown>[] =>
  (checks ?? []).flatMap((check) => (check._tag === "Filter" ? [check] : filtersOf(check.checks)));

/**
 * Most input is valid and needs no converting. This tells so from the schema itself, by its own filters, without
 * building a copy. Workers forbid the code generation by which Schema would otherwise be as quick.
 */
export function quickCheck(ast: SchemaAST.AST): QuickCheck {
  if (ast.encoding || ("encodingChecks" in ast && ast.encodingChecks)) return UNSURE;
  const [hasShape, filters] = [ofShape(ast), filtersOf(ast.checks)];
  if (filters.length === 0) return hasShape;
  return (input) => {
    if (!hasShape(input)) return false;
    for (const filter of filters) if (filter.run(input, ast, NO_OPTIONS) !== undefined) return false;
    return true;
  };
}
