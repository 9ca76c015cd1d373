import { execFile } from "node:child_process";
import { cpSync, globSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { BUNDLED_BERTH } from "../support/cli.ts";
import { Server } from "../support/server.ts";

const ROOT = resolve(import.meta.dirname, "../..");
const PAGES = ["README.md", ...globSync("docs/*.md", { cwd: ROOT })];

/** A block whose fence has a second word, such as `sh interactive`, cannot run here. A `text` block right after one is its output. */
function examplesOf(page) {
  const fences = readFileSync(join(ROOT, page), "utf8").matchAll(
    /^```(js|ts|sh)\n([\s\S]*?)^```\n(?:\n```text output\n([\s\S]*?)^```)?/gm,
  );
  return [...fences].map(([, language, code, output]) => ({ language, code, output }));
}

/** A folder in which `berth` is both the command and the package, as after an install. */
function installInto(folder) {
  const [modules, entries] = [join(folder, "node_modules"), {}];
  mkdirSync(join(modules, "berth"), { recursive: true });
  for (const source of globSync(join(ROOT, "packages/client/src/*.ts"))) {
    const name = basename(source, ".ts");
    entries[name === "index" ? "." : `./${name}`] = `./${name}.js`;
    writeFileSync(join(modules, "berth", `${name}.js`), `export * from ${JSON.stringify(pathToFileURL(source).href)};`);
  }
  writeFileSync(join(modules, "berth/package.json"), JSON.stringify({ type: "module", exports: entries }));
  for (const library of globSync("*", { cwd: join(ROOT, "test/node_modules") })) {
    symlinkSync(join(ROOT, "test/node_modules", library), join(modules, library));
  }
  mkdirSync(join(folder, "bin"));
  writeFileSync(join(folder, "bin/berth"), `#!/bin/sh\nexec "${BUNDLED_BERTH.join('" "')}" "$@"\n`, { mode: 0o755 });
}

describe("the examples run as written", () => {
  const folder = mkdtempSync(join(tmpdir(), "berth-docs-"));
  let server: Server;
  beforeAll(async () => {
    installInto(folder);
    server = await Server.start("workerd");
  });
  afterAll(async () => {
    await server.stop();
    rmSync(folder, { recursive: true, force: true });
  });

  it.each(PAGES.filter((page) => examplesOf(page).length > 0))(
    "in %s",
    async (page) => {
      const cwd = join(folder, basename(page, ".md"));
      mkdirSync(cwd);
      // The README's commands are typed in a checkout.
      if (page === "README.md") cpSync(join(ROOT, "docs"), join(cwd, "docs"), { recursive: true });
      const env = {
        ...process.env,
        PATH: [join(folder, "bin"), dirname(process.execPath), process.env.PATH].join(delimiter),
        BERTH_URL: server.url,
        BERTH_SECRET: server.secret,
        BERTH_TOKEN: await server.mint({ exp: Math.floor(Date.now() / 1000) + 30 * 86_400 }),
      };
      for (const [index, { language, code, output }] of examplesOf(page).entries()) {
        const file = join(folder, `${basename(cwd)}-${index}.${{ sh: "sh", js: "mjs", ts: "mts" }[language]}`);
        writeFileSync(file, code);
        const [command, ...args] = language === "sh" ? ["bash", "-eo", "pipefail", file] : [process.execPath, file];
        const running = promisify(execFile)(command, args, { cwd, env, timeout: 100_000 });
        running.child.stdin?.end();
        const { stdout } = await running.catch((error) =>
          expect.fail(`this example failed:\n${code}\n${error.stderr}${error.stdout}`),
        );
        if (output !== undefined) expect(stdout.trim()).toBe(output.trim());
      }
    },
    300_000,
  );
});

it.each([...PAGES, ...globSync("docs/reference/*.md", { cwd: ROOT })])("%s links only to files that exist", (page) => {
  const prose = readFileSync(join(ROOT, page), "utf8").replace(/^```[\s\S]*?^```|`[^`\n]*`/gm, "");
  const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => globSync(join(ROOT, dirname(page), target)).length === 0)).toEqual([]);
});
