import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bytes, call, expectBytes, expectStored, KiB, MiB, rootOf } from "../../blobs/support.ts";
import { api, base64, calls, outcomes } from "../../support/contract.ts";

const RING = BLOBS_LIMITS.ringBytes;
const HELLO = rootOf(Buffer.from("hello"));
const opening = (hash, size) => [
  [0, "Create", { hash }, 1],
  [1, "GetVmo", { size }, 2],
];
const write = (offset, text) => [2, "Write", { offset, data: base64(text) }];
const ready = (bytesWritten) => [1, "BytesReady", { bytesWritten }];
const run = async (store, ...list) => outcomes(await store.rpc({ calls: calls(...list) }));

async function openWriter(blobs, content, resume = false) {
  const writer = blobs.root.open("Create", { hash: rootOf(content), allowExisting: true });
  const ring = writer.open("GetVmo", { size: content.length, resume });
  const { offset } = await ring.opened;
  /** Writes and releases the range in pieces of the given sizes, with as many outstanding as the ring holds. */
  const send = async (from, to, sizes = [MiB]) => {
    const outstanding = [];
    let [at, released, turn] = [from, from, 0];
    do {
      const data = content.subarray(at, Math.min(to, at + sizes[turn++ % sizes.length]));
      while (at + data.length - released > RING) released = (await outstanding.shift())[1].stored;
      const written = ring.call("Write", { offset: at % RING, data });
      outstanding.push(Promise.all([written, writer.call("BytesReady", { bytesWritten: data.length })]));
      at += data.length;
    } while (at < to);
    expect((await Promise.all(outstanding)).at(-1)[1]).toEqual({ stored: to });
  };
  return { writer, ring, offset, send };
}

