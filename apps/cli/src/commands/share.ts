import type { Claims } from "@berth/client";
import { type Command, Option } from "commander";
import { parseDuration, parseRights } from "../support/arguments.ts";
import { serverUrl, withBerth } from "../support/client.ts";
import { formatTime } from "../support/listing.ts";
import { examples, print } from "../support/output.ts";
import { parseRemote } from "../support/remote.ts";

interface Options {
  readonly rights: Claims["rights"];
  readonly for: number;
  readonly sub?: string;
}

/** The token is in the fragment, which a browser sends to no server. */
export function consoleLink(url: string, token: string): string {
  return `${url.replace(/\/+$/, "")}/#token=${token}`;
}

export function registerShare(program: Command): void {
  program
    .command("share")
    .description("print one link to a folder and all that is attached under it")
    .argument("<VOLUME:path>")
    .addOption(
      new Option("--rights <rights>", "r, rw, rwx or names of rights").argParser(parseRights).default(["r"], "r"),
    )
    .addOption(
      new Option("--for <time>", "how long it lasts, such as 15m or 7d").argParser(parseDuration).default(3600, "1h"),
    )
    .option("--sub <holder>", "who will hold it")
    .addHelpText(
      "after",
      examples("berth share demo: --rights r --for 1h", "berth share demo:src --rights rw --sub ada"),
    )
    .action((target: string, { rights, for: ttl, sub }: Options, command: Command) =>
      withBerth(command, async (berth) => {
        const { volume, path: given } = parseRemote(target);
        const path = await berth.volume(volume).realpath(given);
        const derived = await berth.capabilities.derive({ res: `volume:${volume}`, path, rights, ttl, sub });
        const url = consoleLink(serverUrl(command), derived.token);
        print(command, { ...derived, url }, url);
        if (derived.exp < Date.now() / 1000 + ttl - 60)
          process.stderr.write(`The link ends with your own token, at ${formatTime(derived.exp * 1000)}.\n`);
      }),
    );
}
