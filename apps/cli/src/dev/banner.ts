import { secretFault } from "@berth/protocol/secret";
import type { Command } from "commander";
import { print, printable } from "../support/output.ts";
import { openPlayground } from "./playground.ts";
import type { DevState } from "./state.ts";

/** A service that runs alone has no console. A playground that cannot be readied is no reason to stop the server. */
async function consoleOf(url: string, state: DevState): Promise<{ link?: string; text: string }> {
  try {
    if (!(await fetch(url, { method: "HEAD" })).ok) return { text: "none without the gateway" };
    const link = await openPlayground(url, state.secret);
    return { link, text: link };
  } catch (error) {
    return { text: `${url}/ (the playground is not ready: ${printable(error instanceof Error ? error.message : "")})` };
  }
}

/** Says, once, that the server is ready and where. */
export async function printBanner(command: Command, url: string, state: DevState): Promise<void> {
  const { link, text } = await consoleOf(url, state);
  const given = `BERTH_SECRET${secretFault({ BERTH_SECRET: state.secret }) ? " (too short to deploy)" : ""}`;
  const rows = [
    ["Console", text],
    ["State", printable(state.directory)],
    [
      "Secret",
      process.env.BERTH_SECRET ? `${given}; only \`berth token mint\` needs it too` : "kept in the state directory",
    ],
  ] as const;
  const lines = rows.map(([label, value]) => `  ${label.padEnd(9)}${value}`);
  print(command, { url, console: link, stateDir: state.directory }, [`Berth is ready at ${url}`, ...lines].join("\n"));
}
