import { once } from "node:events";
import type { Command } from "commander";
import { toJson, wantsJson } from "./output.ts";

/** Prints items as they come: a line each, or for `--json` one array. A slow reader holds the items back. */
export async function printAll<Item>(
  command: Command,
  items: AsyncIterable<Item>,
  lineOf: (item: Item) => string,
): Promise<void> {
  const asJson = wantsJson(command);
  let count = 0;
  for await (const item of items) {
    const text = asJson ? `${count++ === 0 ? "[" : ","}\n${toJson(item)}` : `${lineOf(item)}\n`;
    if (!process.stdout.write(text)) await once(process.stdout, "drain");
  }
  if (asJson) process.stdout.write(count === 0 ? "[]\n" : "\n]\n");
}

/** Names and values in two columns, without the rows that have no value. */
export function formatFields(fields: Readonly<Record<string, string | number | undefined>>): string {
  const rows = Object.entries(fields).filter(([, value]) => value !== undefined);
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, value]) => `${name.padEnd(width)}  ${value}`).join("\n");
}

/** UTC, to the second. */
export function formatTime(ms: number): string {
  const date = new Date(ms);
  return Number.isNaN(date.getTime()) ? String(ms) : date.toISOString().replace(/\.\d+Z$/, "Z");
}
