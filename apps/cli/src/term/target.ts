import { setTimeout as sleep } from "node:timers/promises";
import { type Berth, claimsOf, connect, type Terminal } from "@berth/client";
import type { Command } from "commander";
import { connectOptions } from "../support/client.ts";
import { report, UsageError } from "../support/errors.ts";
import { wantsJson } from "../support/output.ts";

const CLOSE_MS = 3000;

export interface Target {
  readonly berth: Berth;
  readonly terminal: Terminal;
  readonly url: string;
  readonly res: string;
}

/** `target` is a terminal's name, or a link, which carries its own server and token. */
async function open(command: Command, target: string, retryMs?: number): Promise<Target> {
  if (!/^https?:\/\//i.test(target)) {
    const options = await connectOptions(command);
    const berth = connect({ ...options, retryMs });
    return { berth, terminal: berth.terminal(target), url: options.url, res: `terminal:${target}` };
  }
  const [url = "", fragment] = target.trim().split("#");
  const token = new URLSearchParams(fragment).get("token");
  if (!token) throw new UsageError("the link has no token: it should end in #token=...");
  const berth = connect({ url, token, retryMs });
  return { berth, terminal: berth.terminal(), url, res: claimsOf(token).res };
}

export async function withTerminal(
  command: Command,
  target: string,
  use: (opened: Target) => Promise<void>,
): Promise<void> {
  const opened = await open(command, target);
  await use(opened).finally(() => opened.berth.close());
}

/** For a command that lasts: it waits for the server however long that is away, and ends the process with its code. */
export async function stayAt(
  command: Command,
  target: string,
  use: (opened: Target) => Promise<number>,
): Promise<never> {
  const opened = await open(command, target, Infinity);
  const code = await use(opened).catch((error: unknown) => report(error, wantsJson(command)));
  await Promise.race([opened.berth.close(), sleep(CLOSE_MS)]);
  await new Promise((resolve) => process.stdout.write("", resolve));
  process.exit(code);
}
