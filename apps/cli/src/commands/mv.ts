import { posix } from "node:path";
import { BerthError, type Volume } from "@berth/client";
import { quote } from "@berth/protocol/status";
import type { Command } from "commander";
import { UsageError } from "../support/errors.ts";
import { examples, print } from "../support/output.ts";
import { parseRemote } from "../support/remote.ts";
import { forEachTarget } from "../support/targets.ts";

function isDirectory(volume: Volume, path: string): Promise<boolean> {
  return volume.stat(path).then(
    ({ type }) => type === "directory",
    (error: unknown) => (error instanceof BerthError && error.status === "NOT_FOUND" ? false : Promise.reject(error)),
  );
}

function move(paths: string[], { targetDirectory }: { targetDirectory: boolean }, command: Command): Promise<void> {
  const sources = paths.slice(0, -1);
  if (sources.length === 0) throw new UsageError("mv needs a source and a destination");
  if (sources.length > 1 && !targetDirectory) throw new UsageError("mv -T takes one source");
  const destination = parseRemote(paths.at(-1) ?? "");
  if (sources.some((source) => parseRemote(source).volume !== destination.volume)) {
    throw new UsageError("mv works within one volume; between volumes, use `berth cp -r` and then `berth rm -r`");
  }
  const mustBeDirectory = targetDirectory && (sources.length > 1 || destination.path.endsWith("/"));
  return forEachTarget(command, sources, async (volume, { path: from }) => {
    const goesInside = targetDirectory && (await isDirectory(volume, destination.path));
    if (mustBeDirectory && !goesInside) {
      throw new BerthError({ status: "NOT_DIR", message: `${quote(destination.path)} is not a directory` });
    }
    const to = goesInside ? `${destination.path.replace(/\/+$/, "")}/${posix.basename(from)}` : destination.path;
    await volume.rename(from, to);
    print(command, { from, to }, "");
  });
}

export function registerMv(program: Command): void {
  program
    .command("mv")
    .description("rename, or move into a directory, within one volume")
    .usage("[options] <VOLUME:source...> <VOLUME:destination>")
    .argument("<paths...>")
    .option("-T, --no-target-directory", "rename to the destination even if it is a directory")
    .addHelpText("after", examples("berth mv demo:draft.md demo:final.md", "berth mv demo:a.txt demo:b.txt demo:old/"))
    .action(move);
}
