import { expect, it } from "vitest";
import { api } from "../../support/contract.ts";

it("packs a page into what it would otherwise have listed, unless the page has a symlink", async () => {
  await using volume = (await api.fresh("volume")).sdk().volume();
  const odd = { mode: 0o600, uid: 0, gid: 2 ** 32 - 1, mtime: 2n ** 63n + 1n, atime: 0, birthtime: 5 };
  await volume.mkdir("d", { mode: 0 });
  await volume.writeFile('a "b"\\\n\u0001', "text", odd);
  await Promise.all(["\uFEFFé", "😀", "[1],null]"].map((name) => volume.writeFile(name, name)));

  for (const page of [{}, { limit: 2 }, { limit: 5 }, { after: "d", limit: 1 }, { after: "😀" }]) {
    const [{ entries, packed, next }, plain] = await Promise.all([
      volume.root.call("List", { ...page, pack: true }),
      volume.root.call("List", page),
    ]);
    expect([entries, packed!.names, next]).toEqual([[], plain.entries.map(({ name }) => name).join("/"), plain.next]);
  }
  const unpacked = await volume.readdir();
  expect(unpacked).toHaveLength(5);
  for (const { name, stats } of unpacked) expect(stats).toStrictEqual(await volume.lstat(name));
  expect(await volume.readdir("d")).toEqual([]);
  await volume.symlink("d", "link");
  expect(await volume.root.call("List", { pack: true })).toEqual(await volume.root.call("List"));
});

it("walks a tree in several calls, giving each entry once and after its directory", async () => {
  await using volume = (await api.fresh("volume")).sdk().volume();
  const long = "n".repeat(200);
  const files = [
    ...Array.from({ length: 2100 }, (_, at) => `wide/${at}`),
    ...Array.from({ length: 300 }, (_, at) => `many/${at % 150}/${at}`),
    `wide/999 and after/f`,
    `${long}/${long}/${long}/f`,
  ];
  await Promise.all(files.map((path) => volume.writeFile(path, "", { parents: true })));
  await volume.symlink("../wide", "many/link");

  const { pages, rest } = await volume.root.call("Walk");
  expect(pages.length).toBeGreaterThan(150);
  expect(rest).toEqual([{ path: `${long}/${long}` }, { path: "wide", after: expect.any(String) }]);
  const seen = new Set([""]);
  const found: string[] = [];
  for await (const { path, type } of volume.walk()) {
    expect([seen.has(path), seen.has(path.slice(0, Math.max(0, path.lastIndexOf("/"))))]).toEqual([false, true]);
    seen.add(path);
    if (type !== "directory") found.push(path);
  }
  expect(found.sort()).toEqual([...files, "many/link"].sort());
});

it("walks no further, and shows no more, than the handle's rights allow", async () => {
  const resource = await api.fresh("volume");
  await using volume = resource.sdk().volume();
  await volume.writeFile("d/f", "", { parents: true });
  await using shallow = (await resource.as({ rights: ["ENUMERATE"] })).sdk().volume();
  expect(await shallow.root.call("Walk")).toEqual({
    pages: [{ path: "", entries: [{ name: "d", type: "DIRECTORY" }] }],
    rest: [{ path: "d" }],
  });
  await using blind = (await resource.as({ rights: ["ENUMERATE", "TRAVERSE"] })).sdk().volume();
  expect(await Array.fromAsync(blind.walk())).toEqual([
    { path: "d", name: "d", type: "directory" },
    { path: "d/f", name: "f", type: "file" },
  ]);
});

it("downloads holes as zeros, whatever came before them", async () => {
  await using volume = (await api.fresh("volume")).sdk().volume();
  const expected = Buffer.alloc(6 << 20).fill(7, 0, 2 << 20);
  await volume.writeFile("f", expected);
  await using file = await volume.open("f", "r+");
  for (const offset of [(2 << 20) + 70_000, (3 << 20) + 5, (4 << 20) - 1]) {
    await file.writeAt(offset, "ab");
    expected.write("ab", offset);
  }
  for (const offset of [0, 12_345]) {
    const got = await new Response(volume.readStream("f", { offset })).arrayBuffer();
    expect(expected.subarray(offset).equals(new Uint8Array(got))).toBe(true);
  }
});

it("leaves a file's attributes out of ReadFile when asked to", async () => {
  await using volume = (await api.fresh("volume")).sdk().volume();
  await volume.writeFile("a", Uint8Array.of(1));
  expect(await volume.root.call("ReadFile", { path: "a", stat: false })).toStrictEqual({ data: Uint8Array.of(1) });
  expect((await volume.root.call("ReadFile", { path: "a" })).stat).toMatchObject({ size: 1 });
});
