// Builds the package when it is packed or installed from git. Plain JavaScript, since npm may run it on Node 20.
import { execSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

const root = join(import.meta.dirname, "..");
const { npm_lifecycle_event: event, npm_config_user_agent: agent = "" } = process.env;
const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const isWorkspace = existsSync(join(root, "apps/cli/node_modules"));

/** Flags of the npm command that started this, such as `--global` or `--omit`, are not meant for the build. */
const OUTER_FLAG = /^npm_config_(global|location|prefix|local_prefix|omit|production|dry_run|json|package|call)$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER_FLAG.test(name)));

/** Its output goes to standard error, because `npm pack` prints its result on the other. */
function pnpm(command, cwd) {
  execSync(`npx --yes ${packageManager} ${command}`, { cwd, env, stdio: ["ignore", 2, 2] });
}

/** npm knows neither `workspace:` nor `catalog:`, so pnpm builds in a copy, clear of npm's `node_modules`. */
function buildInCopy() {
  const copy = mkdtempSync(join(tmpdir(), "berth-build-"));
  const filter = (path) => !/^(node_modules|dist|\.git|\.berth)$/.test(basename(path));
  try {
    cpSync(root, copy, { recursive: true, filter });
    pnpm("install --frozen-lockfile", copy);
    pnpm("run build", copy);
    rmSync(join(root, "dist"), { recursive: true, force: true });
    cpSync(join(copy, "dist"), join(root, "dist"), { recursive: true });
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

// Every pack runs `prepack`. A git install by npm runs only `prepare`, twice; so does each `pnpm install`, which must
// stay quick.
const isWanted = event === "prepack" || (!agent.startsWith("pnpm") && !existsSync(join(root, "dist")));
if (isWanted && isWorkspace) pnpm("run build", root);
else if (isWanted) buildInCopy();
