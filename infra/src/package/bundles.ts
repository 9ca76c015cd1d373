import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { DENO_MAIN, ROOT } from "../layout.ts";
import { DIST, INSTALLED, SDK_ENTRIES } from "./entries.ts";

const COMMON = {
  absWorkingDir: ROOT,
  bundle: true,
  format: "esm",
  target: "es2022",
  logLevel: "warning",
} as const satisfies BuildOptions;

/** Bundled CommonJS still calls `require` for Node's own modules. */
const WITH_REQUIRE = {
  js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
};

/** The SDK, the CLI and the Deno host. Gives the files that went into them. */
export async function bundleCode(): Promise<string[]> {
  const sdk = { entryPoints: Object.values(SDK_ENTRIES), splitting: true, external: [...INSTALLED, "node:*"] };
  const bundles: BuildOptions[] = [
    { ...sdk, platform: "node", outdir: join(DIST, "sdk/node") },
    { ...sdk, platform: "browser", outdir: join(DIST, "sdk/web") },
    {
      entryPoints: ["apps/cli/src/main.ts"],
      platform: "node",
      splitting: true,
      // Effect loads many times faster as the few parts of it that are used.
      external: INSTALLED.filter((name) => name !== "effect"),
      outdir: join(DIST, "cli"),
      banner: WITH_REQUIRE,
    },
    { entryPoints: ["apps/cli/src/dev/proxy-shim.ts"], outdir: join(DIST, "cli") },
    { entryPoints: [DENO_MAIN], platform: "node", conditions: ["deno"], outfile: join(DIST, "apps/deno/main.js") },
  ];
  const results = await Promise.all(bundles.map((options) => build({ ...COMMON, ...options, metafile: true })));
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs).map((input) => join(ROOT, input)));
}
