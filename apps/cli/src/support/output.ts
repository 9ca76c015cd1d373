import type { Command } from "commander";

/** Users' text with its control characters escaped, so that it stays text in a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, (char) => `\\u{${char.charCodeAt(0).toString(16)}}`);
}

export function wantsJson(command: Command): boolean {
  return command.optsWithGlobals().json === true;
}

export function toJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? String(item) : item));
}

/** Prints `value` for `--json`, and else `text`, in which users' text must already be `printable`. */
export function print(command: Command, value: unknown, text: string): void {
  const line = wantsJson(command) ? toJson(value) : text;
  if (line !== "") process.stdout.write(`${line}\n`);
}

/** The end of a command's `--help`. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}
