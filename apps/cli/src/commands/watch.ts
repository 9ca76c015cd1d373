import type { Command } from "commander";
import { withBerth } from "../support/client.ts";
import { examples, print, printable } from "../support/output.ts";
import { parseRemote } from "../support/remote.ts";

export function registerWatch(program: Command): void {
  program
    .command("watch")
    .description("print changes to a directory or file as they happen")
    .argument("<VOLUME:path>")
    .option("-r, --recursive", "take in everything under the directory")
    .option("--existing", "begin with what is there, and then `idle`")
    .option("--once", "exit after the first change")
    .addHelpText("after", examples("berth watch -r demo:src", "berth --json watch --existing demo:"))
    .action((target: string, options: { recursive?: true; existing?: true; once?: true }, command: Command) =>
      withBerth(command, async (berth) => {
        const { volume, path } = parseRemote(target);
        const watcher = await berth.volume(volume).watch(path, options);
        process.stderr.write(`watching ${printable(target)}\n`);
        for await (const change of watcher) {
          const paths = change.from === undefined ? change.path : `${change.from} -> ${change.path}`;
          print(command, change, `${change.event.padEnd(8)} ${printable(paths)}`);
          if (options.once && change.event !== "existing" && change.event !== "idle") break;
        }
      }),
    );
}
