import { KiB, MiB } from "@berth/protocol/limits";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { afterAll, describe, expect, it } from "vitest";
import { api, base64 } from "../../support/contract.ts";
import { type Case, check, expectSound, open, RW, type Step } from "./fixture.ts";

const BLOCK = 64 * KiB;
const file = open("file", RW);
const writeAt = (on: number, offset: number, text: string): Step => [on, "WriteAt", { offset, data: base64(text) }];
const readAt = (on: number, offset = 0, count = 9): Step => [on, "ReadAt", { offset, count }];
const holds = (text: string) => ({ data: base64(text) });

afterAll(() => expectSound());

async function withFile() {
  const resource = await api.fresh("volume");
  const client = resource.sdk();
  const volume = client.volume();
  return { resource, volume, file: await volume.open("f", "w+"), [Symbol.asyncDispose]: () => client.close() };
}

describe("memory", () => {
  const memory = (...flags: string[]): Step => [1, "GetMemRange", { flags }, 2];
  const snapshot = memory("READ", "WRITE", "PRIVATE_CLONE");
  const large = writeAt(1, 2 * BLOCK, "end");
  const snapshots = (count: number) =>
    Array.from({ length: count }, (_, at): Step => [1, "GetMemRange", { flags: ["PRIVATE_CLONE"] }, at + 2]);
  it.each<Case>([
    ["cannot be both private and shared", "INVALID_ARGS", file, memory("PRIVATE_CLONE", "SHARED_BUFFER")],
    ["needs READ_BYTES to read", "ACCESS_DENIED", open("file", ["PERM_WRITE_BYTES"]), memory("READ")],
    [
      "needs WRITE_BYTES to write",
      "ACCESS_DENIED",
      open("file", ["PERM_READ_BYTES"]),
      memory("WRITE", "PRIVATE_CLONE"),
    ],
    ["needs EXECUTE to execute", "ACCESS_DENIED", file, memory("EXECUTE")],
    ["has only the rights asked for", "ACCESS_DENIED", file, memory("READ"), writeAt(2, 0, "x")],
    [
      "cannot truncate its file",
      "NOT_SUPPORTED",
      file,
      snapshot,
      [2, "Reopen", { options: { flags: ["TRUNCATE"] } }, 3],
    ],
    ["never grows", "OUT_OF_RANGE", file, memory("WRITE"), writeAt(2, 5, "x")],
    [
      "that is shared sees writes",
      holds("hello!"),
      file,
      memory("READ", "SHARED_BUFFER"),
      writeAt(1, 5, "!"),
      readAt(2),
    ],
    [
      "that is shared writes through",
      holds("jello"),
      file,
      memory("WRITE", "SHARED_BUFFER"),
      writeAt(2, 0, "j"),
      readAt(1),
    ],
    ["that is private sees no writes", holds("hello"), file, snapshot, writeAt(1, 3, "p me"), readAt(2)],
    [
      "that is private keeps a hole",
      holds("\0\0"),
      file,
      large,
      snapshot,
      writeAt(1, BLOCK, "xx"),
      readAt(2, BLOCK, 2),
    ],
    ["that is private has its own writes", holds("jello"), file, large, snapshot, writeAt(2, 0, "j"), readAt(2, 0, 5)],
    [
      "that is private keeps them from the file",
      holds("hello"),
      file,
      large,
      snapshot,
      writeAt(2, 0, "j"),
      readAt(1, 0, 5),
    ],
    [
      "that is private stays so when reopened",
      holds("hello"),
      file,
      snapshot,
      [2, "Reopen", {}, 3],
      [2, "Close"],
      writeAt(1, 0, "j"),
      readAt(3),
    ],
    [
      "may be the last snapshot allowed",
      { size: 2 * BLOCK + 3 },
      file,
      large,
      ...snapshots(VOLUME_LIMITS.fileSnapshots),
    ],
    ["cannot be one more", "NO_RESOURCES", file, large, ...snapshots(VOLUME_LIMITS.fileSnapshots + 1)],
  ])("%s", check);

  it("as a snapshot costs only the blocks that change, outlives its file, and gives all back", async () => {
    await using made = await withFile();
    const used = async () => (await made.volume.statfs()).usedBytes;
    await made.file.writeAt(0, Buffer.alloc(2 * MiB, 1));
    const before = await used();
    const memory = await made.file.memory({ snapshot: true });
    await made.file.writeAt(MiB, "changed");
    expect((await used()) - before).toBe(BLOCK + 128);
    await Promise.all([made.volume.writeFile("f", "new"), made.volume.rm("f"), made.file.close()]);
    await made.resource.evict();
    expect(Buffer.alloc(2 * MiB, 1).equals(await memory.readAt())).toBe(true);
    expect(await used()).toBeGreaterThan(before);
    await expectSound(made.resource);
    await memory.close();
    await expect.poll(used).toBe(128);
    await expectSound(made.resource);
  });

  it("as a snapshot ends rather than fail a write on a full volume", async () => {
    await using made = await withFile();
    await made.file.writeAt(0, Buffer.alloc(BLOCK, 1));
    const memory = await made.file.memory({ snapshot: true });
    await made.volume.setQuota((await made.volume.statfs()).usedBytes);
    await made.file.writeAt(0, "changed");
    await expect(memory.readAt(0, 1)).rejects.toMatchObject({ status: "NO_SPACE" });
    await expectSound(made.resource);
  });

  it("as a snapshot survives a large cut, unless much also stays", async () => {
    await using made = await withFile();
    const many = VOLUME_LIMITS.reworkBytes / BLOCK + 1;
    await Promise.all(Array.from({ length: 2 * many + 1 }, (_, index) => made.file.writeAt(index * BLOCK, "xy")));
    await expect(made.file.allocate(0, BLOCK, ["INSERT_RANGE"])).rejects.toMatchObject({ status: "OUT_OF_RANGE" });
    const ended = await made.file.memory({ snapshot: true });
    await made.file.truncate((many + 1) * BLOCK);
    await expect(ended.readAt(0, 1)).rejects.toMatchObject({ status: "IO_OVERRUN" });
    const kept = await made.file.memory({ snapshot: true });
    await made.file.truncate(1);
    await made.file.truncate(2);
    expect([...(await made.file.readAt(0, 9)), ...(await kept.readAt(many * BLOCK, 2))]).toEqual([120, 0, 120, 121]);
    await expectSound(made.resource);
    await kept.close();
    await expect.poll(async () => (await made.volume.statfs()).usedBytes).toBe(3 * 128 + 1);
    await expectSound(made.resource);
  });
});

