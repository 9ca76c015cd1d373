import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { afterAll, describe, expect, it } from "vitest";
import { api, base64 } from "../../support/contract.ts";
import { type Case, check, expectSound, inTree, open, RW, run, type Step, withTree } from "./fixture.ts";

const file = open("file", RW);
const get = (...query: string[]): Step => [1, "GetAttributes", { query }];
const update = (attributes: object): Step => [1, "UpdateAttributes", attributes];

afterAll(() => expectSound());

describe("attributes", () => {
  const all = {
    creationTime: "1",
    modificationTime: "18446744073709551615",
    accessTime: "3",
    mode: 0o644,
    uid: 5,
    gid: 6,
    rdev: 7,
  };

  it("come one for each bit of the query, and unsupported ones not at all", async () => {
    const fields = [
      "protocols",
      "abilities",
      "contentSize",
      "storageSize",
      "linkCount",
      "id",
      "changeTime",
      ...Object.keys(all),
    ];
    const bits = fields.map((field) => field.replace(/[A-Z]/g, "_$&").toUpperCase());
    const unsupported = get("CASEFOLD", "VERITY_ENABLED", "OPTIONS", "ROOT_HASH", "SELINUX_CONTEXT", "WRAPPING_KEY_ID");
    const { results } = await inTree(file, update(all), ...bits.map((bit) => get(bit)), unsupported);
    const found = results
      .slice(2)
      .map((each) => Object.keys({ ...each.mutableAttributes, ...each.immutableAttributes }));
    expect(found).toEqual([...fields.map((field) => [field]), []]);
  });

  it("get a new access time only when the old one is stale", async () => {
    const future = String(BigInt(Date.now() + 3_600_000) * 1_000_000n);
    const touch = get("ACCESS_TIME", "PENDING_ACCESS_TIME_UPDATE");
    const { results } = await inTree(
      file,
      update({ accessTime: "3" }),
      get("ACCESS_TIME"),
      touch,
      get("ACCESS_TIME"),
      update({ accessTime: future }),
      touch,
    );
    const [old, touched, kept, fresh] = [2, 3, 4, 6].map((at) => results[at].mutableAttributes.accessTime);
    expect([old, kept, fresh]).toEqual(["3", touched, future]);
    expect(Number(touched) / 1e6).toBeGreaterThan(Date.now() - 600_000);
  });

  it.each<Case>([
    ["are kept", { mutableAttributes: all }, file, update(all), [1, "GetAttributes"]],
    [
      "are set at creation",
      { mode: 9 },
      [
        0,
        "Open",
        {
          path: "new",
          flags: ["PROTOCOL_FILE", "FLAG_MUST_CREATE", ...RW],
          options: { createAttributes: { mode: 9 } },
        },
        1,
      ],
      [1, "Stat"],
    ],
    ...[{ casefold: true }, { selinuxContext: "" }, { wrappingKeyId: "" }].map(
      (field): Case => [`refuse ${Object.keys(field)}`, "NOT_SUPPORTED", file, update(field)],
    ),
  ])("%s", check);
});

describe("a file", () => {
  const seek = (origin: string, offset: number): Step => [1, "Seek", { origin, offset }];
  const write = (text: string): Step => [1, "Write", { data: base64(text) }];
  const holds = (text: string) => ({ data: base64(text) });
  const content: Step = [0, "ReadFile", { path: "file" }];
  const append: Step = [1, "SetFlags", { flags: ["FILE_APPEND"] }];
  it.each<Case>([
    ["keeps its size on a seek past the end", { size: 5 }, file, seek("END", 9), [1, "Stat"]],
    ["has zeros in a gap", holds("hello\0\0!"), file, seek("END", 2), write("!"), content],
    ["refuses a negative offset", "INVALID_ARGS", file, seek("END", -6)],
    [
      "keeps its offset after that",
      { offsetFromStart: 2 },
      file,
      seek("START", 2),
      seek("CURRENT", -3),
      seek("CURRENT", 0),
    ],
    ["appends once told to", holds("hello!"), file, append, write("!"), content],
    ["stops appending", holds("!ello"), file, append, [1, "SetFlags"], write("!"), content],
    [
      "takes WriteAt's offset in append mode",
      holds("h!llo"),
      file,
      append,
      [1, "WriteAt", { data: base64("!"), offset: 1 }],
      content,
    ],
    ["moves to the end on an empty append", { offsetFromStart: 5 }, file, append, write(""), seek("CURRENT", 0)],
    ["starts a clone at 0", holds("he"), file, seek("END", 0), [1, "Clone", {}, 2], [2, "Read", { count: 2 }]],
    ["describes its mode", { isAppend: true }, file, append, [1, "Describe"]],
    ["takes no other flag", "INVALID_ARGS", file, [1, "SetFlags", { flags: ["FILE_TRUNCATE"] }]],
    ["alone has flags", "NOT_SUPPORTED", open("dir", RW), append],
    [
      "shows no old bytes when it grows again",
      holds("he\0\0"),
      file,
      [1, "Resize", { length: 2 }],
      [1, "Truncate", { length: 4 }],
      content,
    ],
    ["takes 8192 bytes", { actualCount: 8192 }, file, write("x".repeat(8192))],
    ["refuses 8193", "OUT_OF_RANGE", file, write("x".repeat(8193))],
    ["refuses to read 8193", "OUT_OF_RANGE", file, [1, "Read", { count: 8193 }]],
    [
      "takes a last byte",
      { size: VOLUME_LIMITS.fileBytes },
      file,
      seek("START", VOLUME_LIMITS.fileBytes - 1),
      write("x"),
      [1, "Stat"],
    ],
    ["refuses one more", "FILE_BIG", file, seek("START", VOLUME_LIMITS.fileBytes), write("x")],
  ])("%s", check);
});

