import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ROOT } from "../layout.ts";

interface Manifest {
  readonly exports: Readonly<Record<string, string | { readonly default: string }>>;
  readonly dependencies: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
}

const manifest: Manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

export const DIST: string = join(ROOT, "dist");

/** The SDK's entry points, by what users import. The one list of them is `exports` in the root `package.json`. */
export const SDK_ENTRIES: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(manifest.exports).flatMap(([path, target]) =>
    typeof target === "string"
      ? []
      : [[`berth${path.slice(1)}`, join(ROOT, "packages/client/src", `${basename(target.default, ".js")}.ts`)]],
  ),
);

/** What npm installs beside the package. Everything else is bundled into it. */
export const INSTALLED: readonly string[] = Object.keys({
  ...manifest.dependencies,
  ...manifest.optionalDependencies,
  ...manifest.peerDependencies,
});
