import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";

/** The oldest Node that Wrangler runs on. */
const OLDEST = "22.19.0";
/** The one that is fetched for a machine that has none so new. The checkout uses the same. */
const FETCHED_NODE = "24.21.0";

const run = promisify(execFile);
const isWindows = process.platform === "win32";
const PROGRAM = isWindows ? "node.exe" : "node";

const isNewEnough = (version: string): boolean =>
  /^v\d/.test(version) && version.localeCompare(`v${OLDEST}`, "en", { numeric: true }) >= 0;

async function onPath(): Promise<string | undefined> {
  const candidates = (process.env.PATH ?? "").split(delimiter).map((directory) => join(directory, PROGRAM));
  for (const candidate of new Set(candidates.filter(existsSync))) {
    const found = await run(candidate, ["--print", "process.version + ' ' + process.execPath"]).catch(() => undefined);
    const [, version = "", path] = /^(\S+) (.+)/.exec(found?.stdout ?? "") ?? [];
    if (isNewEnough(version)) return path;
  }
  return undefined;
}

/**
 * Node's own binary from the npm registry, kept in the user's cache. It is no dependency of the package because npm
 * would link it into `node_modules/.bin`, where it would replace the Node of the user's own scripts.
 */
async function fetched(): Promise<string> {
  const { platform, arch } = process;
  const name = `node-${platform === "darwin" && arch === "arm64" ? "bin-" : ""}${isWindows ? "win" : platform}-${arch}`;
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "berth");
  const home = join(cache, `${name}-${FETCHED_NODE}`);
  const program = join(home, "bin", PROGRAM);
  if (existsSync(program)) return program;
  const need = `Wrangler needs Node ${OLDEST} or later and this is ${process.versions.node}`;
  process.stderr.write(`${need}: fetching Node ${FETCHED_NODE} into ${cache}, once.\n`);
  let scratch: string | undefined;
  try {
    mkdirSync(cache, { recursive: true });
    scratch = mkdtempSync(join(cache, "fetching-"));
    writeFileSync(join(scratch, "package.json"), JSON.stringify({ dependencies: { [name]: FETCHED_NODE } }));
    const flags = ["--prefix=.", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"];
    await run("npm", ["install", ...flags], { cwd: scratch, shell: isWindows });
    renameSync(join(scratch, "node_modules", name), home);
  } catch (cause) {
    // Another process may have won the race.
    if (!existsSync(program))
      throw new Error(`${need}, and npm could not fetch one; put a newer Node on PATH`, { cause });
  } finally {
    if (scratch !== undefined) rmSync(scratch, { recursive: true, force: true });
  }
  return program;
}

/** A Node that Wrangler runs on: this one, one on PATH, or one that is fetched once. */
export async function modernNode(): Promise<string> {
  return isNewEnough(process.version) ? process.execPath : ((await onPath()) ?? fetched());
}
