// `pnpm size` prints what the SDK adds to a web page.
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { ROOT } from "../layout.ts";
import { SDK_ENTRIES } from "./entries.ts";

export interface BrowserBundle {
  readonly code: string;
  /** The files that gave it any code, from the checkout's root. */
  readonly sources: readonly string[];
}

/** All of one entry point, minified, as an app's bundler would build it for a browser. */
export async function browserBundle(entry: string): Promise<BrowserBundle> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [SDK_ENTRIES[entry] ?? entry],
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    write: false,
    metafile: true,
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  const sources = inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([path]) => path);
  return { code: outputFiles[0]?.text ?? "", sources };
}

export const BROWSER_ENTRIES: readonly string[] = ["berth", "berth/browser"].filter((entry) => entry in SDK_ENTRIES);

if (import.meta.main) {
  const kB = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`;
  for (const entry of BROWSER_ENTRIES) {
    const { code } = await browserBundle(entry);
    console.log(`${entry}: ${kB(Buffer.byteLength(code))} minified, ${kB(gzipSync(code).length)} gzipped`);
  }
}