describe("extended attributes", () => {
  const set = (name: string, value = "v", mode?: string): Step => [
    1,
    "SetExtendedAttribute",
    { name: base64(name), value: base64(value), mode },
  ];
  const read: Step = [1, "GetExtendedAttribute", { name: base64("a") }];
  const remove: Step = [1, "RemoveExtendedAttribute", { name: base64("a") }];
  const list: Step[] = [
    [1, "ListExtendedAttributes", {}, 2],
    [2, "GetNext"],
  ];
  it.each<Case>([
    ...["file", "dir", "link"].map(
      (path): Case => [`are kept on ${path}`, { value: base64("w") }, open(path, RW), set("a"), set("a", "w"), read],
    ),
    ["may be empty", { value: "" }, file, set("a", ""), read],
    ["refuse CREATE on one that is set", "ALREADY_EXISTS", file, set("a", "v", "CREATE"), set("a", "w", "CREATE")],
    ["refuse REPLACE on one that is not", "NOT_FOUND", file, set("a", "v", "REPLACE")],
    ["are gone once removed", "NOT_FOUND", file, set("a"), remove, read],
    ["cannot be removed twice", "NOT_FOUND", file, set("a"), remove, remove],
    ["refuse a NUL in a name", "INVALID_ARGS", file, set("a\0")],
    ["take the longest name and value", {}, file, set("n".repeat(255), "v".repeat(65_536))],
    ["refuse a longer name", "FILE_BIG", file, set("n".repeat(256))],
    ["refuse a longer value", "FILE_BIG", file, set("a", "v".repeat(65_537))],
    ["list as one empty chunk if there are none", { attributes: [], last: true }, file, ...list],
    ["close their iterator after the last chunk", "BAD_HANDLE", file, set("a"), ...list, [2, "GetNext"]],
  ])("%s", check);

  it("list in chunks of 128, up to the limit of a node", async () => {
    const sets = Array.from({ length: VOLUME_LIMITS.nodeAttributes + 1 }, (_, index) => set(`n${index}`));
    const { results } = await inTree(file, ...sets, ...list, ...Array(7).fill([2, "GetNext"]));
    expect(results.slice(sets.length - 1, sets.length + 1)).toEqual([{}, "NO_SPACE"]);
    const chunks = results.slice(-8);
    expect(chunks.map(({ attributes, last }) => [attributes.length, last])).toEqual([
      ...Array(7).fill([128, false]),
      [128, true],
    ]);
    expect(new Set(chunks.flatMap(({ attributes }) => attributes)).size).toBe(VOLUME_LIMITS.nodeAttributes);
  });

  it("count against the quota, follow symlinks in the SDK, and go with their node", async () => {
    const resource = await withTree();
    await using client = resource.sdk();
    const volume = client.volume();
    const before = await volume.statfs();
    await volume.writeFile("new", "");
    await volume.symlink("new", "to-new");
    await volume.xattrs("to-new").set("имя", "x".repeat(5000));
    await resource.evict();
    expect(await volume.xattrs("new").list()).toEqual(["имя"]);
    expect(await volume.xattrs("to-new", { follow: false }).get("имя")).toBeUndefined();
    await expect(volume.xattrs("missing").get("имя")).rejects.toMatchObject({ code: "ENOENT" });
    await volume.setQuota(before.usedBytes + 6000);
    await expect(volume.xattrs("new").set("more", "x".repeat(1000))).rejects.toMatchObject({ code: "ENOSPC" });
    await Promise.all([volume.rm("new"), volume.rm("to-new")]);
    expect(await volume.statfs()).toMatchObject({ usedBytes: before.usedBytes, freeBytes: 6000, usedNodes: 6 });
  });
});

it("QueryFilesystem reports the quota and what is used of it", async () => {
  const results = await run(
    await api.fresh("volume"),
    [0, "SetQuota", { bytes: 10_000 }],
    [0, "WriteFile", { path: "a", data: base64("12345") }],
    [0, "QueryFilesystem"],
  );
  expect(results[2].info).toMatchObject({
    totalBytes: 10_000,
    usedBytes: 389,
    usedNodes: 2,
    totalNodes: 39,
    maxFilenameSize: 255,
    name: "berth",
  });
});

it("statfs reports the volume that is mounted on a path", async () => {
  const [outer, inner] = [await withTree(), await withTree()];
  await run(inner, [0, "SetQuota", { bytes: 12_345 }]);
  await run(outer, [0, "MountAndCreate", { name: "mount", remote: inner.token }]);
  await using client = outer.sdk();
  const quotas = await Promise.all(["link", "mount", "mount/file"].map((path) => client.volume().statfs(path)));
  expect(quotas.map(({ totalBytes }) => totalBytes)).toEqual([VOLUME_LIMITS.volumeBytes, 12_345, 12_345]);
  await expectSound(outer);
});
