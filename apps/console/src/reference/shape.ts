import { type Document, referredName, resolve, type Schema } from "./document.ts";

const LINE_LENGTH = 64;

/** A schema as a TypeScript type, with its fields' descriptions as comments. */
export function shapeOf(document: Document, given: Schema, indent = ""): string {
  const schema = resolve(document, given);
  const inner = (child: Schema): string => shapeOf(document, child, indent);
  const union = (members: readonly string[]): string => {
    const line = members.join(" | ");
    if (line.length <= LINE_LENGTH || line.includes("\n")) return line;
    const perLine = Math.max(1, Math.floor((members.length * LINE_LENGTH) / line.length));
    return members.map((each, at) => `${at % perLine ? "" : `\n${indent} `} | ${each}`).join("");
  };
  const choices = schema.anyOf ?? schema.oneOf;
  if (choices?.every(referredName)) return "Call /* any method of this resource's protocols */";
  if (choices) return union(choices.map(inner));
  if ("const" in schema) return JSON.stringify(schema.const);
  if (schema.enum) return union(schema.enum.map((value) => JSON.stringify(value)));
  if (schema.prefixItems) return `[${schema.prefixItems.map(inner).join(", ")}]`;
  if (schema.type === "array") return `Array<${typeof schema.items === "object" ? inner(schema.items) : "unknown"}>`;
  if (schema.contentEncoding || schema.format === "binary") return "bytes";
  const fields = Object.entries(schema.properties ?? {}).map(([name, field]) => {
    const comment = field.description ? `${indent}  // ${field.description}\n` : "";
    const mark = schema.required?.includes(name) ? "" : "?";
    return `${comment}${indent}  ${name}${mark}: ${shapeOf(document, field, `${indent}  `)}\n`;
  });
  if (fields.length > 0) return `{\n${fields.join("")}${indent}}`;
  return schema.type === "object" ? "{}" : [schema.type ?? "unknown"].flat().join(" | ");
}
