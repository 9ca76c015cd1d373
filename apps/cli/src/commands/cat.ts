import { once } from "node:events";
import type { Command } from "commander";
import { examples } from "../support/output.ts";
import { forEachTarget } from "../support/targets.ts";

export function registerCat(program: Command): void {
  program
    .command("cat")
    .description("write files to standard output")
    .argument("<VOLUME:path...>")
    .addHelpText("after", examples("berth cat demo:README.md", "berth cat demo:logs/1.txt demo:logs/2.txt | wc -l"))
    .action((targets: string[], _, command: Command) =>
      forEachTarget(command, targets, async (volume, { path }) => {
        for await (const chunk of volume.readStream(path)) {
          if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
        }
      }),
    );
}
