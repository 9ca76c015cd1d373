import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { withBerth } from "../support/client.ts";
import { examples } from "../support/output.ts";
import { parseRemote } from "../support/remote.ts";

export function registerCat(program: Command): void {
  program
    .command("cat")
    .description("write files to standard output")
    .argument("<VOLUME:path...>")
    .addHelpText("after", examples("berth cat demo:README.md"))
    .action((targets: string[], _, command: Command) =>
      withBerth(command, async (berth) => {
        for (const { volume, path } of targets.map(parseRemote)) {
          await pipeline(berth.volume(volume).readStream(path), process.stdout, { end: false });
        }
      }),
    );
}
