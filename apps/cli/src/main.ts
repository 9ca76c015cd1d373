#!/usr/bin/env node
import { Command } from "commander";
import { COMMANDS } from "./commands/index.ts";
import { report } from "./support/errors.ts";

// A package script runs at the workspace's root; paths should mean what they mean where it was typed.
if (process.env.npm_lifecycle_event === "berth" && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);

// The reader of a pipe has left, as `head` does.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? 141 : report(error, false)),
);

const program = new Command("berth")
  .description("Files, terminals, verified uploads and pointer input, behind capability tokens.")
  .option("--url <url>", "the server (default: BERTH_URL, or the running `berth dev`)")
  .option("--token <token>", "the token (default: BERTH_TOKEN, or one made from the local secret)")
  .option("--json", "print JSON")
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();
for (const register of COMMANDS) register(program);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error, program.opts().json === true);
}
