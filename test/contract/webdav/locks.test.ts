import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { expect, it } from "vitest";
import { davOn, freshDav, lockinfo, propfind, texts } from "./dav.ts";

const SELF = { depth: "0" };

it("and advisory locks see each other, at any depth", async () => {
  const { sdk, send, status, lock } = await freshDav();
  await sdk.writeFile("d/e/f", "", { parents: true });
  const held = await sdk.lock("d/e/f", { offset: 5, length: 1 });
  for (const path of ["d/e/f", "d"]) expect(await status("LOCK", path, {}, lockinfo("shared"))).toBe(423);
  const { text } = await send("PROPFIND", "d/e/f", SELF, propfind("<D:lockdiscovery/>"));
  expect([texts(text, "exclusive"), texts(text, "locktoken")]).toEqual([[""], []]);
  expect(await status("PUT", "d/e/f", {}, "advisory locks stop no write")).toBe(204);
  await held.release();

  const token = await lock("d");
  await expect(sdk.lock("d/e/f", { wait: false, shared: true })).rejects.toThrow("WebDAV client");
  const waiting = sdk.lock("d/e/f");
  await expect
    .poll(() => Array.fromAsync(sdk.locks()))
    .toMatchObject([{ path: "d", owner: "token" }, { waiting: true }]);
  expect(await status("UNLOCK", "d/e/f", { "lock-token": token })).toBe(204);
  await (await waiting).release();
});

it("guards a tree against every change, and survives a restart", async () => {
  const { sdk, status, carry, lock, resource } = await freshDav();
  await Promise.all([sdk.writeFile("top/d/f", "old", { parents: true }), sdk.writeFile("outside", "")]);
  const token = await lock("top/d");
  await resource.evict("close");
  const changes = async (headers: Record<string, string>) => [
    await status("PUT", "top/d/f", headers, "new"),
    await status("PUT", "top/d/a/b?parents", headers, ""),
    await status("MKCOL", "top/d/sub", headers),
    await carry("COPY", "outside", "top/d/f", headers),
    await carry("MOVE", "outside", "top/d/g", headers),
    await carry("MOVE", "top/d/f", "f", headers),
    await status("DELETE", "top", headers),
  ];
  expect(await changes({})).toEqual(Array(7).fill(423));
  expect(await sdk.readFile("top/d/f", "utf8")).toBe("old");
  expect(await changes({ if: `<${resource.url}/files/top/d/> (${token})` })).toEqual([
    204, 201, 201, 204, 201, 201, 204,
  ]);
  expect(await Array.fromAsync(sdk.locks())).toEqual([]);
});

it("at depth 0 guards a directory's names, but not its files' content", async () => {
  const { sdk, status, lock } = await freshDav();
  await sdk.writeFile("d/f", "", { parents: true });
  await lock("d", SELF);
  expect([await status("PUT", "d/f"), await status("PUT", "d/g"), await status("DELETE", "d/f")]).toEqual([
    204, 423, 423,
  ]);
});

it("makes an empty file of a name that does not exist yet", async () => {
  const { sdk, status } = await freshDav();
  expect(await status("LOCK", "new", {}, lockinfo())).toBe(201);
  expect((await sdk.stat("new")).size).toBe(0);
  expect(await status("LOCK", "no/parent", {}, lockinfo())).toBe(409);
  expect(await status("LOCK", "other", {}, lockinfo("shared", "x".repeat(VOLUME_LIMITS.webdavOwnerBytes)))).toBe(400);
  expect(await sdk.exists("other")).toBe(false);
});

it("stays with a name that a file is moved over, and does not follow one that is moved away", async () => {
  const { sdk, status, carry, lock, base } = await freshDav();
  const condition = { if: `<${base}/doc> (${await lock("doc")})` };
  await sdk.writeFile("doc.tmp", "saved");
  expect(await carry("MOVE", "doc.tmp", "doc", condition)).toBe(204);
  expect(await status("PUT", "doc")).toBe(423);
  expect(await carry("MOVE", "doc", "away", condition)).toBe(201);
  expect(await status("PUT", "away")).toBe(204);
});

