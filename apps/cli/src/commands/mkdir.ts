import { type Command, InvalidArgumentError } from "commander";
import { examples, print } from "../support/output.ts";
import { forEachTarget } from "../support/targets.ts";

function parseMode(text: string): number {
  if (!/^0?[0-7]{3,4}$/.test(text)) throw new InvalidArgumentError("Write an octal mode such as 755.");
  return Number.parseInt(text, 8);
}

export function registerMkdir(program: Command): void {
  program
    .command("mkdir")
    .description("make directories")
    .argument("<VOLUME:path...>")
    .option("-p, --parents", "make the directories above it too, and accept one that exists")
    .option("-m, --mode <octal>", "the mode that a download gives it", parseMode)
    .addHelpText("after", examples("berth mkdir demo:notes", "berth mkdir -p demo:build/2026/logs"))
    .action((targets: string[], { parents, mode }: { parents?: boolean; mode?: number }, command: Command) =>
      forEachTarget(command, targets, async (volume, { path }) => {
        print(command, { path, created: await volume.mkdir(path, { recursive: parents, mode }) }, "");
      }),
    );
}
