import { randomBytes } from "node:crypto";
import { expect, it } from "vitest";
import { api } from "../../support/contract.ts";
import { davOn, freshDav, texts, update } from "./dav.ts";

const MiB = 1024 * 1024;

it("copies a tree with its properties, times, symlinks and holes", async () => {
  const { sdk, carry, status, send } = await freshDav();
  const large = randomBytes(3 * MiB + 5);
  await sdk.writeFile("a/large", large, { parents: true, mode: 0o755, mtime: 1000 });
  await Promise.all(Array.from({ length: 300 }, (_, n) => sdk.writeFile(`a/${n % 7}/${n}`, `${n}`, { parents: true })));
  await Promise.all([sdk.symlink("large", "a/link"), sdk.mkfifo("a/pipe")]);
  await using sparse = await sdk.open("a/sparse", "w");
  await sparse.writeAt(2 ** 34, "end");
  await status("PROPPATCH", "a/large", {}, update("<color>red</color>"));

  expect(await carry("COPY", "a", "b%20%C3%A9")).toBe(201);
  const survey = async (top: string) =>
    (await Array.fromAsync(sdk.walk(top))).map(({ path, type, stats }) => [path, type, stats?.size, stats?.target]);
  expect(await survey("b é")).toEqual(await survey("a"));
  expect(large.equals(await sdk.readFile("b é/large"))).toBe(true);
  expect(await sdk.readFile("b é/5/299", "utf8")).toBe("299");
  expect(await sdk.stat("b é/large")).toMatchObject({ mode: 0o755, mtimeMs: 1000 });
  expect(await new Response(sdk.readStream("b é/sparse", { offset: 2 ** 34 - 1 })).text()).toBe("\0end");
  expect(texts((await send("PROPFIND", "b%20%C3%A9/large")).text, "color")).toEqual(["red"]);
  expect((await sdk.statfs()).usedBytes).toBeLessThan(7 * MiB);
  expect((await sdk.fsck()).problems).toEqual([]);
});

it("copies one version of a file that is being written, and shows none of it early", async () => {
  const { sdk, carry } = await freshDav();
  const size = 16 * MiB;
  await sdk.writeFile("source", Buffer.alloc(size, 255));
  await using file = await sdk.open("source", "r+");
  let status: number | undefined;
  const copying = carry("COPY", "source", "copy").then((answer) => (status = answer));
  for (let round = 0; status === undefined && round < 10_000; round++) {
    const stamp = Uint8Array.of(round % 255);
    await Promise.all([file.writeAt(0, stamp), file.writeAt(size - 1, stamp)]);
    expect([undefined, size]).toContain((await sdk.stat("copy").catch(() => undefined))?.size);
  }
  expect(await copying).toBe(201);
  const copy = await sdk.readFile("copy");
  expect(copy.at(-1)).toBe(copy[0]);
  expect(Buffer.alloc(size - 2, 255).equals(copy.subarray(1, -1))).toBe(true);
  expect((await sdk.fsck()).problems).toEqual([]);
});

it("loses nothing when a copy that would replace something fails", async () => {
  const { sdk, carry } = await freshDav();
  await sdk.writeFile("from/big", randomBytes(100_000), { parents: true });
  await sdk.writeFile("to/precious", "kept", { parents: true });
  const { usedBytes } = await sdk.statfs();
  await sdk.setQuota(usedBytes + 50_000);
  expect([await carry("COPY", "from", "to"), await carry("COPY", "from/big", "to/precious")]).toEqual([507, 507]);
  expect(await sdk.readFile("to/precious", "utf8")).toBe("kept");
  expect((await sdk.readdir()).map(({ name }) => name)).toEqual(["from", "to"]);
  expect((await sdk.statfs()).usedBytes).toBe(usedBytes);
});

it.each(["COPY", "MOVE"] as const)("%s refuses a destination that makes no sense", async (method) => {
  const { sdk, carry, status } = await freshDav();
  await sdk.writeFile("a/b/f", "", { parents: true });
  expect([
    await carry(method, "a", "a/b/c"),
    await carry(method, "a/b", "a"),
    await carry(method, "a/b/f", "a/b/f"),
    await carry(method, "a", ""),
    await carry(method, "a", "no/parent"),
    await carry(method, "missing", "x"),
    await carry(method, "a", "%zz"),
    await status(method, "a"),
    await status(method, "a", { destination: "/v1/volumes/other/files/a" }),
  ]).toEqual([403, 403, 403, 403, 409, 404, 400, 400, 502]);
  expect(await sdk.exists("a/b/f")).toBe(true);
});

it("tells watchers, and stays inside the token's root", async () => {
  const { sdk, resource } = await freshDav();
  await sdk.writeFile("home/a", "1", { parents: true });
  const { carry } = davOn(await resource.derive({ path: "home" }));
  await using watcher = await sdk.watch(".", { recursive: true });
  expect([await carry("COPY", "a", "b"), await carry("MOVE", "b", "c"), await carry("MOVE", "a", "../a")]).toEqual([
    201, 201, 502,
  ]);
  const seen: string[] = [];
  for await (const { event, path } of watcher) {
    if (event !== "changed") seen.push(`${event} ${path}`);
    if (event === "renamed") break;
  }
  expect(seen).toEqual(["added home/b", "renamed home/c"]);
});

it("works through a mount, and copies a linked blob but no attachment", async () => {
  const [{ sdk, send, status, carry, lock, base }, inner, store] = [
    await freshDav(),
    await freshDav(),
    await api.fresh("blobs"),
  ];
  await inner.sdk.writeFile("f", "inner");
  await sdk.mkdir("d");
  await sdk.mount("d/m n", { token: inner.resource.token });
  const listed = await send("PROPFIND", "d/m%20n", { depth: "1" });
  expect(texts(listed.text, "href")).toEqual([`${base}/d/m%20n/`, `${base}/d/m%20n/f`]);
  const token = await lock("d/m%20n/f");
  expect(await inner.status("PUT", "f")).toBe(423);
  expect(await carry("MOVE", "d/m%20n/f", "d/m%20n/g", { if: `<${base}/d/m%20n/f> (${token})` })).toBe(201);

  await sdk.writeFile("d/sealed", "a blob");
  await sdk.seal("d/sealed", { token: store.token });
  expect([await carry("COPY", "d/m%20n/g", "g"), await carry("MOVE", "d/sealed", "d/m%20n/x")]).toEqual([502, 502]);
  const copied = await send("COPY", "d", { destination: `${base}/e` });
  expect([copied.status, ...texts(copied.text, "href")]).toEqual([207, `${base}/d/m%20n`]);
  expect((await sdk.readdir("e")).map(({ name }) => name)).toEqual(["sealed"]);
  expect(await sdk.readFile("e/sealed", "utf8")).toBe("a blob");
  expect([await status("PUT", "e/sealed"), await carry("MOVE", "e", "d")]).toEqual([204, 409]);
  expect((await sdk.fsck()).problems).toEqual([]);
});
