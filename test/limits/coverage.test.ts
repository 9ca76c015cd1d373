import { globSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";

const ROOT = resolve(import.meta.dirname, "../..");
const find = (...patterns: string[]): string[] =>
  globSync(patterns, { cwd: ROOT, exclude: ["**/node_modules"] }).map((file) => resolve(ROOT, file));

it("has a test that names each limit", async () => {
  const tests = find("test/**/*.test.ts", "{apps,packages}/*/src/**/*.test.ts").map((file) =>
    readFileSync(file, "utf8"),
  );
  const modules = await Promise.all(
    find("packages/protocol/src/**/limits.ts").map((file) => import(pathToFileURL(file).href)),
  );
  const tables = modules.flatMap(Object.entries).filter(([name]) => name.endsWith("LIMITS"));
  const isNamed = (table: string, key: string): boolean => {
    const use = new RegExp(`\\b${table}(\\.|, ")${key}\\b|\\b${key}\\b[\\w\\s,:]*\\} = ${table}\\b`);
    return tests.some((source) => use.test(source));
  };
  const untested = tables.flatMap(([name, table]) =>
    Object.keys(table).flatMap((key) => (isNamed(name, key) ? [] : [`${name}.${key}`])),
  );
  expect(tables.length).toBeGreaterThanOrEqual(5);
  expect(untested).toEqual([]);
});
