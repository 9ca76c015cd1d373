import { execFile, execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { connect, createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { BUNDLED_BERTH } from "../support/cli.ts";
import { FaultyLink } from "../support/proxy.ts";
import { until } from "../support/wait.ts";
import { localPaths, remotePaths, snapshot, useServer, workspace } from "./workspace.ts";

const server = useServer();
const MiB = 2 ** 20;

const summaryOf = ({ code, stdout, stderr }) => {
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return JSON.parse(stdout);
};

/** Root ignores modes, so for root the command runs without the capabilities to do so. */
function runBoundByModes(args, { folder, env }) {
  const drop = process.getuid() === 0 ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : [];
  const [command, ...rest] = [...drop, ...BUNDLED_BERTH, ...args];
  return new Promise((resolve) => {
    execFile(command, rest, { cwd: folder, env: { PATH: process.env.PATH, ...env } }, (error, _, stderr) =>
      resolve({ code: error?.code ?? 0, stderr }),
    );
  });
}

/** A relay that passes only the first `limit` bytes of what the server sends on each connection. */
async function stallingRelay(url, limit) {
  const relay = createServer((client) => {
    const upstream = connect(Number(new URL(url).port), "127.0.0.1");
    client.on("error", () => {}).on("close", () => upstream.destroy());
    client.pipe(upstream).on("error", () => client.destroy());
    upstream.on("data", (chunk) => (upstream.bytesRead > limit ? upstream.pause() : client.write(chunk)));
  }).listen(0, "127.0.0.1");
  await once(relay, "listening");
  onTestFinished(() => void relay.close());
  return `http://127.0.0.1:${relay.address().port}`;
}

test("awkward names, modes, times, symlinks and empty directories survive up, across and down", async () => {
  const { run, write, at, volume, name } = await workspace(server());
  const names = [
    "a b",
    "%41",
    "#?",
    "😀",
    "\u00e9",
    "e\u0301",
    "Case",
    "case",
    "-rf",
    "a:b",
    "line\nbreak",
    "b\\s",
    "...",
  ];
  write(Object.fromEntries(names.map((each) => [`src/${each}/${each}`, each])));
  write({ [`src/${"n".repeat(255)}`]: "", "src/empty/": "", "src/run": "#!", "src/parts": randomBytes(9 * MiB) });
  fs.chmodSync(at("src/run"), 0o750);
  fs.utimesSync(at("src/run"), 1, 1_000_000_000);
  fs.symlinkSync("../nowhere", at("src/dangling"));
  fs.symlinkSync(Buffer.from([0xff, 0x2f, 0xfe]), at("src/odd"));
  fs.symlinkSync(".", at("src/loop"));

  expect(summaryOf(await run("cp -r --json src v:deep/src"))).toMatchObject({ files: 16, symlinks: 3 });
  expect((await volume.stat("deep/src/parts")).mtimeNs).toBe(fs.statSync(at("src/parts"), { bigint: true }).mtimeNs);
  summaryOf(await run(`cp -r --json v:deep/src ${name}-2:`));
  summaryOf(await run(`cp -r --json ${name}-2: back`));
  expect(snapshot(at("back"))).toEqual(snapshot(at("src")));
  expect(summaryOf(await run("cp -r --json back v:deep/src"))).toMatchObject({ files: 0, updated: 0, unchanged: 19 });
});

test("a second run sends only what changed, and types may change but no full directory is lost", async () => {
  const { run, write, at, volume } = await workspace(server());
  write({ "src/same": "1", "src/edit": "1", "src/mode": "1", "src/file": "1", "src/empty/": "", "src/full/keep": "1" });
  fs.symlinkSync("same", at("src/link"));
  await run("cp -r src v:src");
  for (const each of ["file", "empty", "full", "link"]) fs.rmSync(at(`src/${each}`), { recursive: true });
  write({ "src/edit": "2", "src/file/inner": "2", "src/empty": "2", "src/full": "2", "src/link": "2" });
  fs.chmodSync(at("src/mode"), 0o600);

  const { code, stdout, stderr } = await run("cp -r --json src v:src");
  expect(code).toBe(1);
  expect(JSON.parse(stderr).error.message).toMatch(/"src\/full": it is a file, but the directory .* is not empty/);
  expect(JSON.parse(stdout)).toMatchObject({ files: 4, updated: 1, unchanged: 1, failed: 1 });
  const paths = ["edit", "empty", "file/inner", "link", "same", "full/keep"];
  expect(await Promise.all(paths.map((path) => volume.readFile(`src/${path}`, "utf8")))).toEqual([..."222211"]);
  expect((await volume.stat("src/mode")).mode).toBe(0o600);
});

test("files and streams go where cp would put them", async () => {
  const { run, write, volume, at } = await workspace(server());
  write({ a: "A", "dir/a": "other", "dir/b": "B" });
  const several = await run("cp a missing dir dir/b dir/a v:new");
  expect(several.code).toBe(1);
  expect(several.stderr).toMatch(/"missing": no such.*\n.*"dir": it is a directory; use -r\n.*the same name\n$/);
  await run("cp - v:piped/in", { input: "from a pipe" });
  expect(await remotePaths(volume)).toEqual(["new", "new/a", "new/b", "piped", "piped/in"]);
  expect(await run("cp v:piped/in -")).toEqual({ code: 0, stdout: "from a pipe", stderr: "" });
  await run("cp v:new/a .//dir");
  expect(fs.readFileSync(at("dir/a"), "utf8")).toBe("A");

  execFileSync("mkfifo", [at("fifo")]);
  const [content] = await Promise.all([fs.promises.readFile(at("fifo"), "utf8"), run("cp v:new/b fifo")]);
  expect([content, fs.statSync(at("fifo")).isFIFO()]).toEqual(["B", true]);
});

test("what cannot be copied is named, and the rest is copied", async () => {
  const space = await workspace(server());
  const { write, at, volume, name } = space;
  write({ "src/good": "1", "src/secret": "1", "src/closed/x": "1", "src/.berth/secret": "key" });
  fs.writeFileSync(Buffer.concat([Buffer.from(at("src/caf")), Buffer.from([0xe9])]), "latin-1");
  execFileSync("mkfifo", [at("src/fifo")]);
  for (const each of ["secret", "closed"]) fs.chmodSync(at(`src/${each}`), 0);

  const env = { ...space.env, BERTH_STATE_DIR: at("src/.berth") };
  const { code, stderr } = await runBoundByModes(["cp", "-r", "src", `${name}:`], { ...space, env });
  fs.chmodSync(at("src/closed"), 0o700);
  expect(code).toBe(1);
  expect(stderr.trim().split("\n").sort()).toEqual([
    'berth: "src/caf%E9": its name is not valid UTF-8',
    'berth: "src/closed": permission denied',
    'berth: "src/secret": permission denied',
    `berth: skipped "src/.berth": it is the local server's state`,
    'berth: skipped "src/fifo": it is a FIFO',
  ]);
  expect(await remotePaths(volume)).toEqual(["good"]);
});

test("read-only directories are filled, updated and emptied", async () => {
  const space = await workspace(server());
  const { at, volume, name } = space;
  for (const path of ["ro", "ro/inner"]) await volume.mkdir(path, { mode: 0o555 });
  await volume.writeFile("ro/inner/old", "1", { mode: 0o444 });
  await volume.writeFile("ro/file", "1", { mode: 0o444 });
  expect(await runBoundByModes(["cp", "-r", `${name}:ro`, "ro"], space)).toEqual({ code: 0, stderr: "" });
  await volume.rm("ro/inner", { recursive: true });
  await volume.writeFile("ro/file", "22");
  expect(await runBoundByModes(["sync", "--delete", `${name}:ro`, "ro"], space)).toEqual({ code: 0, stderr: "" });
  expect([localPaths(at("ro")), fs.readFileSync(at("ro/file"), "utf8")]).toEqual([["file"], "22"]);
  expect(fs.statSync(at("ro")).mode & 0o7777).toBe(0o555);
});

test("a download stays inside its destination, and makes no set-id program", async () => {
  const { run, write, at, volume } = await workspace(server());
  write({ "outside/victim": "safe", "out/": "" });
  fs.symlinkSync("../outside/victim", at("out/file"));
  fs.linkSync(at("outside/victim"), at("out/hard"));
  await volume.symlink(at("outside"), "dir");
  await volume.writeFile("..\\..\\outside", "1");
  const before = snapshot(at("outside"));
  await run("cp -r v: out");
  expect(fs.readlinkSync(at("out/dir"))).toBe(at("outside"));

  await volume.rm("dir");
  for (const path of ["dir/victim", "file", "hard"])
    await volume.writeFile(path, "new", { parents: true, mode: 0o6777 });
  summaryOf(await run("cp -r --json v: out"));
  expect(snapshot(at("outside"))).toEqual(before);
  expect(["dir/victim", "file", "hard"].map((path) => fs.lstatSync(at(`out/${path}`)).mode)).toEqual(
    Array(3).fill(0o100777),
  );
});

test("a download that is cut off leaves the old file, and its remains are cleared", async () => {
  const { run, start, write, at, volume } = await workspace(server());
  write({ "out/big": "old" });
  const content = randomBytes(4 * MiB);
  await volume.writeFile("big", content);
  const env = { BERTH_URL: await stallingRelay(server().url, MiB) };
  for (const [signal, left] of [
    ["SIGINT", 1],
    ["SIGKILL", 2],
  ]) {
    const { child, done } = start("cp -r v: out", { env });
    await until("bytes have arrived", () =>
      localPaths(at("out")).some((name) => fs.statSync(at(`out/${name}`)).size > 3),
    );
    child.kill(signal);
    await done;
    expect([child.signalCode, fs.readFileSync(at("out/big"), "utf8")]).toEqual([signal, "old"]);
    expect(localPaths(at("out"))).toHaveLength(left);
  }
  await run("cp -r v: out");
  expect(localPaths(at("out"))).toEqual(["big"]);
  expect(fs.readFileSync(at("out/big")).equals(content)).toBe(true);
});

test("a file that changes while it is sent arrives as one version", async () => {
  const { start, write, at, volume } = await workspace(server());
  write({ big: Buffer.alloc(40 * MiB, 1) });
  await using link = await FaultyLink.to(server().url);
  link.cutAfterBytes = MiB;
  const cut = link.cut.bind(link);
  link.cut = () => {
    // The first part is on its way, and the last cannot have been read yet.
    if (link.cuts === 0) fs.writeFileSync(at("big"), Buffer.alloc(40 * MiB, 2).subarray(0, 33 * MiB));
    cut();
  };
  expect((await start("cp big v:", { env: { BERTH_URL: link.url } }).done).code).toBe(0);
  expect(Buffer.alloc(33 * MiB, 2).equals(await volume.readFile("big"))).toBe(true);
});

test("a sparse file's holes are neither sent nor written", async () => {
  const { run, write, at } = await workspace(server());
  write({ "src/sparse": "head" });
  fs.truncateSync(at("src/sparse"), 48 * MiB);
  await using link = await FaultyLink.to(server().url);
  link.cutAfterBytes = 16 * MiB;
  await run("cp -r src v:", { env: { BERTH_URL: link.url } });
  expect(link.cuts).toBe(0);
  await run("cp -r v: back");
  expect(snapshot(at("back"))).toEqual(snapshot(at("src")));
  expect(fs.statSync(at("back/sparse")).blocks * 512).toBeLessThan(MiB);
});

test("a copy into itself, with too few rights or into a full volume stops with one line", async () => {
  const { run, write, volume, resource } = await workspace(server());
  await volume.mkdir("a");
  await volume.symlink("a", "alias");
  write(Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`src/${index}`, randomBytes(50_000)])));
  const refusal = (pattern) => ({ code: 1, stdout: "", stderr: expect.stringMatching(`^berth: .*${pattern}.*\n$`) });
  expect(await run("cp -r v:a v:alias/b")).toEqual(refusal("into itself"));
  const env = { BERTH_TOKEN: (await resource.as({ rights: ["r"] })).token };
  expect(await run("cp -r src v:", { env })).toEqual(refusal("needs WRITE_BYTES"));
  await volume.root.call("SetQuota", { bytes: 100_000 });
  expect(await run("cp -r src v:")).toEqual(refusal("NO_SPACE"));
});