describe("a writer", () => {
  it("stores a blob in one frame, invisible until the last BytesReady and readable at once after", async () => {
    const store = await api.fresh("blobs");
    const probe = [0, "NeedsOverwrite", { blobHash: HELLO }];
    const reading = [
      [0, "GetVmo", { blobHash: HELLO }, 3],
      [3, "Read", { offset: 1, count: 99 }],
    ];
    const steps = [write(3, "lo"), write(0, "hel"), ready(4), ready(0), probe, ready(1), probe, ...reading];
    expect(await run(store, ...opening(HELLO, 5), ...steps, ready(0), write(5, "!"), ready(1))).toEqual([
      ...[{}, { ringSize: RING, offset: 0 }, {}, {}, { stored: 4 }, { stored: 4 }, "NOT_FOUND", { stored: 5 }],
      ...[{ needsOverwrite: false }, { size: 5 }, { data: base64("ello") }],
      ...[{ stored: 5 }, "BAD_STATE", "BUFFER_TOO_SMALL"],
    ]);
    expect(await run(store, ...opening(HELLO, 5))).toEqual(["ALREADY_EXISTS", "ALREADY_EXISTS"]);
    await expectStored(store, Buffer.from("hello"));
  });

  it.each([
    ["more than the ring", [ready(RING + 1)], "OUT_OF_RANGE"],
    ["more than the blob", [write(0, "hello!"), ready(6)], "BUFFER_TOO_SMALL"],
    ["bytes never written", [write(0, "h"), write(2, "llo"), ready(5)], "BAD_STATE"],
    ["other content", [write(0, "jello"), ready(5)], "IO_DATA_INTEGRITY"],
  ])("ends with an epitaph at a BytesReady for %s, and stores nothing", async (_, steps, status) => {
    const store = await api.fresh("blobs");
    const answer = await store.rpc({ connection: "c", seq: 1, calls: calls(...opening(HELLO, 5), ...steps, ready(0)) });
    expect(outcomes(answer).slice(-2)).toEqual([status, status]);
    expect(answer.events).toMatchObject([{ on: 1, event: "Epitaph", args: { status } }]);
    expect(await call(store, "GetUsage")).toMatchObject({ blobs: 0, uploads: 0, reservedBytes: 0 });
  });

  it("needs one GetVmo, and survives one that fails", async () => {
    const store = await api.fresh("blobs");
    await call(store, "SetQuota", { bytes: 5 });
    expect(await run(store, [0, "Create", { hash: HELLO }, 1], ready(0))).toEqual([{}, "BAD_STATE"]);
    const vmo = (size, as) => [1, "GetVmo", { size }, as];
    expect(
      await run(store, ...opening(HELLO, BLOBS_LIMITS.blobBytes + 1), vmo(6, 2), vmo(5, 2), vmo(5, 3), [1, "Close"]),
    ).toEqual([{}, "FILE_BIG", "NO_SPACE", { ringSize: RING, offset: 0 }, "BAD_STATE", {}]);
    expect(await call(store, "GetUsage")).toMatchObject({ uploads: 0, reservedBytes: 0 });
  });

  it("refuses a write over a range that is not released, and takes it once it is", async () => {
    const steps = [
      write(0, "abc"),
      write(2, "x"),
      write(RING - 1, "xy"),
      write(RING, "x"),
      ready(2),
      write(RING - 1, "xy"),
    ];
    const results = await run(await api.fresh("blobs"), ...opening(HELLO, 2 * RING), ...steps, write(1, "xy"));
    expect(results.slice(2)).toEqual([{}, "BAD_STATE", "BAD_STATE", "OUT_OF_RANGE", { stored: 2 }, {}, "BAD_STATE"]);
  });

  it("limits one transfer, and the pieces of a scattered ring", async () => {
    const store = await api.fresh("blobs");
    const large = (length) => write(0, "x".repeat(length));
    expect((await run(store, ...opening(HELLO, RING), large(MiB + 1), large(MiB))).slice(2)).toEqual([
      "OUT_OF_RANGE",
      {},
    ]);
    const scattered = Array.from({ length: BLOBS_LIMITS.ringPieces + 1 }, (_, index) => write(2 * index + 1, "x"));
    expect((await run(store, ...opening(HELLO, RING), ...scattered)).slice(-2)).toEqual([{}, "NO_RESOURCES"]);
  });

  it("stores no byte past the blob's end, which the quota does not cover", async () => {
    const store = await api.fresh("blobs");
    const beyond = Array.from({ length: BLOBS_LIMITS.ringPieces + 1 }, (_, index) => write(2 * index + 9, "x"));
    const finishing = [write(0, "hello!"), [1, "BytesReady", { bytesWritten: 5 }]];
    expect((await run(store, ...opening(HELLO, 5), ...beyond, ...finishing)).slice(-3)).toEqual([
      {},
      {},
      { stored: 5 },
    ]);
  });

  const around = (size) => [size - 1, size, size + 1];
  it.each([0, ...[8 * KiB, 64 * KiB, 2 * MiB, RING].flatMap(around)])("stores %i bytes", async (size) => {
    const store = await api.fresh("blobs");
    await using blobs = store.sdk().blobs();
    const content = bytes(size);
    await (await openWriter(blobs, content)).send(0, size, [MiB - 1]);
    await expectStored(store, content);
  });

  it("takes writes of any size, which wrap round the ring", async () => {
    const store = await api.fresh("blobs");
    await using blobs = store.sdk().blobs();
    const sizes = fc.array(fc.oneof(fc.nat(9000), fc.nat(MiB)), { maxLength: 6 });
    const property = fc.asyncProperty(sizes, fc.nat(3 * MiB), async (some, extra) => {
      const content = bytes(RING + extra, String(extra));
      await (await openWriter(blobs, content)).send(0, content.length, [...some, 700_001]);
      await expectStored(store, content);
    });
    await fc.assert(property, { seed: 7, numRuns: 3, endOnFailure: true });
  });

  it("takes a whole ring in one BytesReady, after its object was evicted", async () => {
    const store = await api.fresh("blobs");
    await using blobs = store.sdk().blobs();
    const content = bytes(RING);
    const { writer, ring } = await openWriter(blobs, content);
    for (let offset = RING - MiB; offset >= 0; offset -= MiB) {
      await ring.call("Write", { offset, data: content.subarray(offset, offset + MiB) });
    }
    await store.evict("close");
    expect(await writer.call("BytesReady", { bytesWritten: RING })).toEqual({ stored: RING });
    await expectStored(store, content);
  });

  it("resumes from the stored offset, and displaces its predecessor at once", async () => {
    const store = await api.fresh("blobs");
    await using berth = store.sdk();
    await using stranger = (await store.as({ sub: "someone else" })).sdk();
    const content = bytes(5 * MiB);
    const old = await openWriter(berth.blobs(), content);
    await old.send(0, 3 * MiB + 7);
    await old.ring.call("Write", { offset: 3 * MiB + 7, data: bytes(50, "never released") });
    expect((await openWriter(stranger.blobs(), content, true)).offset).toBe(0);
    const fresh = await openWriter(berth.blobs(), content, true);
    expect(fresh.offset).toBe(3 * MiB + 7);
    await expect(old.writer.call("BytesReady", { bytesWritten: 0 })).rejects.toMatchObject({ status: "CANCELED" });
    await expect(old.ring.call("Write", { offset: 4 * MiB, data: bytes(1) })).rejects.toMatchObject({
      status: "BAD_STATE",
    });
    await fresh.send(fresh.offset, content.length);
    await expectStored(store, content);
  });

  it("runs beside another of the same content, and both succeed", async () => {
    const store = await api.fresh("blobs");
    await using berth = store.sdk();
    const content = bytes(3 * MiB);
    const writers = [await openWriter(berth.blobs(), content), await openWriter(berth.blobs(), content)];
    await Promise.all(writers.map(({ send }) => send(0, content.length)));
    expect(await call(store, "GetUsage")).toMatchObject({ blobs: 1, usedBytes: content.length, reservedBytes: 0 });
    await expectStored(store, content);
  });

  it("ends when its upload expires", async () => {
    const store = await api.paused("blobs");
    await call(store, "SetUploadExpiry", { seconds: 1 });
    await using blobs = store.sdk().blobs();
    const { writer } = await openWriter(blobs, bytes(9));
    await store.advance(1000);
    await expect.poll(() => writer.error?.status).toBe("TIMED_OUT");
  });
});

describe("a reader", () => {
  it.each([1000, 3 * MiB])("of %i bytes outlasts the blob's deletion", async (size) => {
    const store = await api.fresh("blobs");
    await using blobs = store.sdk().blobs();
    const content = bytes(size);
    const { root } = await blobs.put(content);
    const vmo = blobs.root.open("GetVmo", { blobHash: root });
    await blobs.delete(root);
    await store.evict("hibernate");
    const offset = Math.floor(size / 2);
    expectBytes((await vmo.call("Read", { offset, count: MiB })).data, content.subarray(offset, offset + MiB));
    expect((await vmo.call("Read", { offset: size + 1, count: 1 })).data).toHaveLength(0);
    await expect(vmo.call("Read", { offset, count: MiB + 1 })).rejects.toMatchObject({ status: "OUT_OF_RANGE" });
  });
});
