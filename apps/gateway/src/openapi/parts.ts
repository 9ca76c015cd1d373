import { Predicate, Schema } from "effect";

export type Json = Readonly<Record<string, unknown>>;

/** Bytes are a union of their JSON and CBOR forms, which in JSON Schema are the same. */
function withoutTwins(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutTwins);
  if (!Predicate.isObject(value)) return value;
  const { anyOf, ...rest } = Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withoutTwins(item)]));
  if (!Array.isArray(anyOf)) return rest;
  const distinct = [...new Map(anyOf.map((member) => [JSON.stringify(member), member])).values()];
  return distinct.length === 1 ? { ...distinct[0], ...rest } : { ...rest, anyOf: distinct };
}

/** The JSON Schema of a value's JSON form. */
export function jsonSchema(schema: Schema.Codec<unknown, unknown>): Json {
  const { definitions, schema: root } = Schema.toJsonSchemaDocument(schema);
  if (Object.keys(definitions).length > 0) throw new Error("a wire schema must be neither named nor recursive");
  const tidy = withoutTwins(root);
  return Predicate.isObject(tidy) ? tidy : {};
}

export const ref = (name: string): Json => ({ $ref: `#/components/schemas/${name}` });

export const BINARY: Json = { "application/octet-stream": { schema: { type: "string", format: "binary" } } };

export const jsonContent = (schema: Json): Json => ({ "application/json": { schema } });

export function parameter(
  where: "path" | "query" | "header",
  name: string,
  description: string,
  type = "string",
): Json {
  return { name, in: where, description, required: where === "path", schema: { type } };
}

export const NAME: Json = parameter("path", "name", "The resource's name, percent-encoded.");

export const READ_CONDITIONS: readonly Json[] = [
  parameter("header", "Range", "One range of bytes."),
  parameter("header", "If-Range", "An ETag; the range applies only if it still matches."),
  parameter("header", "If-None-Match", "Answer 304 if the ETag matches."),
  parameter("header", "If-Match", "Answer 412 unless the ETag matches."),
  parameter("query", "token", "A download link's token, in place of the Authorization header."),
];

export interface Operation {
  readonly tag: string;
  readonly id: string;
  readonly summary: string;
  readonly description?: string;
  readonly parameters?: readonly Json[];
  /** The request's content by media type. */
  readonly body?: Json;
  /** For each status that is no error, its description, and perhaps its content by media type. */
  readonly answers: Readonly<Record<number, string | readonly [description: string, content: Json]>>;
  readonly security?: readonly Json[];
}

export function operation({ tag, id, body, answers, ...rest }: Operation): Json {
  const responses = Object.entries(answers).map(([status, answer]) => [
    status,
    typeof answer === "string" ? { description: answer } : { description: answer[0], content: answer[1] },
  ]);
  return {
    tags: [tag],
    operationId: id,
    ...rest,
    ...(body && { requestBody: { content: body } }),
    responses: { ...Object.fromEntries(responses), default: { $ref: "#/components/responses/Problem" } },
  };
}
