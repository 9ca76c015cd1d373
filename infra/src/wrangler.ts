import { createRequire } from "node:module";
import { join } from "node:path";
import { ROOT } from "./layout.ts";
import { modernNode } from "./node.ts";

/** A program to start. */
export interface Launch {
  readonly command: string;
  readonly args: readonly string[];
  readonly cwd?: string;
  readonly env: NodeJS.ProcessEnv;
}

const QUIET = {
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true", // The banner is what asks the registry for a newer version.
  WRANGLER_NO_SKILLS_UPDATE_PROMPTS: "true",
  WRANGLER_WRITE_LOGS: "false", // Its log files would hold URLs, and so download links.
};

/** Settings meant for the user's own Worker, which would rename or reconfigure ours. */
const FOREIGN = {
  CLOUDFLARE_ENV: undefined,
  CLOUDFLARE_INCLUDE_PROCESS_ENV: undefined,
  CLOUDFLARE_LOAD_DEV_VARS_FROM_DOT_ENV: undefined,
  WRANGLER_CI_OVERRIDE_NAME: undefined,
  WRANGLER_CI_MATCH_TAG: undefined,
  WRANGLER_LOG: undefined,
};

/** How to run the pinned Wrangler in `cwd`, on a Node that is new enough, with no metrics and no update check. */
export async function wrangler(cwd: string, nodeFlags: readonly string[] = []): Promise<Launch> {
  const main = createRequire(join(ROOT, "package.json")).resolve("wrangler");
  const env = { ...process.env, ...QUIET, ...FOREIGN };
  return { command: await modernNode(), args: ["--no-warnings", ...nodeFlags, main], cwd, env };
}
