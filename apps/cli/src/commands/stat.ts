import type { Stats } from "@berth/client";
import type { Command } from "commander";
import { formatFields, formatTime } from "../support/listing.ts";
import { examples, print, printable } from "../support/output.ts";
import { describeStats, formatAttached, formatMode } from "../support/stats.ts";
import { forEachTarget } from "../support/targets.ts";

function format(path: string, stats: Stats): string {
  const { type, mode, target } = stats;
  return formatFields({
    path: printable(path),
    type,
    target: target && printable(target),
    attached: formatAttached(stats),
    size: stats.size,
    mode: mode === undefined ? undefined : `${(mode & 0o7777).toString(8).padStart(4, "0")} ${formatMode(type, mode)}`,
    uid: stats.uid,
    gid: stats.gid,
    modified: formatTime(stats.mtimeMs),
    changed: formatTime(stats.ctimeMs),
    created: formatTime(stats.birthtimeMs),
    links: stats.linkCount,
    id: stats.id,
    etag: stats.etag,
  });
}

export function registerStat(program: Command): void {
  program
    .command("stat")
    .description("show the attributes of files, directories or symlinks")
    .argument("<VOLUME:path...>")
    .option("-L, --follow", "of what a symlink points to")
    .addHelpText("after", examples("berth stat demo:README.md", "berth stat --json -L demo:current"))
    .action((targets: string[], { follow }: { follow?: boolean }, command: Command) =>
      forEachTarget(command, targets, async (volume, { path }) => {
        const stats = await (follow ? volume.stat(path) : volume.lstat(path));
        print(command, { path, ...describeStats(stats) }, format(path, stats));
      }),
    );
}
