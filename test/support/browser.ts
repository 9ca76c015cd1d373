import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];

/** Without these, Chromium calls its maker's servers at every start. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

const MISSING = "Chromium was not found: put it on PATH, or set CHROMIUM_PATH to its executable";

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM_PATH || onPath.find(isExecutable);

/** For `describe.skipIf(noBrowser)`. Never true with CI set: there `launchBrowser` fails instead. */
export const noBrowser: boolean = executablePath === undefined && !process.env.CI;
if (noBrowser) process.stderr.write(`\nSKIPPING THE BROWSER TESTS. ${MISSING}.\n\n`);

/** A headless Chromium with an empty profile. Close it, or take it with `await using`. */
export function launchBrowser(): Promise<Browser> {
  if (executablePath === undefined) return Promise.reject(new Error(MISSING));
  return chromium.launch({ executablePath, args: FLAGS });
}
