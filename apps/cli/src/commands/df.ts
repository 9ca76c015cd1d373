import { formatBytes } from "@berth/client";
import type { Command } from "commander";
import { parseSize } from "../support/arguments.ts";
import { withBerth } from "../support/client.ts";
import { UsageError } from "../support/errors.ts";
import { examples, print } from "../support/output.ts";
import { parseVolume } from "../support/remote.ts";

export function registerDf(program: Command): void {
  program
    .command("df")
    .description("show how much of a volume's quota is used, or set the quota")
    .argument("<VOLUME>")
    .option("--quota <size>", "set the quota first; needs ADMIN", parseSize)
    .addHelpText("after", examples("berth df demo", "berth df demo --quota 500MiB"))
    .action((target: string, { quota }: { quota?: number }, command: Command) =>
      withBerth(command, async (berth) => {
        const { volume: name, path } = parseVolume(target);
        const volume = berth.volume(name);
        if (quota !== undefined && path !== ".")
          throw new UsageError("a quota is for a whole volume; leave the path out");
        if (quota !== undefined) await volume.setQuota(quota);
        const usage = await volume.statfs(path);
        const [used, total, free] = [usage.usedBytes, usage.totalBytes, usage.freeBytes].map(formatBytes);
        print(command, usage, `${used} of ${total} used, ${free} free; nodes: ${usage.usedNodes}`);
      }),
    );
}