test("paths are relative to a token's folder, and a token that cannot look can still upload", async () => {
  const { run, write, volume, resource } = await workspace(server());
  await volume.mkdir("inbox");
  write({ "src/sub/a": "1" });
  const { token } = await resource.derive({ path: "inbox", rights: ["WRITE_BYTES", "MODIFY_DIRECTORY", "TRAVERSE"] });
  for (const content of ["1", "2"]) {
    write({ "src/sub/a": content });
    summaryOf(await run("cp -r --json src v:/x/", { env: { BERTH_TOKEN: token } }));
    expect(await volume.readFile("inbox/x/sub/a", "utf8")).toBe(content);
  }
});

test("a token for one file copies that file down and up, and lists it", async () => {
  const { run, write, at, volume, resource } = await workspace(server());
  await volume.writeFile("a", "old");
  const env = { BERTH_TOKEN: (await resource.derive({ path: "a" })).token };
  write({ up: "newer" });
  summaryOf(await run("cp --json v: down", { env }));
  summaryOf(await run("cp --json up v:", { env }));
  expect([fs.readFileSync(at("down"), "utf8"), await volume.readFile("a", "utf8")]).toEqual(["old", "newer"]);
  expect(await run("ls -l v:", { env })).toMatchObject({ code: 0, stdout: expect.stringMatching(/^-\S+ +5 .* \.\n$/) });
});
