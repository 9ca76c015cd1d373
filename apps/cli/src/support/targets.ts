import type { Berth, Volume } from "@berth/client";
import type { Command } from "commander";
import { withBerth } from "./client.ts";
import { report } from "./errors.ts";
import { wantsJson } from "./output.ts";
import { parseRemote, type Remote } from "./remote.ts";

/** Opens each volume once, however often it is named. */
function volumesOf(berth: Berth): (name: string) => Volume {
  const opened = new Map<string, Volume>();
  return (name) => {
    const volume = opened.get(name) ?? berth.volume(name);
    opened.set(name, volume);
    return volume;
  };
}

/** Runs `use` on each `VOLUME:path` in order. A failure is printed and makes the exit code 1, and the rest go on. */
export function forEachTarget(
  command: Command,
  targets: readonly string[],
  use: (volume: Volume, remote: Remote) => Promise<void>,
): Promise<void> {
  const remotes = targets.map(parseRemote);
  return withBerth(command, async (berth) => {
    const open = volumesOf(berth);
    for (const remote of remotes) {
      const volume = open(remote.volume);
      await use(volume, remote).catch((error: unknown) => {
        if (volume.connection.error !== undefined) throw error;
        process.exitCode = report(error, wantsJson(command));
      });
    }
  });
}
