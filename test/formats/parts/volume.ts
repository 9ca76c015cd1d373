import assert from "node:assert/strict";
import { rootOf } from "@berth/protocol/blobs/merkle";
import { GiB } from "@berth/protocol/limits";
import { type Part, resourceOf, textOf } from "../part.ts";
import { SEGMENTED } from "./blobs.ts";

const NOTE = "Überblick/日本語 note.txt";
const ATTRIBUTES = { mode: 0o640, uid: 1000, gid: 100, mtime: 1_700_000_000_123_456_789n };
const SPARSE_BYTES = 100 * GiB;
/** The second lies past 32 bits. */
const ISLANDS = [
  [0, "first"],
  [5 * GiB + 3, "far out"],
] as const;

/** Made after the other services' parts, which it attaches. */
export const volume: Part<{ readonly noteId: string; readonly usedBytes: number }> = {
  async make(api) {
    const [owner, inner] = [await resourceOf(api, "volume"), await resourceOf(api, "volume", "mounted")];
    await using files = owner.sdk().volume();
    await using mounted = inner.sdk().volume();
    await files.writeFile(NOTE, "a small file", { parents: true });
    await files.setAttributes(NOTE, ATTRIBUTES);
    await files.xattrs(NOTE).set("user.colour", "blue");
    await files.link(NOTE, "hard");
    await files.symlink(NOTE, "soft");
    await files.mkdir("empty");

    await using sparse = await files.open("sparse", "w");
    for (const [offset, text] of ISLANDS) await sparse.writeAt(offset, text);
    await sparse.truncate(SPARSE_BYTES);

    await mounted.writeFile("exported/inside", "beyond the mount", { parents: true });
    await files.mount("mount", { token: inner.token, path: "exported" });
    await files.readFile("mount/inside");
    await files.attach("terminal", { token: (await resourceOf(api, "terminal")).token });
    await files.linkBlob("blob", { token: (await resourceOf(api, "blobs")).token, root: rootOf(SEGMENTED) });
    await files.mkfifo("pipe");
    await files.setQuota(GiB);
    return { noteId: (await files.stat(NOTE)).id, usedBytes: (await files.statfs()).usedBytes };
  },

  async check(api, { noteId, usedBytes }) {
    await using files = (await resourceOf(api, "volume")).sdk().volume();
    assert.deepEqual(Object.fromEntries((await files.readdir()).map(({ name, type }) => [name, type])), {
      blob: "file",
      empty: "directory",
      hard: "file",
      mount: "directory",
      pipe: "pipe",
      soft: "symlink",
      sparse: "file",
      terminal: "tty",
      Überblick: "directory",
    });
    for (const path of [NOTE, "hard", "soft"]) {
      const { mode, uid, gid } = ATTRIBUTES;
      const stats = { mode, uid, gid, mtimeNs: ATTRIBUTES.mtime, id: noteId, linkCount: 2 };
      assert.partialDeepStrictEqual(await files.stat(path), stats);
      assert.equal(await files.readFile(path, "utf8"), "a small file");
    }
    assert.equal(await files.xattrs("hard").get("user.colour", "utf8"), "blue");

    await using sparse = await files.open("sparse");
    assert.equal((await sparse.stat()).size, SPARSE_BYTES);
    for (const [offset, text] of ISLANDS)
      assert.equal(textOf(await sparse.readAt(offset, text.length + 1)), `${text}\0`);

    assert.equal(await files.readFile("mount/inside", "utf8"), "beyond the mount");
    assert.equal((await (await files.terminal("terminal")).status()).size.width, 100);
    assert.ok(SEGMENTED.equals(await files.readFile("blob")));
    assert.partialDeepStrictEqual(await files.statfs(), { totalBytes: GiB, usedBytes });

    await files.writeFile("new", "ids go on from where they were");
    const ids = (await files.readdir()).map(({ stats }) => Number(stats?.id));
    assert.equal(Number((await files.stat("new")).id), Math.max(...ids));
    const { problems, totalsChecked } = await files.fsck();
    assert.deepEqual([problems, totalsChecked], [[], true]);
  },
};
