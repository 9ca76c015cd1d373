import { type Berth, type ConnectOptions, connect } from "@berth/client";
import type { Command } from "commander";
import { UsageError } from "./errors.ts";
import { operatorKey } from "./mint.ts";
import { DEFAULT_PORT, readState } from "./state.ts";

const isLoopback = (url: string): boolean => /^https?:\/\/(127\.[\d.]+|localhost|\[::1\])(:\d+)?(\/|$)/i.test(url);

/** What a `dev` that was given its secret leaves in place of it. A kept secret beside it is from an earlier run. */
const localKey = (url: string): string | undefined => (isLoopback(url) ? readState("key") : undefined);

export function serverUrl(command: Command): string {
  const { BERTH_URL, BERTH_PORT } = process.env;
  const local = BERTH_PORT ? undefined : readState("url");
  return command.optsWithGlobals().url || BERTH_URL || local || `http://127.0.0.1:${BERTH_PORT || DEFAULT_PORT}`;
}

/** BERTH_SECRET, or for a server on this machine the one that `dev` keeps. */
export function localSecret(url: string): string | undefined {
  return process.env.BERTH_SECRET || (isLoopback(url) && !localKey(url) ? readState("secret") : undefined);
}

export async function connectOptions(command: Command): Promise<ConnectOptions & { url: string; token: string }> {
  const url = serverUrl(command);
  const token: string | undefined = command.optsWithGlobals().token || process.env.BERTH_TOKEN;
  if (token) return { url, token };
  const secret = localSecret(url);
  const key = secret === undefined ? localKey(url) : await operatorKey(secret);
  if (key === undefined)
    throw new UsageError("there is no token: set BERTH_TOKEN, or start `berth dev` in this folder");
  return { url, token: key };
}

/** Runs `use` with a client for the command's server and token, and closes it afterwards. */
export async function withBerth<A>(
  command: Command,
  use: (berth: Berth) => Promise<A>,
  options: Partial<ConnectOptions> = {},
): Promise<A> {
  const berth = connect({ ...(await connectOptions(command)), ...options });
  try {
    return await use(berth);
  } finally {
    await berth.close();
  }
}
