// Bundles the console into one module that the gateway imports, unless that is newer than all that went into it.
// Any number of these may run at once. Prints the files that went in, as JSON.
import { mkdirSync, readFileSync, renameSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { gzipSync } from "node:zlib";

const HOME = resolve(import.meta.dirname, "..");
const ASSETS = join(HOME, "dist/assets.js");
const INPUTS = join(HOME, "dist/inputs.json");
const ENTRY_POINTS = {
  console: "src/main.tsx",
  reference: "src/reference/main.tsx",
  style: "src/styles/index.css",
  icon: "src/styles/icon.svg",
};

function inputsIfFresh(): string[] | undefined {
  try {
    const built = statSync(ASSETS).mtimeMs;
    const inputs: string[] = JSON.parse(readFileSync(INPUTS, "utf8"));
    return inputs.every((input) => statSync(join(HOME, input)).mtimeMs < built) ? inputs : undefined;
  } catch {
    return undefined;
  }
}

/** A reader sees the old file or the new one. It is dated `asOf`, so that an edit during the build makes it stale. */
function publish(path: string, content: string, asOf: Date): void {
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, content);
  utimesSync(draft, asOf, asOf);
  renameSync(draft, path);
}

async function bundle(): Promise<string[]> {
  const started = new Date();
  const { build } = await import("esbuild");
  const { outputFiles, metafile } = await build({
    absWorkingDir: HOME,
    entryPoints: ENTRY_POINTS,
    entryNames: "[name]-[hash]",
    chunkNames: "[hash]",
    outdir: "dist",
    loader: { ".svg": "copy" },
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    target: "es2022",
    legalComments: "none",
    logLevel: "warning",
    write: false,
    metafile: true,
  });
  const files = outputFiles.map(({ path, contents }) => [basename(path), gzipSync(contents).toString("base64")]);
  const entries = Object.keys(ENTRY_POINTS).map((entry) => [
    entry,
    files.find(([name]) => name?.startsWith(`${entry}-`))?.[0],
  ]);
  const inputs = [...Object.keys(metafile.inputs), relative(HOME, import.meta.filename), "../../pnpm-lock.yaml"];
  const lines = [
    `export const ENTRIES = ${JSON.stringify(Object.fromEntries(entries))};`,
    `export const FILES = new Map(${JSON.stringify(files)});`,
  ];
  mkdirSync(join(HOME, "dist"), { recursive: true });
  publish(INPUTS, JSON.stringify(inputs), started);
  publish(ASSETS, lines.join("\n"), started);
  return inputs;
}

console.log(JSON.stringify((inputsIfFresh() ?? (await bundle())).map((input) => join(HOME, input))));
