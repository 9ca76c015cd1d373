import { unpackDirents } from "@berth/client";
import { afterAll, describe, expect, it } from "vitest";
import { api, base64, calls, outcomes } from "../../support/contract.ts";
import { type Case, check, expectSound, inTree, open, RW, run, type Step, withTree } from "./fixture.ts";

const rename = (src: string, dst: string, dstParentToken: unknown = 0, on = 0): Step => [
  on,
  "Rename",
  { src, dstParentToken, dst },
];
const link = (src: string, dst: string, dstParentToken = 0): Step => [0, "Link", { src, dstParentToken, dst }];
const unlink = (name: string, ...flags: string[]): Step => [0, "Unlink", { name, options: { flags } }];
const stat = (path: string): Step => [0, "Stat", { path }];
const removed: Step[] = [open("empty", RW, 5), unlink("empty")];
const BAD_NAMES = ["", ".", "..", "dir/inner"];
const names = (result) => unpackDirents(Buffer.from(result.dirents, "base64")).map(({ name }) => name);

afterAll(() => expectSound());

describe("Unlink", () => {
  it.each<Case>([
    ...BAD_NAMES.map((name): Case => [`of "${name}"`, "BAD_PATH", unlink(name)]),
    ["of a missing name", "NOT_FOUND", unlink("no")],
    ["of a directory with entries", "NOT_EMPTY", unlink("dir")],
    ["of a file that must be a directory", "NOT_DIR", unlink("file", "MUST_BE_DIRECTORY")],
    ["of a directory lowers its parent's count", { linkCount: 3 }, unlink("empty"), stat(".")],
    ["leaves an open file with no links", { linkCount: 0, size: 5 }, open("file", RW), unlink("file"), [1, "Stat"]],
  ])("%s", check);
});

describe("Rename", () => {
  const mover = ["PERM_ENUMERATE", "PERM_MODIFY_DIRECTORY"];
  it.each<Case>([
    ...BAD_NAMES.flatMap((name): Case[] => [
      [`from "${name}"`, "INVALID_ARGS", rename(name, "new")],
      [`to "${name}"`, "INVALID_ARGS", rename("file", name)],
    ]),
    ["of a missing name", "NOT_FOUND", rename("no", "new")],
    ["into a removed directory", "NOT_FOUND", ...removed, rename("file", "new", 5)],
    ["with a dead token", "NOT_FOUND", rename("file", "new", "0".repeat(32))],
    ["with a file's token", "NOT_DIR", open("file", RW), rename("file", "new", 1)],
    ["of a file with a slash", "NOT_DIR", rename("file/", "new")],
    ["of a file to a slash", "NOT_DIR", rename("file", "new/")],
    ["of a directory with slashes", { size: 0 }, rename("dir/", "new/"), stat("new/inner")],
    ["to itself", { size: 5 }, rename("file", "file"), stat("file")],
    ["of a directory over a file", "NOT_DIR", rename("empty", "file")],
    ["of a file over a directory", "NOT_FILE", rename("file", "empty")],
    ["over a directory with entries", "NOT_EMPTY", rename("empty", "dir")],
    ["over an empty directory", { type: "FILE" }, rename("dir", "empty"), stat("empty/inner")],
    ["of a symlink over a file", { type: "SYMLINK" }, rename("link", "file"), stat("file")],
    ["into itself", "INVALID_ARGS", open("dir", RW), rename("dir", "new", 1)],
    [
      "into a descendant",
      "INVALID_ARGS",
      [0, "MakeDirectory", { path: "dir/sub" }],
      open("dir/sub", RW),
      rename("dir", "new", 1),
    ],
    [
      "between two links of one file keeps both",
      { linkCount: 2 },
      link("file", "two"),
      rename("file", "two"),
      stat("file"),
    ],
    ["of a directory moves its link", { linkCount: 3 }, open("dir", RW), rename("empty", "new", 1), stat("dir")],
    ["in one directory with few rights", {}, open(".", mover), rename("file", "new", 1, 1)],
    ["out of it with those", "ACCESS_DENIED", open(".", mover), open("dir", RW, 2), rename("file", "new", 2, 1)],
    ["into a read-only directory", "ACCESS_DENIED", open("dir", ["PERM_READABLE"]), rename("file", "new", 1)],
  ])("%s", check);

  it("takes another connection's token until its handle closes", async () => {
    const volume = await withTree();
    const send = async (seq: number, ...steps: Step[]) =>
      outcomes(await volume.rpc({ connection: "c", seq, calls: calls(...steps) }));
    const [, first, second] = await send(1, open("dir", RW), [1, "GetToken"], [1, "GetToken"]);
    expect(first).toEqual(second);
    await volume.evict();
    expect(await run(volume, rename("file", "moved", first.token))).toEqual([{}]);
    await send(2, [1, "Close"]);
    expect(await run(volume, rename("link", "moved", first.token))).toEqual(["NOT_FOUND"]);
  });
});

