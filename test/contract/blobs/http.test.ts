import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import { describe, expect, it } from "vitest";
import { bytes, call, expectBytes, expectStored, KiB, MiB, refusal, rootOf } from "../../blobs/support.ts";
import { api } from "../../support/contract.ts";

const post = (store, body) => store.fetch("", { method: "POST", body, duplex: "half" });
const put = (store, root, body, headers = {}) => store.fetch(`/${root}`, { method: "PUT", body, headers });
const chunked = (content) => new Blob([content]).stream();
const around = (size) => [size - 1, size, size + 1];

describe("a blob in one request", () => {
  it.each([0, 1, ...[8 * KiB, 64 * KiB, 2 * MiB, 4 * MiB].flatMap(around)])("of %i bytes", async (size) => {
    const store = await api.fresh("blobs");
    const [declared, streamed] = [bytes(size, "a"), bytes(size, "b")];
    const response = await post(store, declared);
    expect([response.status, await response.json()]).toEqual([201, { root: rootOf(declared), size }]);
    expect(response.headers.get("location")).toBe(`/v1/blobs/${store.name}/${rootOf(declared)}`);
    expect(await (await post(store, chunked(streamed))).json()).toEqual({ root: rootOf(streamed), size });
    await expectStored(store, declared);
    await expectStored(store, streamed);
    expect(await call(store, "GetUsage")).toMatchObject({ uploads: 0, reservedBytes: 0 });
  });

  it("gets the published root", async () => {
    const response = await post(await api.fresh("blobs"), Buffer.alloc(2_109_440, 0xff));
    expect((await response.json()).root).toBe("7577266aa98ce587922fdc668c186e27f3c742fb1b732737153b70ae46973e43");
  });

  it.each([100, 100 * KiB])("of %i bytes is verified by PUT, and a wrong one harms nothing", async (size) => {
    const store = await api.fresh("blobs");
    const [content, other] = [bytes(size), bytes(size, "other")];
    const root = rootOf(content);
    expect(await refusal(put(store, root, other))).toBe("422 IO_DATA_INTEGRITY");
    expect(await call(store, "GetUsage")).toMatchObject({ blobs: 0, uploads: 0, reservedBytes: 0 });
    expect(await refusal(put(store, root.toUpperCase(), content))).toBe("201");
    expect(await refusal(put(store, root, other))).toBe("422 IO_DATA_INTEGRITY");
    expect(await refusal(put(store, root, content, { "if-none-match": "*" }))).toBe("412 ALREADY_EXISTS");
    expect(await refusal(put(store, "abc", content))).toBe("400 INVALID_ARGS");
    expect(await call(store, "GetUsage")).toMatchObject({ blobs: 1, usedBytes: size });
    await expectStored(store, content);
  });

  it("is stored once when many send it together, more than there are buffers for", async () => {
    const store = await api.fresh("blobs");
    const content = bytes(2 * MiB + 5);
    const answers = await Promise.all(Array.from({ length: 20 }, async () => (await post(store, content)).json()));
    for (const answer of answers) expect(answer).toEqual({ root: rootOf(content), size: content.length });
    expect(await call(store, "GetUsage")).toMatchObject({ blobs: 1, usedBytes: content.length, reservedBytes: 0 });
    await Promise.all(Array.from({ length: 6 }, () => expectStored(store, content)));
  });

  it("is refused past the quota, whether or not its length is declared", async () => {
    const store = await api.fresh("blobs");
    const kept = bytes(100 * KiB);
    await call(store, "SetQuota", { bytes: kept.length + 10 });
    expect(await refusal(post(store, kept))).toBe("201");
    expect(await refusal(post(store, bytes(11)))).toBe("507 NO_SPACE");
    expect(await refusal(post(store, bytes(70 * KiB)))).toBe("507 NO_SPACE");
    expect(await refusal(post(store, chunked(bytes(11))))).toBe("507 NO_SPACE");
    expect(await refusal(post(store, bytes(10)))).toBe("201");
    expect(await call(store, "GetUsage")).toMatchObject({ blobs: 2, uploads: 0, reservedBytes: 0 });
    await expectStored(store, kept);
  });
});

