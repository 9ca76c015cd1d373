import { resolve } from "node:path";
import { denoRunFlags } from "@berth/deno/flags";

export const DENO: string = resolve(import.meta.dirname, "../../node_modules/deno/deno");

export const HOSTS = ["workerd", "deno"] as const;
export type Host = (typeof HOSTS)[number];

/**
 * The command that starts each host for a test. It serves on BERTH_PORT, and on TEST_CONTROL_PORT once it is ready,
 * where `/evict?kind&name&sockets` drops an object from memory. It ends when its standard input closes.
 */
export const HOST_COMMANDS: Record<Host, (env: Readonly<Record<string, string>>) => string[]> = {
  workerd: () => [process.execPath, resolve(import.meta.dirname, "workerd-host.ts")],
  deno: ({ BERTH_PORT = "", BERTH_STATE_DIR = "", TEST_CONTROL_PORT = "", TEST_DENO_MAIN }) => [
    DENO,
    ...denoRunFlags({ hostname: "127.0.0.1", ports: [BERTH_PORT, TEST_CONTROL_PORT], stateDir: BERTH_STATE_DIR }),
    TEST_DENO_MAIN ?? resolve(import.meta.dirname, "deno-host.ts"),
    TEST_CONTROL_PORT,
    "--attached",
  ],
};
