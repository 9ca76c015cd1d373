import type { DirectoryEntry, Stats, Volume } from "@berth/client";
import { BerthError } from "@berth/client";
import type { Command } from "commander";
import { formatTime, printAll } from "../support/listing.ts";
import { examples, printable } from "../support/output.ts";
import { describeStats, formatAttached, formatMode } from "../support/stats.ts";
import { forEachTarget } from "../support/targets.ts";

interface Options {
  readonly long?: boolean;
  readonly recursive?: boolean;
}

type Row = Pick<DirectoryEntry, "name" | "type"> & Partial<Stats> & { readonly path: string };

/** What a file, a dangling symlink, and the root of a token for one file answer to a listing. */
const NOT_LISTABLE: readonly string[] = ["NOT_DIR", "NOT_FOUND", "NOT_SUPPORTED"];

const rowOf = ({ name, type, stats }: DirectoryEntry, path: string): Row => ({
  name,
  path,
  type,
  ...(stats && describeStats(stats)),
});

async function* rowsOf(volume: Volume, path: string, { recursive }: Options): AsyncGenerator<Row> {
  try {
    if (recursive) for await (const entry of volume.walk(path)) yield rowOf(entry, entry.path);
    else for await (const entry of volume.list(path)) yield rowOf(entry, entry.name);
  } catch (error) {
    if (!(error instanceof BerthError && NOT_LISTABLE.includes(error.status))) throw error;
    const stats = await volume.lstat(path).catch(() => Promise.reject(error));
    if (stats.type === "directory") throw error;
    yield rowOf({ name: path.slice(path.lastIndexOf("/") + 1), type: stats.type, stats }, path);
  }
}

const shortLine = ({ path, type }: Row): string => printable(path) + (type === "directory" ? "/" : "");

function longLine(row: Row): string {
  const size = String(row.size ?? "?").padStart(12);
  const time = row.mtimeMs === undefined ? "?" : formatTime(row.mtimeMs);
  const leadsTo = row.target === undefined ? formatAttached(row) : printable(row.target);
  const target = leadsTo === undefined ? "" : ` -> ${leadsTo}`;
  return `${formatMode(row.type, row.mode)} ${size} ${time} ${shortLine(row)}${target}`;
}

export function registerLs(program: Command): void {
  program
    .command("ls")
    .description("list a directory")
    .argument("<VOLUME:path>")
    .option("-l, --long", "with mode, size, time, and what a symlink or attachment leads to")
    .option("-R, --recursive", "everything under it")
    .addHelpText("after", examples("berth ls demo:", "berth ls -lR demo:src", "berth ls --json demo:src"))
    .action((target: string, options: Options, command: Command) =>
      forEachTarget(command, [target], (volume, { path }) =>
        printAll(command, rowsOf(volume, path, options), options.long ? longLine : shortLine),
      ),
    );
}
