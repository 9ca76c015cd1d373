import { randomBytes } from "node:crypto";
import { merkleRoot } from "@berth/client";
import { describe, expect, it } from "vitest";
import { api, calls, outcomes } from "../../support/contract.ts";

const [KiB, MiB] = [1 << 10, 1 << 20];
const same = (a, b) => Buffer.from(a).equals(b);

async function linked(size) {
  const [outer, blobs] = [await api.fresh("volume"), await api.fresh("blobs")];
  const [volume, store, content] = [outer.sdk().volume(), blobs.sdk().blobs(), randomBytes(size)];
  const { root } = await store.put(content);
  await volume.linkBlob("blob", { token: (await blobs.as({ rights: ["r"] })).token, root });
  const close = () => Promise.all([volume.close(), store.close()]);
  return { outer, blobs, volume, store, content, root, [Symbol.asyncDispose]: close };
}

const deletes = (store, root) =>
  expect.poll(() => store.delete(root).then(() => "deleted", String), { timeout: 20_000 }).toBe("deleted");

describe("a linked blob", () => {
  it("is a Vmofile to io1, and Memory to io2", async () => {
    await using w = await linked(100);
    const options = { protocols: ["MEMORY"], rights: ["READ_BYTES"], flags: ["GET_CONNECTION_INFO"] };
    const answer = await w.outer.rpc({
      calls: calls(
        [0, "DeprecatedOpen", { path: "blob", flags: ["RIGHT_READABLE", "DESCRIBE"] }, 1],
        [0, "Io2Open", { path: "blob", options }, 2],
        [2, "ReadAt", { offset: 0, count: 100 }],
      ),
    });
    expect(outcomes(answer)).toEqual([{}, {}, { data: w.content.toString("base64") }]);
    expect(answer.events.map(({ args: { info } }) => info.representation ?? info)).toEqual([
      { vmofile: { offset: 0, length: 100 } },
      { memory: { size: 100 } },
    ]);
  });

  it.each([0, 100, 2 * MiB + 3])("of %i bytes costs no copy and reads in every way", async (size) => {
    await using w = await linked(size);
    const { volume, content } = w;
    expect(await volume.stat("blob")).toMatchObject({
      type: "file",
      size,
      attached: { res: w.blobs.res, root: w.root },
    });
    expect((await volume.root.call("QueryFilesystem")).info.usedBytes).toBeLessThan(2 * KiB);
    await using file = await volume.open("blob");
    const from = size >> 2;
    const ways = {
      readFile: async () => [await volume.readFile("blob"), content],
      read: async () => [Buffer.concat([await file.read(50), await file.read(20_000)]), content.subarray(0, 20_050)],
      readAt: async () => [
        await file.readAt(from - (from && 9), 30_000),
        content.subarray(from - (from && 9)).subarray(0, 30_000),
      ],
      stream: async () => [await new Response(file.stream({ offset: from })).bytes(), content.subarray(from)],
      range: async () => {
        const response = await w.outer.fetch("/files/blob", { headers: size ? { range: `bytes=${from}-` } : {} });
        return [await response.bytes(), content.subarray(from)];
      },
    };
    for (const [way, read] of Object.entries(ways)) {
      await w.outer.evict();
      expect(same(...(await read())), way).toBe(true);
    }
    expect(await volume.fsck()).toMatchObject({ problems: [] });
  });

  it("is read-only, and opens nothing else of its store", async () => {
    await using w = await linked(100);
    await expect(w.volume.writeFile("blob", "x")).rejects.toThrow(/read-only/);
    await expect(w.volume.open("blob", "r+")).rejects.toThrow(/read-only/);
    expect((await w.outer.fetch("/files/blob", { method: "PUT", body: "x" })).status).toBe(403);
    const alone = await w.outer.derive({ path: "blob" });
    const asked = calls(
      [0, "Resize", { length: 0 }],
      [0, "GetBackingMemory", { flags: ["READ", "PRIVATE_CLONE"] }, 1],
      [1, "ReadAt", { offset: 0, count: 200 }],
    );
    expect(outcomes(await alone.rpc({ calls: asked }))).toEqual([
      "ACCESS_DENIED",
      { size: 100 },
      { data: w.content.toString("base64") },
    ]);
    expect(outcomes(await w.outer.rpc({ calls: calls([0, "Traverse", { path: "blob" }]) }))).toEqual(["NOT_FOUND"]);
  });

  it("needs a token that can read that blob", async () => {
    await using w = await linked(100);
    const other = (await w.store.put("other")).root;
    for (const { token } of [
      await w.blobs.as({ rights: ["w"] }),
      await w.blobs.derive({ path: w.root }),
      await api.fresh("blobs"),
    ])
      await expect(w.volume.linkBlob("b", { token, res: w.blobs.res, root: other })).rejects.toMatchObject({
        code: "EACCES",
      });
    await expect(w.volume.linkBlob("b", { token: w.blobs.token, root: "0".repeat(64) })).rejects.toMatchObject({
      code: "ENOENT",
    });
    await expect(w.volume.linkBlob("b", { token: w.blobs.token, root: "../x" })).rejects.toMatchObject({
      code: "EINVAL",
    });
    await deletes(w.store, other);
  });

  it("cannot be deleted while a name or a handle has the file", async () => {
    await using w = await linked(100);
    await w.volume.link("blob", "second");
    await w.volume.rm("blob");
    await expect(w.store.delete(w.root)).rejects.toMatchObject({ code: "EBUSY" });
    const file = await w.volume.open("second");
    await w.volume.rm("second");
    await Promise.all([w.outer.evict(), w.blobs.evict()]);
    await expect(w.store.delete(w.root)).rejects.toMatchObject({ code: "EBUSY" });
    expect(same(await file.read(100), w.content)).toBe(true);
    await file.close();
    await deletes(w.store, w.root);
  });

  it("is let go by a Destroy", async () => {
    await using w = await linked(100);
    await w.volume.destroy();
    await deletes(w.store, w.root);
  });

  it("fails to read, and never gives zeros, once its store is destroyed by force", async () => {
    await using w = await linked(100);
    await using file = await w.volume.open("blob");
    await w.store.destroy({ force: true });
    await expect(w.volume.readFile("blob")).rejects.toThrow(/gone from its store/);
    await expect(new Response(file.stream()).bytes()).rejects.toThrow(/gone from its store/);
  });
});

