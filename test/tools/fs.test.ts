import * as nodeFs from "node:fs/promises";
import { join } from "node:path";
import { createFs } from "@berth/client/fs";
import { build } from "esbuild";
import { describe, expect, it } from "vitest";
import { launchBrowser, noBrowser } from "../support/browser.ts";
import { ON_EACH_PATH, PATHS, populate, STEPS } from "./fs-steps.ts";
import { scratch, useServer } from "./server.ts";

const fresh = useServer();
type Fs = typeof nodeFs;

/** What can be compared of a result. A directory's size and links depend on the filesystem. */
function plain(value: unknown, root: string): unknown {
  const replace = (_: string, item: { isFile?(): boolean; mode: number; size: number; nlink: number }) => {
    if (typeof item === "bigint") return String(item);
    if (!item?.isFile) return item;
    return { mode: item.mode.toString(8), ...(item.isFile() && { size: item.size, nlink: item.nlink }) };
  };
  return JSON.stringify(value ?? null, replace).replaceAll(root, "");
}

async function outcome(run: Promise<unknown>, root: string): Promise<unknown> {
  const shape = ({ code, errno, syscall, path, dest }: Record<string, unknown>) =>
    // Node finds that it cannot read a directory only after it has opened it.
    code === "EISDIR" && (syscall === "read" || syscall === "open") ? { code } : { code, errno, syscall, path, dest };
  return plain(await run.catch(shape), root);
}

async function contents(fs: Fs, path: string): Promise<unknown> {
  const stats = await fs.lstat(path);
  if (stats.isSymbolicLink()) return fs.readlink(path);
  if (stats.isFile()) return [stats, await fs.readFile(path, "latin1")];
  const names = (await fs.readdir(path)).sort();
  return [stats, await Promise.all(names.map(async (name) => [name, await contents(fs, `${path}/${name}`)]))];
}

/** Runs `use` on Node's filesystem and on a volume, under the same absolute path. */
async function onBoth(use: (fs: Fs, root: string) => Promise<unknown>): Promise<void> {
  const root = scratch();
  const umask = process.umask(0o022);
  const expected = await use(nodeFs, root).finally(() => process.umask(umask));
  expect(await use(createFs((await fresh()).volume) as unknown as Fs, root)).toEqual(expected);
}

describe.skipIf(process.platform !== "linux")("does as node:fs/promises does on Linux", () => {
  it.each(Object.entries(ON_EACH_PATH))("%s", (_, call) =>
    onBoth(async (fs, root) => {
      const results = PATHS.map(async (path, index) => {
        const at = (name: string) => `${root}/${index}/${name}`;
        await populate(fs, at);
        const before = plain(await contents(fs, at("")), root);
        const result = await outcome(call(fs, at(path), at), at(""));
        const after = plain(await contents(fs, at("")), root);
        return [path.slice(0, 20), after === before ? result : `${result} ${after}`];
      });
      return Object.fromEntries(await Promise.all(results));
    }),
  );

  it("with handles, encodings, times and trees", () =>
    onBoth(async (fs, root) => {
      const at = (name: string) => `${root}/top/${name}`;
      await populate(fs, at);
      const results = [];
      for (const step of STEPS) results.push(await outcome(step(fs, at), root));
      return [...results, plain(await contents(fs, at("")), root)];
    }));
});

it("words an error as Node does, and adds the server's cause", async () => {
  const { volume, resource } = await fresh();
  await expect(createFs(volume).rename("/a", "/b")).rejects.toThrow(
    "ENOENT: no such file or directory, rename '/a' -> '/b'",
  );
  await using berth = (await resource.as({ rights: ["r"] })).sdk();
  const fs = createFs(berth.volume());
  await expect(fs.writeFile("f", "")).rejects.toThrow(/^EACCES: permission denied, open 'f' \(.*WRITE_BYTES/);
  await expect(fs.access("/", fs.constants.W_OK)).rejects.toMatchObject({ code: "EACCES", errno: -13 });
});

it("watches until it is aborted", async () => {
  const { volume } = await fresh();
  const fs = createFs(volume);
  await fs.mkdir("d");
  const stop = new AbortController();
  const changes = fs.watch("/", { recursive: true, signal: stop.signal });
  const first = changes.next();
  await fs.mkdir("d/a");
  expect((await first).value).toEqual({ eventType: "rename", filename: "d/a" });
  await fs.rename("d/a", "d/b");
  await fs.chmod("d/b", 0o700);
  for (const [eventType, filename] of [
    ["rename", "d/a"],
    ["rename", "d/b"],
    ["change", "d/b"],
  ])
    expect((await changes.next()).value).toEqual({ eventType, filename });
  const last = changes.next();
  stop.abort();
  await expect(last).rejects.toMatchObject({ name: "AbortError" });
});

it.skipIf(noBrowser)("runs in a browser", async () => {
  const { resource, volume } = await fresh();
  const contents = `
    import { connect } from "@berth/client";
    import { createFs } from "@berth/client/fs";
    globalThis.run = async (options) => {
      const fs = createFs(connect(options).volume());
      await fs.writeFile("/a", "c3a9", "hex");
      const file = await fs.open("/a");
      return [await file.readFile("utf8"), [...(await fs.readFile("/a"))], await fs.stat("/b").catch((e) => e.code)];
    };`;
  const bundle = await build({
    stdin: { contents, resolveDir: join(import.meta.dirname, "..") },
    bundle: true,
    write: false,
  });
  await using browser = await launchBrowser();
  const page = await browser.newPage();
  await page.goto(`${resource.api.url}/health`);
  await page.evaluate(bundle.outputFiles[0]?.text ?? "");
  const options = JSON.stringify({ url: resource.api.url, token: resource.token });
  expect(await page.evaluate(`run(${options})`)).toEqual(["é", [0xc3, 0xa9], "ENOENT"]);
  expect(await volume.readFile("a", "utf8")).toBe("é");
});
