import { join, resolve } from "node:path";
import { type Config, readConfig } from "@berth/runtime";

/** A reason not to start, in one line that says what to do. */
export class StartError extends Error {}

export interface Settings {
  readonly config: Config;
  readonly hostname: string;
  readonly port: number;
  /** Where this host's own files lie. */
  readonly directory: string;
}

export function readSettings(): Settings {
  const env = new Proxy({}, { has: () => true, get: (_, name) => Deno.env.get(String(name)) });
  const config = readConfig(env);
  if (config.secretFault !== undefined) throw new StartError(config.secretFault);
  const [given, stateDir] = [Deno.env.get("BERTH_PORT") || "8787", Deno.env.get("BERTH_STATE_DIR")];
  const port = Number(given);
  if (!Number.isInteger(port) || port < 1 || port > 65_535) {
    throw new StartError(`BERTH_PORT is ${JSON.stringify(given)}; set it to a number from 1 to 65535`);
  }
  if (!stateDir) throw new StartError("BERTH_STATE_DIR is not set; set it to the directory that is to hold the data");
  return {
    config,
    port,
    hostname: Deno.env.get("BERTH_HOST") || "127.0.0.1",
    directory: join(resolve(stateDir), "deno"),
  };
}
