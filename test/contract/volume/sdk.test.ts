import { randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import { api } from "../../support/contract.ts";
import { FaultyLink } from "../../support/proxy.ts";

const [KiB, MiB] = [1 << 10, 1 << 20];
const fresh = async () => (await api.fresh("volume")).sdk().volume();
const text = (bytes) => Buffer.from(bytes).toString();
const same = (a, b) => Buffer.from(a).equals(b);

describe("whole files", () => {
  it.each([0, 1, 8 * KiB, 8 * KiB + 1, 64 * KiB + 1, 512 * KiB, 512 * KiB + 1, 8 * MiB, 17 * MiB + 3])(
    "of %i bytes come back the same",
    async (size) => {
      await using volume = await fresh();
      const content = randomBytes(size);
      await volume.writeFile("a", content, { mode: 0o755, mtime: 1_700_000_000_123_456_789n });
      expect(same(await volume.readFile("a"), content)).toBe(true);
      expect(await volume.stat("a")).toMatchObject({
        type: "file",
        size,
        mode: 0o755,
        mtimeNs: 1_700_000_000_123_456_789n,
      });
      const part = await new Response(volume.readStream("a", { offset: size >> 1, length: 1000 })).bytes();
      expect(same(part, content.subarray(size >> 1, (size >> 1) + 1000))).toBe(true);
    },
  );

  it("are read all at once even when their replies outgrow a frame", async () => {
    await using volume = await fresh();
    const content = randomBytes(400 * KiB);
    await volume.writeFile("a", content);
    const copies = await Promise.all(Array.from({ length: 40 }, () => volume.readFile("a")));
    expect(copies.every((copy) => same(copy, content))).toBe(true);
  });

  it("appear only when their stream closes, and not if it is aborted", async () => {
    await using volume = await fresh();
    const [kept, dropped] = [volume.writeStream("kept").getWriter(), volume.writeStream("dropped").getWriter()];
    for (let part = 0; part < 3; part++)
      await Promise.all([kept, dropped].map((writer) => writer.write(randomBytes(6 * MiB))));
    expect(await volume.readdir()).toEqual([]);
    await Promise.all([kept.close(), dropped.abort(new Error("no"))]);
    expect(await volume.readdir()).toMatchObject([{ name: "kept", stats: { size: 18 * MiB } }]);
    await expect(
      new Blob([randomBytes(20 * MiB)]).stream().pipeTo(volume.writeStream("no/such")),
    ).rejects.toMatchObject({ code: "ENOENT" });
  });

  it("go up and come down through cut connections", async () => {
    await using link = await FaultyLink.to(api.url);
    await using volume = (await api.fresh("volume")).sdk({ url: link.url }).volume();
    const content = randomBytes(40 * MiB);
    link.cutAfterBytes = 11 * MiB;
    await volume.writeFile("a", content);
    await using file = await volume.open("a");
    for (const open of [() => volume.readStream("a"), () => file.stream()]) {
      const chunks = [];
      for await (const chunk of open()) if (chunks.push(chunk) === 3) link.cut();
      expect(same(Buffer.concat(chunks), content)).toBe(true);
    }
    expect(link.cuts).toBe(3);
  });

  it("are replaced only on the stated condition, and keep their node", async () => {
    await using volume = await fresh();
    const { etag } = await volume.writeFile("a", "one");
    await volume.link("a", "b");
    await volume.writeFile("a", "two", { ifMatch: etag });
    await expect(volume.writeFile("a", "x", { ifMatch: etag })).rejects.toMatchObject({
      reason: "PRECONDITION_FAILED",
    });
    await expect(volume.writeFile("a", "x", { exclusive: true })).rejects.toMatchObject({ code: "EEXIST" });
    expect(await volume.readFile("b", "utf8")).toBe("two");
  });

  it.each([
    ["for one file", { path: "a" }, "."],
    ["that may not create", { rights: ["r", "WRITE_BYTES", "UPDATE_ATTRIBUTES"] }, "a"],
  ])("of any size are replaced by a token %s", async (_, narrowed, path) => {
    const owner = await api.fresh("volume");
    await using volume = owner.sdk().volume();
    const { etag } = await volume.writeFile("a", "old");
    await using guest = (await owner.derive(narrowed)).sdk().volume();
    const content = randomBytes(9 * MiB);
    // The end is held back until the first part is stored, which it would never be if the file were gathered whole.
    const stored = Promise.withResolvers<number>();
    const parts = (async function* () {
      yield content.subarray(0, -1);
      await stored.promise;
      expect(await volume.readFile("a", "utf8")).toBe("old");
      yield content.subarray(-1);
    })();
    const written = await guest.writeFile(path, parts, { ifMatch: etag, mode: 0o600, onProgress: stored.resolve });
    await expect(guest.writeFile(path, content, { ifMatch: etag })).rejects.toMatchObject({
      reason: "PRECONDITION_FAILED",
    });
    await expect(guest.writeFile("b", content)).rejects.toMatchObject({
      status: path === "." ? "NOT_DIR" : "ACCESS_DENIED",
    });
    expect(await volume.stat("a")).toMatchObject({ etag: written.etag, mode: 0o600 });
    expect(same(await guest.readFile(path), content)).toBe(true);
  });

  it.each([
    ["for one file", { path: "a" }, "."],
    ["that may not create", { rights: ["r", "WRITE_BYTES", "UPDATE_ATTRIBUTES"] }, "a"],
  ])("are opened, appended to, locked and given attributes by a token %s", async (_, narrowed, path) => {
    const owner = await api.fresh("volume");
    await using volume = owner.sdk().volume();
    await volume.writeFile("a", "old");
    await using guest = (await owner.derive(narrowed)).sdk().volume();
    await using file = await guest.open(path, "w", { mode: 0o777 });
    await file.write("new");
    await guest.appendFile(path, "er");
    await Promise.all([guest.setAttributes(path, { uid: 7 }), guest.xattrs(path).set("user.a", "b")]);
    await using _lock = await guest.lock(path);
    expect(await volume.readFile("a", "utf8")).toBe("newer");
    expect(await volume.stat("a")).toMatchObject({ uid: 7, mode: undefined });
    await expect(volume.lock("a", { wait: false })).rejects.toMatchObject({ status: "BAD_STATE" });
    expect([await guest.realpath(path), await guest.statfs(path)]).toEqual([path, await volume.statfs()]);

    await expect(guest.open("b", "w")).rejects.toMatchObject({ status: path === "." ? "NOT_DIR" : "NOT_FOUND" });
    await expect(guest.open(path, "wx")).rejects.toMatchObject({ status: "ACCESS_DENIED" });
    await using reader = (await owner.derive({ ...narrowed, rights: ["r"] })).sdk().volume();
    await expect(reader.open(path, "a")).rejects.toMatchObject({ status: "ACCESS_DENIED" });
    expect(await volume.readdir()).toHaveLength(1);
  });

  it("that do not fit leave the volume unchanged", async () => {
    await using volume = await fresh();
    await volume.writeFile("a", "old");
    await volume.root.call("SetQuota", { bytes: 100 * KiB });
    for (const size of [200 * KiB, 9 * MiB]) {
      for (const path of ["a", "d/new"]) {
        await expect(volume.writeFile(path, randomBytes(size), { parents: true })).rejects.toMatchObject({
          code: "ENOSPC",
        });
      }
    }
    expect(await volume.readdir()).toMatchObject([{ name: "a", stats: { size: 3 } }]);
    await volume.writeFile("b", randomBytes(90 * KiB));
  });
});

describe("an open file", () => {
  it("is sparse", async () => {
    await using volume = await fresh();
    await using file = await volume.open("a", "w+");
    await file.writeAt(2 ** 39, "end");
    expect([...(await file.readAt(2 ** 39 - 2, 9))]).toEqual([0, 0, 101, 110, 100]);
    expect((await file.handle.call("GetAttributes")).immutableAttributes).toMatchObject({
      contentSize: 2 ** 39 + 3,
      storageSize: 3,
    });
    await expect(file.truncate(2 ** 41)).rejects.toMatchObject({ code: "EFBIG" });
  });

  it("shows zeros where it was cut and grown again", async () => {
    await using volume = await fresh();
    await using file = await volume.open("a", "w+");
    await file.write(new Uint8Array(100 * KiB).fill(7));
    await file.truncate(70 * KiB);
    await file.truncate(90 * KiB);
    expect([...(await file.readAt(70 * KiB - 1, 3))]).toEqual([7, 0, 0]);
  });

  it("stays usable after its last name goes, through an eviction, and then frees its space", async () => {
    const resource = await api.fresh("volume");
    await using volume = resource.sdk().volume();
    await volume.root.call("SetQuota", { bytes: 300 * KiB });
    const file = await volume.open("a", "w+");
    await file.write(randomBytes(200 * KiB));
    await volume.rm("a");
    await resource.evict();
    await file.writeAt(0, "still");
    expect([text(await file.readAt(0, 5)), (await file.stat()).linkCount]).toEqual(["still", 0]);
    await expect(volume.writeFile("b", randomBytes(200 * KiB))).rejects.toMatchObject({ status: "NO_SPACE" });
    await file.close();
    await volume.writeFile("b", randomBytes(200 * KiB));
  });
});

describe("paths", () => {
  it("follow symlinks and dots as POSIX does", async () => {
    await using volume = await fresh();
    await volume.writeFile("a/b/f", "x", { parents: true });
    await Promise.all([
      volume.symlink("a/b", "deep"),
      volume.symlink("/deep/f", "a/abs"),
      volume.symlink("loop", "loop"),
    ]);
    expect(await volume.readFile("./deep/../abs", "utf8")).toBe("x");
    await volume.writeFile("deep/g", "y");
    await volume.rename("deep/g", "deep/h");
    expect((await volume.readdir("deep")).map(({ name }) => name)).toEqual(["f", "h"]);
    expect([(await volume.stat("deep")).type, (await volume.lstat("deep")).type]).toEqual(["directory", "symlink"]);
    expect(await volume.realpath("a/abs")).toBe("a/b/f");
    await expect(volume.readFile("loop")).rejects.toMatchObject({ code: "ELOOP" });
  });

  it("are walked, and a large tree is removed with its space", async () => {
    await using volume = await fresh();
    const paths = Array.from(
      { length: 2500 },
      (_, index) => `top/${index % 2 ? "flat" : `d${index % 50}/e`}/f${index}`,
    );
    await Promise.all(paths.map((path) => volume.writeFile(path, path, { parents: true })));
    const files = (await Array.fromAsync(volume.walk())).filter(({ type }) => type === "file");
    expect(files.map(({ path }) => path).sort()).toEqual(paths.sort());
    await expect(volume.rm("top")).rejects.toMatchObject({ code: "ENOTEMPTY" });
    await volume.rm("top", { recursive: true });
    expect(await volume.readdir()).toEqual([]);
    await volume.root.call("SetQuota", { bytes: 128 + 256 });
    await expect.poll(() => volume.mkdir("again").catch(() => false)).toBe(true);
  });

  it("change together or not at all", async () => {
    await using volume = await fresh();
    const swap = (last) =>
      volume.atomic((tx) => [tx.mkdir("d"), tx.writeFile("d/a", "x"), tx.rename("d/a", "d/b"), tx.rm(last)]);
    await expect(swap("d/missing")).rejects.toMatchObject({ code: "ENOENT" });
    expect(await volume.readdir()).toEqual([]);
    await volume.writeFile("old", "");
    await swap("old");
    expect((await Array.fromAsync(volume.walk())).map(({ path }) => path)).toEqual(["d", "d/b"]);
  });
});
