// The packed tarball, installed by plain npm in an empty folder. With TEST_INSTALL_FROM=git, the last commit by
// `git+file://` instead, which takes minutes. It all runs on the machine's own Node, not on the checkout's.
import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { ROOT } from "@berth/infra/layout";
import { SDK_ENTRIES } from "@berth/infra/package/entries";
import { findWorkers } from "@berth/infra/workers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { CLEAN_ENV, COMPILE_CACHE, DevServer, temporaryFolder } from "./dev-server.ts";

const INSTALL_MS = 600_000;
const folder = temporaryFolder();
const app = join(folder.path, "app");
const BERTH = join(app, "node_modules/.bin/berth");
const outerPath = process.env.PATH.split(delimiter).filter((entry) => !entry.includes("node_modules"));
const env = {
  ...CLEAN_ENV,
  ...Object.fromEntries(["NODE", "NODE_PATH", "npm_config_user_agent"].map((name) => [name, undefined])),
  ...COMPILE_CACHE,
  PATH: outerPath.join(delimiter),
  XDG_CACHE_HOME: join(folder.path, "cache"),
};

async function run(command, args, { cwd = app, ...more } = {}) {
  const done = promisify(execFile)(command, args, { cwd, env: { ...env, ...more }, maxBuffer: 1 << 26 });
  done.child.stdin.end();
  return (await done.catch((error) => Promise.reject(new Error(error.message + error.stdout)))).stdout;
}

async function packed() {
  await run("npm", ["pack", "--pack-destination", folder.path], {
    cwd: ROOT,
    XDG_CACHE_HOME: CLEAN_ENV.XDG_CACHE_HOME,
  });
  return join(
    folder.path,
    readdirSync(folder.path).find((name) => name.endsWith(".tgz")),
  );
}

function treeOf(root) {
  const entries = readdirSync(root, { recursive: true, withFileTypes: true });
  const described = entries.map((entry) => {
    const path = join(entry.parentPath, entry.name);
    return [path.slice(root.length), entry.isFile() ? readFileSync(path, "base64") : null];
  });
  return Object.fromEntries(described);
}

beforeAll(async () => {
  const source = process.env.TEST_INSTALL_FROM === "git" ? `git+${pathToFileURL(ROOT)}` : await packed();
  mkdirSync(app);
  writeFileSync(join(app, "package.json"), '{ "type": "module" }');
  await run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", source]);
}, INSTALL_MS);
afterAll(() => folder[Symbol.dispose]());

describe("the installed package", { timeout: INSTALL_MS }, () => {
  it.each([
    ["workerd", [], []],
    ["Deno", ["--deno"], [join(ROOT, "node_modules/deno")]],
  ])(
    "serves on %s, copies a tree there and back, and gives the SDK",
    { timeout: INSTALL_MS },
    async (host, flags, path) => {
      const PATH = [...outerPath, ...path].join(delimiter);
      await using dev = new DevServer({
        cwd: app,
        command: [BERTH, "dev", "--port", "0", ...flags],
        env: { ...env, PATH },
      });
      const api = await dev.ready();
      const { services } = await (await fetch(`${api.url}/health`)).json();
      expect(["gateway", ...Object.keys(services).sort()]).toEqual(findWorkers().map((worker) => worker.app));

      const [sent, back] = [join(app, `sent-${host}`), join(app, `back-${host}`)];
      mkdirSync(join(sent, "naïve dir/empty"), { recursive: true });
      writeFileSync(join(sent, "naïve dir/a b.txt"), "text");
      writeFileSync(join(sent, "large.bin"), randomBytes(1_500_000));
      await run(BERTH, ["cp", "-r", sent, "demo:tree"]);
      await run(BERTH, ["cp", "-r", "demo:tree", back]);
      expect(treeOf(back)).toEqual(treeOf(sent));

      // This needs the native module, which is not bundled.
      await run(BERTH, ["term", "share", "demo", "--", "sh", "-c", `tty > tty-${host}`]);
      expect(readFileSync(join(app, `tty-${host}`), "utf8")).toMatch(/^\/dev\//);

      const script = `
      import { connect } from "berth";
      import { Berth } from "berth/effect";
      import { Effect } from "effect";
      const options = ${JSON.stringify({ url: api.url, token: await api.mint() })};
      const path = "tree/naïve dir/a b.txt";
      console.log(await connect(options).volume("demo").readFile(path, "utf8"));
      const read = Effect.flatMap(Berth.use((berth) => berth.volume("demo")), (volume) => volume.readFile(path, "utf8"));
      console.log(await Effect.runPromise(read.pipe(Effect.scoped, Effect.provide(Berth.layer(options)))));`;
      expect(await run("node", ["--input-type=module", "--eval", script])).toBe("text\ntext\n");
    },
  );

  it("loads every entry point that needs no optional peer", async () => {
    const entries = Object.keys(SDK_ENTRIES).filter((entry) => entry !== "berth/just-bash");
    const script = `for (const entry of ${JSON.stringify(entries)}) console.log(Object.keys(await import(entry)).length > 0)`;
    expect(await run("node", ["--input-type=module", "--eval", script])).toBe("true\n".repeat(entries.length));
  });

  it("exports every top-level module of the SDK that is not part of its main entry", () => {
    const source = join(ROOT, "packages/client/src");
    const modules = readdirSync(source).filter((name) => /^(?!(berth|capabilities|error)\.)[^.]+\.ts$/.test(name));
    expect(Object.values(SDK_ENTRIES).sort()).toEqual(modules.map((name) => join(source, name)).sort());
  });

  it("type-checks, with its own declarations checked too and no types of Node's", async () => {
    copyFileSync(join(import.meta.dirname, "consumer.ts.txt"), join(app, "main.ts"));
    const compilerOptions = { strict: true, module: "nodenext", types: [], skipLibCheck: false, noEmit: true };
    writeFileSync(join(app, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["main.ts"] }));
    expect(await run(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc")])).toBe("");
  });

  it("bundles its Workers for a deploy", async () => {
    const { steps } = JSON.parse(await run(BERTH, ["deploy", "--dry-run", "--only", "gateway", "--json"]));
    expect(steps).toMatchObject([{ name: "berth-gateway", public: true }]);
  });
});
