import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DIST } from "./entries.ts";

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  return [`${name} ${version} (${license})`, ...files.map((file) => readFileSync(join(folder, file), "utf8"))].join(
    "\n\n",
  );
}

/** Writes out the licence of each package that one of `inputs` belongs to. */
export function writeNotices(inputs: readonly string[]): void {
  const folders = inputs.flatMap((input) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(input)?.[0] ?? []);
  const notices = [...new Set(folders)].map(noticeOf).sort();
  writeFileSync(join(DIST, "THIRD-PARTY-NOTICES.txt"), notices.join(`\n${"-".repeat(80)}\n\n`));
}
