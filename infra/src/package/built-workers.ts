import { execFile } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { promisify } from "node:util";
import { APPS } from "../layout.ts";
import type { Worker } from "../workers.ts";
import { wrangler } from "../wrangler.ts";
import { DIST } from "./entries.ts";

/**
 * Bundles a Worker with Wrangler, as a deploy from the checkout would, and gives it a configuration of its own.
 * Gives the files that went into it.
 */
export async function bundleWorker({ app, config }: Worker): Promise<string[]> {
  const [source, target] = [join(APPS, app), join(DIST, "apps", app)];
  const { command, args, cwd, env } = await wrangler(source);
  const flags = ["--config", "wrangler.json", "--dry-run", "--outdir", target, "--metafile"];
  await promisify(execFile)(command, [...args, "deploy", ...flags], { cwd, env });

  const main = basename(config.main).replace(/\.ts$/, ".js");
  const { inputs }: { inputs: object } = JSON.parse(readFileSync(join(target, "bundle-meta.json"), "utf8"));
  for (const extra of ["README.md", "bundle-meta.json", `${main}.map`]) rmSync(join(target, extra), { force: true });
  const code = readFileSync(join(target, main), "utf8");
  writeFileSync(join(target, main), code.replace(/^\/\/# sourceMappingURL=.*\n?/m, ""));

  if (config.assets) cpSync(config.assets.directory, join(target, "assets"), { recursive: true });
  const built = {
    ...config,
    main,
    build: undefined,
    assets: config.assets && { ...config.assets, directory: "assets" },
  };
  writeFileSync(join(target, "wrangler.json"), `${JSON.stringify(built, null, 2)}\n`);
  return Object.keys(inputs).map((input) => resolve(source, input));
}
