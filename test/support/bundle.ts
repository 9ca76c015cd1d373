import { hash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const ROOT = resolve(import.meta.dirname, "../..");
const CACHE = join(ROOT, "node_modules/.cache/berth-workers");

interface Cached {
  readonly inputs: string[];
  readonly stamp: string;
  readonly script: string;
}

const stampOf = (files: readonly string[]): string =>
  files.map((file) => statSync(resolve(ROOT, file), { throwIfNoEntry: false })?.mtimeMs).join();

/** A Worker as one script. Tests start servers often, so it is built again only when a source has changed. */
export async function bundleWorker(main: string): Promise<string> {
  const file = join(CACHE, `${hash("sha1", main)}.json`);
  const cached: Cached | undefined = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
  if (cached !== undefined && cached.stamp === stampOf(cached.inputs)) return cached.script;

  const { build } = await import("esbuild");
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [main],
    bundle: true,
    write: false,
    metafile: true,
    format: "esm",
    target: "es2024",
    conditions: ["workerd", "worker", "browser"],
    external: ["cloudflare:*", "node:*"],
  });
  const sources = Object.keys(metafile.inputs).filter((input) => !input.includes("node_modules"));
  const inputs = [import.meta.filename, "pnpm-lock.yaml", ...sources];
  const built: Cached = { inputs, stamp: stampOf(inputs), script: outputFiles[0]?.text ?? "" };
  const temporary = `${file}.${randomUUID()}`;
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(temporary, JSON.stringify(built));
  renameSync(temporary, file);
  return built.script;
}
