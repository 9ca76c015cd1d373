import { buffer, text } from "node:stream/consumers";
import { quote } from "@berth/protocol/status";
import type { Command } from "commander";
import { withBerth } from "../support/client.ts";
import { UsageError } from "../support/errors.ts";
import { examples, toJson, wantsJson } from "../support/output.ts";
import { parseVolume } from "../support/remote.ts";
import { converse, show } from "./sh-session.ts";

interface Options {
  readonly command?: string;
  readonly stdin?: boolean;
}

/** It is an optional peer, and slow to load. */
async function loadShell(): Promise<typeof import("@berth/client/just-bash")> {
  await import("just-bash").catch((error: unknown) => {
    const isMissing = error instanceof Error && "code" in error && error.code === "ERR_MODULE_NOT_FOUND";
    throw isMissing
      ? new Error("`berth sh` needs just-bash; run `npm install just-bash` where berth is installed")
      : error;
  });
  return import("@berth/client/just-bash");
}

export function registerSh(program: Command): void {
  program
    .command("sh")
    .description("run a bash-like shell whose files are a volume's, under /volume")
    .argument("<VOLUME[:path]>", "the path is the directory to start in")
    .option(
      "-c, --command <script>",
      "run this and exit with its status; without it, commands come from standard input",
    )
    .option("--stdin", "with -c, give the script standard input, which is read to its end first")
    .addHelpText(
      "after",
      examples("berth sh demo", "berth sh demo:src -c 'grep -rn TODO . | head'", "berth sh demo < script.sh"),
    )
    .action(async (target: string, options: Options, command: Command) => {
      const { volume: name, path } = parseVolume(target);
      if (options.stdin && options.command === undefined) throw new UsageError("--stdin needs -c");
      const { createBash } = await loadShell();
      await withBerth(command, async (berth) => {
        const volume = berth.volume(name);
        if ((await volume.stat(path)).type !== "directory") throw new UsageError(`${quote(target)} is not a directory`);
        const start = await volume.realpath(path);
        const bash = createBash(volume, start === "." ? {} : { cwd: `/volume/${start}` });
        if (options.command === undefined && process.stdin.isTTY) {
          process.exitCode = await converse(bash, name);
          return;
        }
        const stdin = options.stdin ? (await buffer(process.stdin)).toString("latin1") : undefined;
        const script = options.command ?? (await text(process.stdin));
        const result = await bash.exec(script, { stdin, stdinKind: "bytes", rawScript: true });
        const { stdout, stderr, exitCode } = result;
        if (wantsJson(command)) process.stdout.write(`${toJson({ stdout, stderr, exitCode })}\n`);
        else show(result);
        process.exitCode = exitCode;
      });
    });
}
