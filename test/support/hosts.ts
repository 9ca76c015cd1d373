import { resolve } from "node:path";

export const HOSTS = ["workerd"] as const;
export type Host = (typeof HOSTS)[number];

/**
 * The command that starts each host for a test. It serves on BERTH_PORT, and on TEST_CONTROL_PORT once it is ready,
 * where `/evict?kind&name&sockets` drops an object from memory. It ends when its standard input closes.
 */
export const HOST_COMMANDS: Record<Host, (env: Readonly<Record<string, string>>) => string[]> = {
  workerd: () => [process.execPath, resolve(import.meta.dirname, "workerd-host.ts")],
};
