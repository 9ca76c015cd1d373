import { posix } from "node:path";
import { quote } from "@berth/protocol/status";
import { type Command, Option } from "commander";
import { UsageError } from "../support/errors.ts";
import { examples, print } from "../support/output.ts";
import { parseRemote } from "../support/remote.ts";
import { forEachTarget } from "../support/targets.ts";

interface Options {
  readonly recursive?: boolean;
  readonly force?: boolean;
  readonly destroy?: boolean;
}

function remove(targets: string[], options: Options, command: Command): Promise<void> {
  for (const target of targets) {
    const { path } = parseRemote(target);
    const isRoot = /^[./]$/.test(path);
    if (options.destroy && !isRoot) throw new UsageError("--destroy takes a whole volume, such as demo:");
    if (!options.destroy && isRoot)
      throw new UsageError(`${quote(target)} is the root; --destroy removes a whole volume`);
    if (!isRoot && /^\.\.?$/.test(posix.basename(path)))
      throw new UsageError(`${quote(target)} ends in a dot name; name the directory itself`);
  }
  return forEachTarget(command, targets, async (volume, remote) => {
    await (options.destroy ? volume.destroy() : volume.rm(remote.path, options));
    print(command, options.destroy ? { destroyed: remote.volume } : { removed: remote.path }, "");
  });
}

export function registerRm(program: Command): void {
  program
    .command("rm")
    .description("remove files, symlinks and empty directories, or destroy a volume")
    .argument("<VOLUME:path...>")
    .option("-r, --recursive", "remove directories with all that they hold")
    .option("-f, --force", "accept a path that does not exist")
    .addOption(
      new Option("--destroy", "remove the whole volume and end its connections; needs ADMIN").conflicts("force"),
    )
    .addHelpText("after", examples("berth rm demo:old.txt", "berth rm -rf demo:build", "berth rm --destroy demo:"))
    .action(remove);
}
