import { dirname } from "node:path";
import { build } from "esbuild";
import { BERTH, BUNDLED_BERTH } from "./cli.ts";

/** The end-to-end tests start the command hundreds of times, and most of a start is the loading of its modules. */
export default async function setup(): Promise<void> {
  await build({
    entryPoints: [BERTH[1]],
    outdir: dirname(BUNDLED_BERTH[1]),
    outExtension: { ".js": ".mjs" },
    splitting: true,
    bundle: true,
    platform: "node",
    format: "esm",
    external: ["@lydell/node-pty", "just-bash"],
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  });
}
