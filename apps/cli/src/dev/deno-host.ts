import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";
import { denoRunFlags } from "@berth/deno/flags";
import { DENO_MAIN, ROOT } from "@berth/infra/layout";
import { LOOPBACK } from "./port.ts";
import type { DevHost } from "./serve.ts";

const BINARY = process.platform === "win32" ? "deno.exe" : "deno";

/** The npm package `deno` if it is installed beside Berth, and else the one on PATH. */
function findDeno(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  try {
    folders.unshift(dirname(createRequire(join(ROOT, "package.json")).resolve("deno/package.json")));
  } catch {
    // It is not installed.
  }
  const found = folders.map((folder) => join(folder, BINARY)).find(existsSync);
  if (found === undefined)
    throw new Error("Deno was not found; put Deno 2.9 or later on PATH, or run `npm install deno`");
  return found;
}

export const denoHost: DevHost = async (port, { directory, secret }) => ({
  command: findDeno(),
  args: [...denoRunFlags({ hostname: LOOPBACK, ports: [port], stateDir: directory }), DENO_MAIN, "--attached"],
  env: {
    BERTH_LOG: "warn",
    ...process.env,
    DENO_NO_UPDATE_CHECK: "1",
    BERTH_DEV: "1",
    BERTH_HOST: LOOPBACK,
    BERTH_PORT: String(port),
    BERTH_STATE_DIR: directory,
    BERTH_SECRET: secret,
  },
});
