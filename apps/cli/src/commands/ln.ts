import { posix } from "node:path";
import { randomId } from "@berth/protocol/text";
import type { Command } from "commander";
import { withBerth } from "../support/client.ts";
import { UsageError } from "../support/errors.ts";
import { examples } from "../support/output.ts";
import { parseRemote } from "../support/remote.ts";

interface Options {
  readonly symbolic?: boolean;
  readonly force?: boolean;
}

export function registerLn(program: Command): void {
  program
    .command("ln")
    .description("give a file another name, or make a symlink")
    .argument("<target>", "VOLUME:path of the file; with -s, the symlink's text")
    .argument("<VOLUME:path>", "the new name, or a directory to put it in")
    .option("-s, --symbolic", "make a symlink")
    .option("-f, --force", "replace what has the new name, atomically")
    .addHelpText("after", examples("berth ln demo:a.txt demo:b.txt", "berth ln -sf releases/v2 demo:current"))
    .action((target: string, link: string, { symbolic, force }: Options, command: Command) =>
      withBerth(command, async (berth) => {
        const destination = parseRemote(link);
        const source = symbolic ? { ...destination, path: target } : parseRemote(target);
        if (source.volume !== destination.volume)
          throw new UsageError("a hard link cannot cross volumes; use `berth cp`");
        const volume = berth.volume(destination.volume);
        const existing = await volume.lstat(destination.path).catch(() => undefined);
        const isInside = existing?.type === "directory" || destination.path.endsWith("/");
        const path = isInside ? posix.join(destination.path, posix.basename(source.path)) : destination.path;
        const make = (at: string): Promise<void> =>
          symbolic ? volume.symlink(target, at) : volume.link(source.path, at);
        if (!force) return make(path);
        const staged = `${posix.dirname(path)}/.berth-ln-${randomId()}`;
        await make(staged);
        try {
          await volume.rename(staged, path);
        } finally {
          // It is also left when both names were already one file's.
          await volume.rm(staged, { force: true });
        }
      }),
    );
}
