import { BerthError } from "@berth/client";
import type { Command } from "commander";
import { withBerth } from "../support/client.ts";
import { examples, print, printable } from "../support/output.ts";
import { parseVolume } from "../support/remote.ts";

export function registerFsck(program: Command): void {
  program
    .command("fsck")
    .description("check a volume's link counts, orphans, extents, locks and usage while it serves; needs ADMIN")
    .argument("<VOLUME>")
    .addHelpText("after", examples("berth fsck demo"))
    .action((target: string, _, command: Command) =>
      withBerth(command, async (berth) => {
        const report = await berth.volume(parseVolume(target).volume).fsck();
        const { problems, rows, totalsChecked } = report;
        const caveat = totalsChecked ? "" : "; the volume kept changing, so link counts and usage were not summed";
        const summary = `checked ${rows} rows; problems: ${problems.length}${caveat}`;
        print(command, report, [...problems.map(printable), summary].join("\n"));
        if (problems.length > 0)
          throw new BerthError({ status: "IO_DATA_INTEGRITY", message: "the volume is damaged" });
      }),
    );
}
