import { randomBytes } from "node:crypto";
import { accessSync, constants, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { operatorKey } from "../support/mint.ts";
import { readState, STATE_FILES, stateDirectory } from "../support/state.ts";
import { lockDirectory } from "./lock.ts";

/** A state directory that this process alone serves. */
export interface DevState {
  readonly directory: string;
  /** BERTH_SECRET, for which only an operator's key is written down, or else the one kept in the directory. */
  readonly secret: string;
  /** Tells the CLI where the server is. */
  publish(url: string): void;
  release(): void;
}

/** A reader, or a start after a kill, finds the whole line or none. */
function writeLine(path: string, line: string): void {
  writeFileSync(`${path}.new`, `${line}\n`, { mode: 0o600, flush: true });
  renameSync(`${path}.new`, path);
}

function makeWritable(directory: string): void {
  try {
    const isNew = mkdirSync(directory, { recursive: true, mode: 0o700 }) !== undefined;
    if (isNew) writeFileSync(join(directory, ".gitignore"), "*\n");
    accessSync(directory, constants.W_OK | constants.X_OK);
  } catch (cause) {
    const code = cause instanceof Error && "code" in cause ? cause.code : cause;
    const advice = "set BERTH_STATE_DIR to a folder that you can write to";
    throw new Error(`cannot write to the state directory ${directory} (${code}); ${advice}`, { cause });
  }
}

function keptSecret(directory: string): string {
  const kept = readState("secret");
  if (kept !== undefined) return kept;
  const secret = randomBytes(32).toString("base64url");
  writeLine(join(directory, STATE_FILES.secret), secret);
  return secret;
}

export async function prepareState(): Promise<DevState> {
  const directory = stateDirectory();
  makeWritable(directory);
  const unlock = await lockDirectory(directory);
  if (unlock === undefined) {
    const holder = readState("url") ?? "another `berth dev`";
    throw new Error(`the state directory ${directory} is in use by ${holder}; stop that, or set BERTH_STATE_DIR`);
  }
  const urlFile = join(directory, STATE_FILES.url);
  const keyFile = join(directory, STATE_FILES.key);
  const unpublish = (): void => {
    for (const file of [urlFile, keyFile]) rmSync(file, { force: true });
  };
  unpublish();
  const given = process.env.BERTH_SECRET;
  if (given) writeLine(keyFile, await operatorKey(given));
  return {
    directory,
    secret: given || keptSecret(directory),
    publish: (url) => writeLine(urlFile, url),
    release() {
      unpublish();
      unlock();
    },
  };
}