it("stops an upload that began before it", async () => {
  const { sdk, resource, lock } = await freshDav();
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  const upload = resource.fetch("/files/f", { method: "PUT", body: readable, duplex: "half" });
  await writer.write(Buffer.alloc(3_000_000, 1));
  await expect.poll(async () => (await sdk.statfs()).usedBytes).toBeGreaterThan(2_000_000);
  await lock("f");
  await writer.close();
  expect((await upload).status).toBe(423);
  expect((await sdk.stat("f")).size).toBe(0);
});

it("has a bounded life, which a refresh sets anew", async () => {
  const { sdk, send, status } = await freshDav();
  const { text, headers } = await send("LOCK", "f", { timeout: "Infinite, Second-5" }, lockinfo());
  expect(Number(texts(text, "timeout")[0]?.slice(7))).toBeCloseTo(VOLUME_LIMITS.webdavLockSeconds, -2);
  const condition = { if: `(${headers.get("lock-token")})`, timeout: "Second-1" };
  expect(await status("LOCK", "f", condition)).toBe(200);
  await (await sdk.lock("f")).release();
  expect([await status("PUT", "f"), await status("LOCK", "f", condition)]).toEqual([204, 412]);
});

it("belongs to the `sub` that took it", async () => {
  const admin = await freshDav();
  const as = async (sub: string) => davOn(await admin.resource.as({ rights: ["r", "w"], sub }));
  const [ann, bob] = [await as("ann"), await as("bob")];
  const token = await ann.lock("f");
  expect(texts((await bob.send("PROPFIND", "f", SELF)).text, "locktoken")).toEqual([]);
  expect(await bob.status("PUT", "f", { if: `(${token})` })).toBe(423);
  expect(await bob.status("UNLOCK", "f", { "lock-token": token })).toBe(403);
  expect(await ann.status("PUT", "f", { if: `(${token})` })).toBe(204);
  expect(await admin.status("UNLOCK", "f", { "lock-token": token })).toBe(204);
});

it("is not for whoever merely derives a token in the holder's name, or has no name as the holder has none", async () => {
  const admin = await freshDav();
  const mint = (sub?: string) => admin.resource.as({ rights: ["r", "w"], sub });
  const [ann, bob, nobody] = [await mint("ann"), await mint("bob"), await mint()];
  const issued = () => admin.resource.derive({ rights: ["r", "w"], sub: "ann" });
  const impostors = [await bob.derive({ sub: "ann" }), await nobody.derive({ sub: "ann" }), nobody];
  const nameless = await mint();
  const holders = [
    [ann, await mint("ann")],
    [await issued(), await issued()],
    [nameless, nameless],
  ];
  for (const [taker, renewed] of holders) {
    const token = await davOn(taker).lock("f");
    for (const { send, status } of impostors.map(davOn)) {
      expect(texts((await send("PROPFIND", "f", SELF)).text, "locktoken")).toEqual([]);
      expect(await status("PUT", "f", { if: `(${token})` })).toBe(423);
      expect(await status("UNLOCK", "f", { "lock-token": token })).toBe(403);
    }
    expect(await davOn(renewed).status("UNLOCK", "f", { "lock-token": token })).toBe(204);
  }
});

it("evaluates the If header on every method", async () => {
  const { sdk, status, base } = await freshDav();
  const [{ etag }] = await Promise.all([sdk.writeFile("a", "1"), sdk.writeFile("b", "2")]);
  expect(await status("GET", "a", { if: '(["0-0"])' })).toBe(412);
  expect(await status("DELETE", "b", { if: `<${base}/a> (Not ["${etag}"])` })).toBe(412);
  expect(await status("DELETE", "b", { if: "(<unclosed" })).toBe(400);
  expect(await status("DELETE", "b", { if: `<${base}/a> (["0-0"]) (["${etag}"])` })).toBe(204);
});

it("is out of reach of an admin of only a part of what it covers", async () => {
  const owner = await freshDav();
  await owner.sdk.mkdir("top/part", { recursive: true });
  const token = await owner.lock("top");
  const part = davOn(await owner.resource.as({ path: "top/part", sub: "other" }));
  expect(texts((await part.send("PROPFIND", "", SELF)).text, "locktoken")).toEqual([]);
  expect(await part.status("UNLOCK", "", { "lock-token": token })).toBe(403);
});
