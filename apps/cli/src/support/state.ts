import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** What a local server keeps in its state directory for the CLI. Each is one line of text. */
export const STATE_FILES = { secret: "secret", key: "key", url: "url" } as const;

const DEFAULT_NAME = ".berth";
export const DEFAULT_PORT = "8787";

/** BERTH_STATE_DIR, or the nearest `.berth` at or above the working directory, or else a new one in it. */
export function stateDirectory(): string {
  if (process.env.BERTH_STATE_DIR) return resolve(process.env.BERTH_STATE_DIR);
  for (let directory = process.cwd(); ; directory = dirname(directory)) {
    if (existsSync(join(directory, DEFAULT_NAME))) return join(directory, DEFAULT_NAME);
    if (directory === dirname(directory)) return resolve(DEFAULT_NAME);
  }
}

export function readState(file: keyof typeof STATE_FILES): string | undefined {
  const path = join(stateDirectory(), STATE_FILES[file]);
  return existsSync(path) ? readFileSync(path, "utf8").trim() || undefined : undefined;
}
