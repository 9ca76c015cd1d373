import { GiB } from "@berth/protocol/limits";
import { describe, expect, it } from "vitest";
import type { TestResource } from "../../support/api.ts";
import { api, base64 } from "../../support/contract.ts";
import { expectSound, open, RW, run, type Step } from "./fixture.ts";

const METRICS: Step = [0, "GetMetrics"];
const PAGE = base64("x".repeat(4096));
const CREATE = ["PROTOCOL_FILE", "FLAG_MAYBE_CREATE", ...RW];

const difference = (before, after) => {
  expect(after.awakeSince).toBe(before.awakeSince);
  return { read: after.rowsRead - before.rowsRead, written: after.rowsWritten - before.rowsWritten };
};

/** The rows that one frame reads and writes, its commit included. */
async function cost(volume: TestResource, ...steps: Step[]) {
  const [before, ...results] = await run(volume, METRICS, ...steps);
  expect(results.filter((result) => typeof result === "string")).toEqual([]);
  return difference(before, (await run(volume, METRICS))[0]);
}

async function withEntries(count: number): Promise<TestResource> {
  const volume = await api.paused("volume");
  await run(volume, [0, "MakeDirectory", { path: "d" }]);
  for (let from = 0; from < count; from += 4000) {
    const length = Math.min(4000, count - from);
    await run(volume, ...Array.from({ length }, (_, at): Step => [0, "WriteFile", { path: `d/${from + at}` }]));
  }
  return volume;
}

describe("a directory of 100,000 entries", () => {
  let huge: TestResource;

  it("costs no more rows than one of 1,000 to look up, list, add to and move", async () => {
    huge = await withEntries(100_000);
    const small = await withEntries(1000);
    const frames: Step[][] = [
      [[0, "Stat", { path: "d/500" }]],
      [[0, "List", { path: "d", after: "500", limit: 100 }]],
      [open("d", RW), [1, "ReadDirents", { maxBytes: 8192 }]],
      [[0, "WriteFile", { path: "d/new" }]],
      [[0, "Rename", { src: "d", dstParentToken: 0, dst: "moved" }]],
    ];
    for (const frame of frames) expect(await cost(huge, ...frame)).toEqual(await cost(small, ...frame));
  }, 300_000);

  it("is checked a bounded page at a time", async () => {
    expect((await cost(huge, [0, "CheckIntegrity"])).read).toBeLessThan(5000);
  });

  it("is removed, and its volume destroyed, in turns between which others are served", async () => {
    const [before, , after, gone] = await run(huge, METRICS, [0, "RemoveTree", { path: "moved" }], METRICS, [
      0,
      "Stat",
      { path: "moved" },
    ]);
    expect(gone).toBe("NOT_FOUND");
    expect(difference(before, after).written).toBeLessThan(2000);
    const usedNodes = async () => (await run(huge, [0, "QueryFilesystem"]))[0].info.usedNodes;
    const beforeTurn = await usedNodes();
    await huge.advance(1);
    expect(beforeTurn - (await usedNodes())).toSatisfy((freed) => freed > 0 && freed < 1000);

    await run(huge, [0, "Destroy"]);
    const [reborn, listing] = await run(huge, METRICS, [0, "List"]);
    expect(listing).toEqual({ entries: [] });
    expect(difference(before, reborn).written).toBeLessThan(10_000);
    await expectSound(huge);
    const cleared = async () => difference(before, (await run(huge, METRICS))[0]).written;
    for (let turns = 0; (await cleared()) <= 200_000; turns++) {
      expect(turns).toBeLessThan(1000);
      await huge.advance(1);
    }
  }, 300_000);
});