describe("a new name", () => {
  const linkInto = (dst: string, dstParentToken = 0): Step => [1, "LinkInto", { dstParentToken, dst }];
  const symlink = (name: string, bytes: number): Step => [
    0,
    "CreateSymlink",
    { name, target: base64("x".repeat(bytes)) },
  ];
  it.each<Case>([
    ["by Link with a slash", "INVALID_ARGS", link("file", "new/")],
    ["by Link for a missing one", "NOT_FOUND", link("no", "new")],
    ["by Link over another", "ALREADY_EXISTS", link("file", "link")],
    ["by Link for a directory", "INVALID_ARGS", link("dir", "new")],
    ["by Link for a symlink", { type: "SYMLINK", linkCount: 2 }, link("link", "new"), stat("new")],
    ["by Link into a read-only directory", "BAD_HANDLE", open("dir", ["PERM_READABLE"]), link("file", "new", 1)],
    ["by Link in a removed directory", "ACCESS_DENIED", ...removed, link("file", "new", 5)],
    [
      "by Open in a removed directory",
      "ACCESS_DENIED",
      ...removed,
      open("new", ["PROTOCOL_FILE", "FLAG_MAYBE_CREATE"], 1, 5),
    ],
    ["by LinkInto in a removed directory", "ACCESS_DENIED", ...removed, open("file", RW), linkInto("new", 5)],
    ["by LinkInto that is malformed", "INVALID_ARGS", open("file", RW), linkInto("a/b")],
    ["by LinkInto after the last has gone", "NOT_FOUND", open("file", RW), unlink("file"), linkInto("new")],
    ["for a symlink of 4095 bytes", { size: 4095 }, symlink("new", 4095), stat("new")],
    ["for a symlink of 4096 bytes", "BAD_PATH", symlink("new", 4096)],
    ["for a symlink over another", "ALREADY_EXISTS", symlink("file", 1)],
    [
      "for a symlink, with a handle",
      { target: "/wA=" },
      [0, "CreateSymlink", { name: "new", target: "/wA=" }, 1],
      [1, "Describe"],
    ],
  ])("%s", check);
});

describe("a listing", () => {
  const read = (maxBytes: number, on = 0): Step => [on, "ReadDirents", { maxBytes }];
  it.each<Case>([
    ["refuses a buffer that is too small", "BUFFER_TOO_SMALL", read(10)],
    ["of a removed directory is empty", { dirents: "" }, ...removed, read(8192, 5)],
    [
      "by iterator of a removed directory is empty",
      { entries: [] },
      ...removed,
      [5, "Enumerate", {}, 1],
      [1, "GetNext"],
    ],
  ])("%s", check);

  it("packs whole entries, `.` first, at a cursor of the handle's own", async () => {
    const { results } = await inTree(
      read(24),
      open(".", RW),
      read(11, 1),
      read(8192),
      read(8192),
      [0, "Rewind"],
      read(11),
    );
    expect([0, 2, 3, 4, 6].map((at) => names(results[at]))).toEqual([
      [".", "dir"],
      ["."],
      ["empty", "file", "link"],
      [],
      ["."],
    ]);
    const packed = Buffer.from(results[0].dirents, "base64");
    expect([...packed.subarray(8, 11), ...packed.subarray(19)]).toEqual([1, 4, 46, 3, 4, 100, 105, 114]);
  });

  it("by iterator gives each lasting entry once, through changes and an eviction", async () => {
    const resource = await api.fresh("volume");
    await using client = resource.sdk();
    const volume = client.volume();
    const all = Array.from({ length: 1100 }, (_, index) => String(index).padStart(4, "0"));
    await Promise.all(all.map((name) => volume.writeFile(`d/${name}`, "", { parents: true })));
    await using directory = await volume.openDir("d");
    const seen: string[] = [];
    for await (const { name } of directory) {
      if (seen.push(name) > 1) continue;
      await Promise.all([directory.rm(name), volume.rename("d", "moved")]);
      await resource.evict();
    }
    expect(seen).toEqual(all);
    await (await directory.open("new", "wx")).write("x");
    expect(await volume.readFile("moved/new", "utf8")).toBe("x");
    await expectSound(resource);
  });
});

it("moves nothing into a removed tree that is still being freed", async () => {
  const volume = await withTree();
  const files = Array.from({ length: 600 }, (_, at): Step => [0, "WriteFile", { path: `dir/a${at}` }]);
  await run(volume, ...files, [0, "MakeDirectory", { path: "dir/z" }]);
  const results = await run(volume, open("dir/z", RW), [0, "RemoveTree", { path: "dir" }], rename("file", "file", 1), [
    0,
    "Stat",
    { path: "file" },
  ]);
  expect(results).toMatchObject([{}, {}, "NOT_FOUND", { size: 5 }]);
});

it("does not give an unnamed file its own content", async () => {
  const volume = await withTree();
  const results = await run(
    volume,
    open(".", ["PROTOCOL_FILE", "FLAG_CREATE_AS_UNNAMED_TEMPORARY", ...RW]),
    [1, "Write", { data: base64("kept") }],
    [1, "WriteFile", { path: ".", from: 1 }],
  );
  expect(results.at(-1)).toBe("INVALID_ARGS");
  await expectSound(volume);
});
