import type { Command } from "commander";
import { print, printable } from "../support/output.ts";
import type { DevState } from "./state.ts";

/** Says, once, that the server is ready and where. */
export async function printBanner(command: Command, url: string, state: DevState): Promise<void> {
  const rows = [
    ["State", printable(state.directory)],
    ["Secret", process.env.BERTH_SECRET ? "BERTH_SECRET; set it for the CLI too" : "kept in the state directory"],
  ] as const;
  const lines = rows.map(([label, value]) => `  ${label.padEnd(9)}${value}`);
  print(command, { url, stateDir: state.directory }, [`Berth is ready at ${url}`, ...lines].join("\n"));
}