describe("sealing", () => {
  it.each([0, 3 * MiB + 1])("moves %i bytes into the store and keeps the node", async (size) => {
    const [outer, blobs, content] = [await api.fresh("volume"), await api.fresh("blobs"), randomBytes(size)];
    await using volume = outer.sdk().volume();
    await volume.writeFile("a", content, { mode: 0o755 });
    const { id, mtimeNs } = await volume.stat("a");
    const root = await merkleRoot(content);
    expect(await volume.seal("a", { token: (await blobs.as({ rights: ["w"] })).token })).toEqual({ root, size });
    expect(await volume.stat("a")).toMatchObject({ id, mtimeNs, size, mode: 0o755, attached: { root } });
    expect((await volume.root.call("QueryFilesystem")).info.usedBytes).toBeLessThan(2 * KiB);
    expect(same(await volume.readFile("a"), content)).toBe(true);
    expect((await blobs.fetch(`/${root}`, { method: "DELETE" })).status).toBe(409);
    await expect(volume.seal("a", { token: blobs.token })).rejects.toThrow(/a blob already/);
  });

  it("leaves the file as it was if it is open or the store refuses", async () => {
    await using w = await linked(0);
    const content = randomBytes(2 * MiB);
    await w.volume.writeFile("a", content);
    await expect(w.volume.seal("a", { token: (await w.blobs.as({ rights: ["r"] })).token })).rejects.toMatchObject({
      code: "EACCES",
    });
    await using _ = await w.volume.open("a", "a");
    await expect(w.volume.seal("a", { token: w.blobs.token })).rejects.toThrow(/is open/);
    expect(same(await w.volume.readFile("a"), content)).toBe(true);
  });
});
