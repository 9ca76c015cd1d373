import { BerthError, formatBytes } from "@berth/client";
import { quote } from "@berth/protocol/status";
import type { Command } from "commander";
import { report } from "../support/errors.ts";
import { print, printable, toJson, wantsJson } from "../support/output.ts";
import { Progress } from "../support/progress.ts";
import type { Info } from "./tree.ts";

export interface TallyOptions {
  readonly verbose?: boolean;
  readonly quiet?: boolean;
  readonly dryRun?: boolean;
}

const COUNTER = { file: "files", directory: "directories", symlink: "symlinks" } as const;

/** `error` with `subject` named in front. Node's own message would name a partial file, or a path unescaped. */
export function naming(subject: string, error: unknown): Error {
  const text = error instanceof Error ? error.message : String(error);
  const message = `${quote(subject)}: ${/^E[A-Z]+: ([^,]+),/.exec(text)?.[1] ?? text}`;
  return error instanceof BerthError
    ? new BerthError({ status: error.status, reason: error.reason, message })
    : new Error(message);
}

/** Counts what a copy does, and tells the user: progress, problems, each change if asked, and a summary. */
export class Tally {
  readonly counts = {
    files: 0,
    directories: 0,
    symlinks: 0,
    bytes: 0,
    updated: 0,
    unchanged: 0,
    deleted: 0,
    skipped: 0,
    failed: 0,
  };
  readonly #command: Command;
  readonly #options: TallyOptions;
  readonly #progress: Progress;
  readonly #startedAt = Date.now();
  /** How far each large file that is on its way has come. */
  readonly #moving = new Map<string, { done: number; size: number }>();

  constructor(command: Command, options: TallyOptions) {
    this.#command = command;
    this.#options = options;
    this.#progress = new Progress(!options.quiet && !wantsJson(command));
  }

  get hasChanges(): boolean {
    const { files, directories, symlinks, updated, deleted } = this.counts;
    return files + directories + symlinks + updated + deleted > 0;
  }

  /** `update` is a change of mode or time alone. */
  changed(action: "copy" | "update" | "delete", path: string, { type, size }: Pick<Info, "type" | "size">): void {
    this.counts[action === "copy" ? COUNTER[type] : action === "update" ? "updated" : "deleted"]++;
    if (action === "copy") this.counts.bytes += size;
    this.#moving.delete(path);
    if (this.#options.verbose || this.#options.dryRun) {
      this.#progress.clear();
      const line = `${action.padEnd(6)} ${printable(path)}${type === "directory" ? "/" : ""}`;
      print(this.#command, { action, type, path }, line);
    }
    this.#draw();
  }

  unchanged(): void {
    this.counts.unchanged++;
    this.#draw();
  }

  moved(path: string, done: number, size: number): void {
    this.#moving.set(path, { done, size });
    this.#draw();
  }

  stopped(path: string): void {
    this.#moving.delete(path);
  }

  skipped(path: string, why: string): void {
    this.counts.skipped++;
    this.#progress.clear();
    const message = `skipped ${quote(path)}: ${why}`;
    process.stderr.write(`${wantsJson(this.#command) ? toJson({ warning: { message } }) : `berth: ${message}`}\n`);
  }

  failed(path: string, error: unknown): void {
    this.counts.failed++;
    this.#progress.clear();
    process.exitCode = report(naming(path, error), wantsJson(this.#command));
  }

  /** Takes the progress line away. */
  clear(): void {
    this.#progress.clear();
  }

  summarize(): void {
    if (this.#options.quiet) return;
    const { files, bytes, directories: _, symlinks, ...rest } = this.counts;
    const { dryRun } = this.#options;
    const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
    const parts = [
      `${dryRun ? "would copy" : "copied"} ${plural(files, "file")} (${formatBytes(bytes)})`,
      ...(symlinks > 0 ? [plural(symlinks, "symlink")] : []),
      ...Object.entries(rest).flatMap(([name, count]) => (count > 0 ? [`${count} ${name}`] : [])),
    ];
    const seconds = (Date.now() - this.#startedAt) / 1000;
    print(this.#command, { ...this.counts, seconds, dryRun }, `${parts.join(", ")} in ${seconds.toFixed(1)} s`);
  }

  #draw(): void {
    this.#progress.update(() => {
      const moving = [...this.#moving];
      const bytes = moving.reduce((sum, [, { done }]) => sum + done, this.counts.bytes);
      const rate = formatBytes(bytes / Math.max(0.1, (Date.now() - this.#startedAt) / 1000));
      const [current = ""] = moving.map(([path, { done, size }]) =>
        size > 0 ? `  ${Math.floor((100 * done) / size)}% of ${printable(path)}` : "",
      );
      return `${this.counts.files + this.counts.unchanged} files  ${formatBytes(bytes)}  ${rate}/s${current}`;
    });
  }
}