describe("a large file", () => {
  /** A file of `size` with a stored block at each of `blocks` even steps. */
  async function withFile(size: number, blocks: number): Promise<TestResource> {
    const volume = await api.paused("volume");
    const writes = Array.from(
      { length: blocks },
      (_, at): Step => [1, "WriteAt", { offset: (at * size) / blocks, data: "eA==" }],
    );
    await run(volume, open("f", CREATE), ...writes, [1, "Resize", { length: size }]);
    return volume;
  }

  it("costs the same rows at 1 GiB as at 1 MiB to write, append to, cut and snapshot", async () => {
    const [large, small] = [await withFile(GiB, 2048), await withFile(GiB / 1024, 2)];
    const frames = (size: number): Step[] => [
      [1, "WriteAt", { offset: size / 2, data: PAGE }],
      [1, "Write", { data: PAGE }],
      [1, "Resize", { length: size - 1 }],
      [1, "GetBackingMemory", { flags: ["READ", "PRIVATE_CLONE"] }, 2],
    ];
    const file = open("f", [...RW, "FILE_APPEND"]);
    for (const [at, step] of frames(GiB).entries()) {
      const rows = await cost(large, file, step);
      expect(rows).toEqual(await cost(small, file, frames(GiB / 1024)[at]!));
      expect(rows.written).toBeLessThanOrEqual(6);
    }
  });

  it("hides what a large truncation drops at once, and deletes it in turns that spare later writes", async () => {
    const BLOCK = 65_536;
    const resource = await api.paused("volume");
    const write = (index: number, text: string, within = 0): Step => [
      1,
      "WriteAt",
      { offset: index * BLOCK + within, data: base64(text) },
    ];
    const resize = (blocks: number): Step => [1, "Resize", { length: blocks * BLOCK }];
    const fill = (from: number, to: number): Step[] =>
      Array.from({ length: to - from }, (_, at) => write(from + at, "old"));
    const file = open("f", CREATE);
    await run(resource, file, ...fill(0, 3300));
    expect((await cost(resource, file, resize(2200))).written).toBeLessThanOrEqual(5);
    // The second cut takes one block that was written after the first, and a later write must outlive both.
    await run(resource, file, write(3000, "mid"), resize(1100), write(1500, "n", 1), write(3200, "new"), resize(3300));

    const expected = { 1099: "old", 1100: "\0\0\0", 1500: "\0n\0", 2500: "\0\0\0", 3000: "\0\0\0", 3200: "new" };
    const check = async () => {
      const reads = Object.keys(expected).map((at): Step => [1, "ReadAt", { offset: Number(at) * BLOCK, count: 3 }]);
      const [, { info }, ...found] = await run(resource, file, [0, "QueryFilesystem"], ...reads);
      expect(found).toEqual(Object.values(expected).map((text) => ({ data: base64(text) })));
      expect(info.usedBytes).toBe(3 * 128 + 1100 * 3 + 2 + 3);
      await expectSound(resource);
    };
    await check();
    await resource.evict();
    const turns: number[] = [];
    for (let turn = 0; turn < 10; turn++) {
      const [before] = await run(resource, METRICS);
      await resource.advance(1);
      const [after] = await run(resource, METRICS);
      turns.push(after.rowsWritten - before.rowsWritten);
      if (turn === 1) await check();
    }
    expect(Math.max(...turns)).toBeLessThan(530);
    await check();
    await using client = resource.sdk();
    // The blocks that are left, two nodes and an entry.
    expect((await client.volume().fsck()).rows).toBe(1102 + 3);
  });

  it("costs rows in step with the number of appends and cuts", async () => {
    const total = async (count: number) => {
      const appends = Array<Step>(count).fill([1, "Write", { data: PAGE }]);
      const cuts = Array.from({ length: count }, (_, at): Step => [1, "Resize", { length: (count - at - 1) * 4096 }]);
      const { read, written } = await cost(
        await api.paused("volume"),
        open("f", [...CREATE, "FILE_APPEND"]),
        ...appends,
        ...cuts,
      );
      return read + written;
    };
    expect(await total(512)).toBeLessThan(4.5 * (await total(128)));
  });
});
