import { gzipSync } from "node:zlib";
import { BROWSER_ENTRIES, browserBundle } from "@berth/infra/package/browser-size";
import { findWorkers } from "@berth/infra/workers";
import { transform } from "esbuild";
import { bundleWorker } from "../../support/bundle.ts";
import { figure, table } from "../report.ts";

const sizes = (code: string): string[] => [Buffer.byteLength(code), gzipSync(code).length].map((n) => figure(n / 1000));

export async function bundleSizes(): Promise<string> {
  const rows = [["Bundle", "Minified, kB", "And gzipped, kB"]];
  for (const entry of BROWSER_ENTRIES)
    rows.push([`\`${entry}\` in a page`, ...sizes((await browserBundle(entry)).code)]);
  for (const { app, config } of findWorkers()) {
    const { code } = await transform(await bundleWorker(config.main), { minify: true, format: "esm" });
    rows.push([`${app} Worker`, ...sizes(code)]);
  }
  return table(rows);
}
