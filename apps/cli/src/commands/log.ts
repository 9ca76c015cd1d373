import type { Command } from "commander";
import { withBerth } from "../support/client.ts";
import { examples, print, printable } from "../support/output.ts";

export function registerLog(program: Command): void {
  program
    .command("log")
    .description("print a volume's log of grants, revocations, mounts and refusals")
    .argument("<VOLUME>")
    .option("-f, --follow", "go on printing new records")
    .addHelpText("after", examples("berth log demo", "berth --json log -f demo"))
    .action((volume: string, options: { follow?: true }, command: Command) =>
      withBerth(command, async (berth) => {
        for await (const record of berth.volume(volume.replace(/:$/, "")).log(options)) {
          const who = [record.jti, record.sub && `(${record.sub})`].filter(Boolean).join(" ");
          print(
            command,
            record,
            printable(`${new Date(record.time).toISOString()} ${record.event.padEnd(9)} ${who} ${record.message}`),
          );
        }
      }),
    );
}
