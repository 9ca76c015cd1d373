import { BerthError } from "@berth/client";
import { CommanderError } from "commander";
import { printable } from "./output.ts";

/** The command was typed wrongly. Exit code 2. */
export class UsageError extends Error {}

/** Prints one line that names the cause, and gives the exit code: 1 for a failure, 2 for wrong usage. */
export function report(error: unknown, asJson: boolean): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2; // It has printed its own message.
  const message = error instanceof Error ? error.message : String(error);
  const known =
    error instanceof BerthError ? { status: error.status, reason: error.reason, code: error.code } : undefined;
  const line = asJson
    ? JSON.stringify({ error: { ...known, message } })
    : `berth: ${printable(message)}${known ? ` (${known.status})` : ""}`;
  process.stderr.write(`${line}\n`);
  return error instanceof UsageError ? 2 : 1;
}