describe("reading", () => {
  it("gives ranges across blocks and segments, and immutable headers", async () => {
    const store = await api.fresh("blobs");
    const content = bytes(4 * MiB + 9000);
    const path = `/${(await (await post(store, content)).json()).root}`;
    const end = content.length;
    for (const [from, to] of [
      [0, 1],
      [8191, 8193],
      [2 * MiB - 1, 2 * MiB + 1],
      [5, 4 * MiB + 1],
      [end - 9000, end],
      [end - 1, end],
    ]) {
      const response = await store.fetch(path, { headers: { range: `bytes=${from}-${to - 1}` } });
      expect([response.status, response.headers.get("content-range")]).toEqual([206, `bytes ${from}-${to - 1}/${end}`]);
      expectBytes(new Uint8Array(await response.arrayBuffer()), content.subarray(from, to));
    }
    expect(await refusal(store.fetch(path, { headers: { range: `bytes=${end}-` } }))).toBe("416 OUT_OF_RANGE");
    const { headers } = await store.fetch(path, { method: "HEAD" });
    expect(headers.get("content-length")).toBe(String(end));
    expect(headers.get("cache-control")).toMatch(/^private,.*immutable/);
    expect(headers.get("content-security-policy")).toContain("sandbox");
    expect((await store.fetch(path, { headers: { "if-none-match": headers.get("etag") } })).status).toBe(304);
  });

  it("lists in pages", async () => {
    const store = await api.fresh("blobs");
    const roots = [];
    for (const text of "abcde") roots.push((await (await post(store, text)).json()).root);
    const first = await (await store.fetch("?limit=3")).json();
    const second = await (await store.fetch(`?limit=2&after=${first.next}`)).json();
    expect([...first.blobs, ...second.blobs].map(({ root, size }) => [root, size])).toEqual(
      roots.sort().map((root) => [root, 1]),
    );
    expect(second.next).toBeUndefined();
    expect(await refusal(store.fetch(`?limit=${BLOBS_LIMITS.pageBlobs}`))).toBe("200");
    expect(await refusal(store.fetch(`?limit=${BLOBS_LIMITS.pageBlobs + 1}`))).toBe("400 INVALID_ARGS");
    expect(await refusal(store.fetch("?limit=many"))).toBe("400 INVALID_ARGS");
  });

  it("leaves every listed blob readable when deletes race uploads", async () => {
    const store = await api.fresh("blobs");
    const content = bytes(100 * KiB);
    const remove = () => refusal(store.fetch(`/${rootOf(content)}`, { method: "DELETE" }));
    for (let round = 0; round < 5; round++) {
      const [first, , second] = await Promise.all([post(store, content), remove(), post(store, content), remove()]);
      expect([first.status, second.status]).toEqual([201, 201]);
      if ((await call(store, "List")).blobs.length > 0) await expectStored(store, content);
    }
  });
});

describe("a token", () => {
  it("opens nothing in another store, whatever root it knows", async () => {
    const [mine, theirs] = [await api.fresh("blobs"), await api.fresh("blobs")];
    const { root } = await (await post(theirs, "secret")).json();
    expect(await refusal(mine.fetch(`/${root}`))).toBe("404 NOT_FOUND");
    expect(await refusal(theirs.withToken(mine.token).fetch(`/${root}`))).toBe("403 ACCESS_DENIED");
  });

  it("needs a right for each thing", async () => {
    const store = await api.fresh("blobs");
    const [writer, reader] = [await store.as({ rights: ["WRITE_BYTES"] }), await store.as({ rights: ["READ_BYTES"] })];
    const { root } = await (await post(writer, "x")).json();
    for (const denied of [
      writer.fetch(`/${root}`),
      writer.fetch(""),
      writer.fetch(`/${root}`, { method: "DELETE" }),
      reader.fetch(""),
      post(reader, "y"),
      post(reader, chunked("y")),
    ]) {
      expect(await refusal(denied)).toBe("403 ACCESS_DENIED");
    }
    expect(await call(await store.as({ rights: ["r", "w"] }), "Destroy")).toBe("ACCESS_DENIED");
    expect(await (await reader.fetch(`/${root}`)).text()).toBe("x");
    expect(await refusal(store.fetch(`/${root}`, { method: "DELETE" }))).toBe("204");
    expect(await refusal(store.fetch(`/${root}`, { method: "DELETE" }))).toBe("404 NOT_FOUND");
  });

  it("whose path is a root reaches only that root", async () => {
    const store = await api.fresh("blobs");
    const content = bytes(70 * KiB);
    const other = (await (await post(store, "other")).json()).root;
    const narrow = await store.derive({ path: rootOf(content) });
    expect(await refusal(post(narrow, "wrong"))).toBe("422 IO_DATA_INTEGRITY");
    expect(await refusal(post(narrow, bytes(70 * KiB, "wrong")))).toBe("422 IO_DATA_INTEGRITY");
    expect(await refusal(post(narrow, content))).toBe("201");
    await expectStored(narrow, content);
    expect((await call(narrow, "List")).blobs).toMatchObject([{ root: rootOf(content) }]);
    expect(await refusal(narrow.fetch(`/${other}`))).toBe("403 ACCESS_DENIED");
    expect(await call(narrow, "Delete", { blobHash: other })).toBe("ACCESS_DENIED");
    expect(await call(narrow, "Destroy")).toBe("ACCESS_DENIED");
    await expect(narrow.derive({ path: other })).rejects.toMatchObject({ status: "ACCESS_DENIED" });
    expect(await refusal((await narrow.derive()).fetch(`/${other}`))).toBe("403 ACCESS_DENIED");
  });

  it("does not come back to life with a destroyed store", async () => {
    const store = await api.fresh("blobs");
    const derived = await store.derive();
    const { root } = await (await post(store, bytes(70 * KiB))).json();
    expect(await call(store, "Destroy")).toEqual({});
    expect(await refusal(store.fetch(`/${root}`))).toBe("404 NOT_FOUND");
    expect(await call(store, "GetUsage")).toMatchObject({ blobs: 0, usedBytes: 0 });
    expect(await refusal(post(derived, "x"))).toBe("404 NOT_FOUND");
    expect(await refusal(post(derived, chunked("x")))).toBe("404 NOT_FOUND");
  });
});
