import { unpackListing } from "@berth/protocol/volume/packed-listing";
import { expect, it } from "vitest";
import { api } from "../../support/contract.ts";

it("packs a page into what it would otherwise have listed, unless the page has a symlink", async () => {
  await using volume = (await api.fresh("volume")).sdk().volume();
  await volume.mkdir("d");
  await volume.writeFile('a "b"\\\n\u0001', "text", { mode: 0o600, uid: 0, gid: 2 ** 32 - 1, mtime: 2n ** 63n + 1n });
  await Promise.all(["\uFEFFé", "😀", "[1]"].map((name) => volume.writeFile(name, name)));

  for (const page of [{}, { limit: 2 }, { limit: 5 }, { after: "d", limit: 1 }, { after: "😀" }]) {
    const { entries, packed, next } = await volume.root.call("List", { ...page, pack: true });
    expect(entries).toEqual([]);
    expect({ entries: unpackListing(packed!), next }).toEqual(await volume.root.call("List", page));
  }
  await volume.symlink("d", "link");
  expect(await volume.root.call("List", { pack: true })).toEqual(await volume.root.call("List"));
});

it("leaves a file's attributes out of ReadFile when asked to", async () => {
  await using volume = (await api.fresh("volume")).sdk().volume();
  await volume.writeFile("a", Uint8Array.of(1));
  expect(await volume.root.call("ReadFile", { path: "a", stat: false })).toStrictEqual({ data: Uint8Array.of(1) });
  expect((await volume.root.call("ReadFile", { path: "a" })).stat).toMatchObject({ size: 1 });
});