describe("Allocate", () => {
  const allocate = (offset: number, length: number, ...mode: string[]): Step => [
    1,
    "Allocate",
    { offset, length, mode },
  ];
  const sizes: Step = [1, "GetAttributes"];
  const sized = (contentSize: number, storageSize: number) => ({ immutableAttributes: { contentSize, storageSize } });
  const second = writeAt(1, BLOCK, "world");
  it.each<Case>([
    ["grows and reserves", sized(BLOCK + 9, BLOCK + 9), file, allocate(0, BLOCK + 9), sizes],
    ["keeps the content", holds("hello\0\0"), file, allocate(2, 5, "UNSHARE_RANGE"), readAt(1)],
    ["keeps the size", sized(5, 2 * BLOCK), file, allocate(0, 2 * BLOCK, "KEEP_SIZE"), sizes],
    ["punches part of a block", holds("h\0\0lo"), file, allocate(1, 2, "PUNCH_HOLE", "KEEP_SIZE"), readAt(1)],
    ["frees whole blocks", sized(BLOCK + 5, 5), file, second, allocate(0, BLOCK, "PUNCH_HOLE", "KEEP_SIZE"), sizes],
    ["zeroes and grows", holds("hel\0\0\0"), file, allocate(3, 3, "ZERO_RANGE"), readAt(1)],
    ["collapses", holds("world"), file, second, allocate(0, BLOCK, "COLLAPSE_RANGE"), readAt(1)],
    ["inserts", holds("\0world"), file, second, allocate(BLOCK, BLOCK, "INSERT_RANGE"), readAt(1, 2 * BLOCK - 1)],
    ["refuses to shift part of a block", "INVALID_ARGS", file, second, allocate(0, 4096, "COLLAPSE_RANGE")],
    ["refuses to collapse the end", "INVALID_ARGS", file, allocate(0, BLOCK, "COLLAPSE_RANGE")],
    ["refuses to punch without KEEP_SIZE", "NOT_SUPPORTED", file, allocate(0, 1, "PUNCH_HOLE")],
    ["refuses no length", "INVALID_ARGS", file, allocate(0, 0)],
    ["refuses to pass the largest file", "FILE_BIG", file, allocate(Number.MAX_SAFE_INTEGER, 1)],
    ["refuses too much at once", "OUT_OF_RANGE", file, allocate(0, VOLUME_LIMITS.reworkBytes + 1)],
  ])("%s", check);

  it("reserves more than one call may, through the SDK", async () => {
    await using made = await withFile();
    const length = VOLUME_LIMITS.reworkBytes + 1;
    await made.file.allocate(0, length);
    expect(await made.file.handle.call("GetAttributes")).toMatchObject(sized(length, length));
  });

  it("makes later writes succeed on a full volume", async () => {
    await using made = await withFile();
    await made.file.allocate(0, 3 * BLOCK, ["KEEP_SIZE"]);
    await made.volume.setQuota((await made.volume.statfs()).usedBytes);
    await made.file.write(Buffer.alloc(3 * BLOCK, 1));
    await expect(made.file.write("x")).rejects.toMatchObject({ code: "ENOSPC" });
    await expect(made.file.allocate(0, 4 * BLOCK)).rejects.toMatchObject({ code: "ENOSPC" });
    expect((await made.file.stat()).size).toBe(3 * BLOCK);
    await expectSound(made.resource);
  });
});
