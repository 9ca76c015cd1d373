import { globSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { CATALOG, type CatalogRow, rowsOf } from "@berth/protocol/catalog";
import type { Protocol } from "@berth/protocol/method";
import { RESOURCES, type ResourceKind } from "@berth/protocol/resource";
import { REASON, STATUS } from "@berth/protocol/status";
import { Schema } from "effect";

const SOURCES = resolve(import.meta.dirname, "../../packages/protocol/src");
const NOTE = "<!-- Made from packages/protocol by `pnpm reference`. Do not edit. -->";

interface Shape {
  readonly type?: string;
  readonly enum?: unknown[];
  readonly anyOf?: Shape[];
  readonly items?: Shape;
  readonly prefixItems?: Shape[];
  readonly properties?: Record<string, Shape>;
  readonly required?: string[];
  readonly format?: string;
  readonly description?: string;
}

/** Writes shapes as TypeScript would. A long one that a page needs again is given a name, and listed once. */
class Notation {
  readonly #names = new Map<string, string>();

  of(schema: Schema.Codec<unknown, unknown>): string {
    return this.#write(Schema.toJsonSchemaDocument(schema).schema, undefined);
  }

  glossary(): string[] {
    return [...this.#names].map(([text, name]) => `- **${name}**: \`${text}\``).sort();
  }

  #write(shape: Shape, field: string | undefined): string {
    const text = this.#spell(shape, field);
    if (field === undefined || text.length < 64 || shape.items !== undefined) return text;
    const stem = field.charAt(0).toUpperCase() + field.slice(1);
    const taken = [...this.#names.values()].filter((name) => name.replace(/\d+$/, "") === stem).length;
    if (!this.#names.has(text)) this.#names.set(text, taken === 0 ? stem : `${stem}${taken + 1}`);
    return this.#names.get(text) ?? text;
  }

  #spell(shape: Shape, field: string | undefined): string {
    if (shape.enum) return shape.enum.map(String).join(" | ");
    if (shape.anyOf) return [...new Set(shape.anyOf.map((member) => this.#spell(member, field)))].join(" | ");
    if (shape.prefixItems) return `[${shape.prefixItems.map((item) => this.#write(item, field)).join(", ")}]`;
    if (shape.items) return `${this.#write(shape.items, field).replace(/^[^{[].* \| .*$/, "($&)")}[]`;
    if (shape.format === "byte") return "bytes";
    if (shape.type !== "object") return shape.type ?? "{}";
    const fields = Object.entries(shape.properties ?? {}).map(
      ([name, member]) => `${name}${shape.required?.includes(name) ? "" : "?"}: ${this.#write(member, name)}`,
    );
    return `{${fields.join(", ")}}`;
  }
}

function methodSection({ name, method, protocols }: CatalogRow, notation: Notation): string {
  const shape: Shape = Schema.toJsonSchemaDocument(method.args).schema;
  const notes = Object.entries(shape.properties ?? {}).flatMap(([field, { description }]) =>
    description ? [`\`${field}\`: ${description}`] : [],
  );
  const traits = [
    method.opens && `Opens${method.opensOptionally ? ", if given `as`" : ""}: ${method.opens.join(", ")}.`,
    method.waits && "May wait.",
    method.leaves && "May leave the object.",
    method.fatal && "A failure closes the handle.",
  ];
  const errors = Object.entries(method.errors ?? {}).map(([status, cause]) => `${status} (${cause})`);
  const lines = [
    `\`${notation.of(method.args)}\` → \`${notation.of(method.result)}\``,
    `Rights: ${method.rights?.length ? `${method.rights.join(", ")}, else ${method.denied ?? "ACCESS_DENIED"}` : "none"}.`,
    errors.length > 0 && `Errors: ${errors.join("; ")}.`,
    ...notes,
    protocols.length > 1 && `Also on: ${protocols.slice(1).join(", ")}.`,
  ];
  const prose = [method.doc, ...traits].filter(Boolean).join(" ");
  return `### ${protocols[0]}.${name}\n\n${prose}\n\n${lines.flatMap((line) => (line ? [`- ${line}`] : [])).join("\n")}`;
}

function protocolSection(protocol: Protocol, rows: readonly CatalogRow[], notation: Notation): string[] {
  const own = rows.filter((row) => row.protocols.includes(protocol.name));
  const links = own.map(({ name, protocols }) => `[${name}](#${`${protocols[0]}${name}`.toLowerCase()})`);
  const events = Object.entries(protocol.events).map(([name, args]) => `- Event **${name}**: \`${notation.of(args)}\``);
  return [
    `## ${protocol.name}\n\n${protocol.doc}\n\n${links.sort().join(", ")}`,
    ...(events.length > 0 ? [events.join("\n")] : []),
    ...own.filter((row) => row.protocols[0] === protocol.name).map((row) => methodSection(row, notation)),
  ];
}

export function methodPage(kind: ResourceKind): string {
  const { collection } = RESOURCES[kind];
  const notation = new Notation();
  const sections = CATALOG[kind].flatMap((protocol) => protocolSection(protocol, rowsOf(kind), notation));
  const intro =
    `The calls that [frames](../frames.md) to \`/v1/${collection}/{name}/rpc\` can make, by the protocol that a handle speaks. ` +
    "Any call can also fail with INVALID_ARGS for its arguments, BAD_HANDLE, or NOT_SUPPORTED on a handle of another protocol.";
  const glossary = notation.glossary();
  const types = glossary.length > 0 ? ["## Types", glossary.join("\n")] : [];
  return `${[NOTE, `# Methods of ${collection}`, intro, ...sections, ...types].join("\n\n")}\n`;
}

export function statusPage(): string {
  const statuses = Object.entries(STATUS).map(
    ([name, { number, code, http }]) => `| ${name} | ${number} | ${code} | ${http} |`,
  );
  const reasons = Object.entries(REASON).map(
    ([name, codes]) => `| ${name} | ${"code" in codes ? codes.code : ""} | ${"http" in codes ? codes.http : ""} |`,
  );
  return `${NOTE}

# Statuses

Every error has a \`status\` and a \`message\` that names the cause. The SDK adds the POSIX \`code\`.

| Status | Fuchsia's number | POSIX code | HTTP |
| --- | --- | --- | --- |
${statuses.join("\n")}

Some errors also have a \`reason\`, which tells causes of one status apart and overrides its codes.

| Reason | POSIX code | HTTP |
| --- | --- | --- |
${reasons.join("\n")}
`;
}

function amount(value: number, what: string): string {
  const power = /bytes|length/i.test(what) ? [4, 3, 2, 1].find((each) => value % 1024 ** each === 0) : undefined;
  return power ? `${value / 1024 ** power} ${"KMGT"[power - 1]}iB` : value.toLocaleString("en-US");
}

export async function limitsPage(): Promise<string> {
  const rows: string[] = [];
  for (const file of ["limits.ts", ...globSync("*/limits.ts", { cwd: SOURCES }).sort().reverse()]) {
    const exported: Record<string, Record<string, number>> = await import(pathToFileURL(resolve(SOURCES, file)).href);
    const values = Object.entries(exported).find(([name]) => name.endsWith("LIMITS"))?.[1] ?? {};
    const source = readFileSync(resolve(SOURCES, file), "utf8");
    for (const [key, value] of Object.entries(values)) {
      const comment =
        new RegExp(`/\\*\\*((?:(?!\\*/)[^])*)\\*/\\s*${key}:`).exec(source)?.[1]?.replace(/\s*\n\s*\*?\s*/g, " ") ?? "";
      const [what, past] = comment.trim().split(" Past it: ");
      if (!what || !past) throw new Error(`the comment on ${key} in ${file} must say what it counts, then "Past it:"`);
      rows.push(
        `| ${file.includes("/") ? file.split("/")[0] : "any"} | ${what.replace(/\.$/, "")} | ${amount(value, what)} | ${past.replace(/\.$/, "")} |`,
      );
    }
  }
  return `${NOTE}

# Limits

Cloudflare's own limits apply too; [deploying](deploying.md) lists those that matter.

| Resource | What | Limit | Past it |
| --- | --- | --- | --- |
${rows.join("\n")}
`;
}
