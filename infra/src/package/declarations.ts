import { execFileSync } from "node:child_process";
import { globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { ROOT } from "../layout.ts";
import { DIST, SDK_ENTRIES } from "./entries.ts";

const TYPES = join(DIST, "types");
/** `await using` in the types must not ask users for a `lib` setting. */
const LIB = '/// <reference lib="esnext.disposable" />\n';

/** Points the imports of one emitted file at other emitted files, since npm knows nothing of the workspace. */
function relink(file: string): void {
  const toProtocol = relative(dirname(file), join(TYPES, "protocol/src")).replaceAll(sep, "/") || ".";
  const text = readFileSync(file, "utf8")
    .replace(/((?:from |import ?\(?)"\.[^"]*)\.ts"/g, '$1.js"')
    .replace(/((?:from |import ?\(?)")@berth\/protocol\/([^"]+)"/g, `$1${toProtocol}/$2.js"`);
  writeFileSync(file, LIB + text);
}

export function emitDeclarations(): void {
  const project = join(DIST, "tsconfig.json");
  const config = {
    extends: join(ROOT, "packages/client/tsconfig.json"),
    compilerOptions: {
      noEmit: false,
      declaration: true,
      emitDeclarationOnly: true,
      rootDir: "../packages",
      outDir: "types",
    },
    files: Object.values(SDK_ENTRIES),
    include: ["../packages/protocol/src"],
    exclude: ["../packages/**/*.test.ts"],
  };
  mkdirSync(DIST, { recursive: true });
  writeFileSync(project, JSON.stringify(config));
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", project], { stdio: ["ignore", 2, 2] });
  rmSync(project);
  for (const file of globSync("**/*.d.ts", { cwd: TYPES })) relink(join(TYPES, file));
}
