import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { APPS, IS_BUILT } from "./layout.ts";

/**
 * Brings the console's bundle, which the gateway imports, up to date. Whatever starts or bundles the gateway calls
 * this first. Gives the files that went into it. In the installed package it is part of the gateway already.
 */
export async function bundleConsole(): Promise<string[]> {
  if (IS_BUILT) return [];
  const { stdout } = await promisify(execFile)(process.execPath, [join(APPS, "console/bundle/main.ts")]);
  return JSON.parse(stdout);
}
