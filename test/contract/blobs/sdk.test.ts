import { merkleRoot } from "@berth/client";
import { describe, expect, it } from "vitest";
import { bytes, expectBytes, expectStored, MiB, RawUpload, rootOf, TUS_BODY } from "../../blobs/support.ts";
import { api } from "../../support/contract.ts";
import { FaultyLink } from "../../support/proxy.ts";

describe("the SDK", () => {
  it("puts, reads, lists, links and deletes", async () => {
    const store = await api.fresh("blobs", `ストア ${crypto.randomUUID()} 100%`);
    await using blobs = store.sdk().blobs();
    const content = bytes(MiB);
    const [small, large] = [await blobs.put("héllo"), await blobs.put(new Blob([content]))];
    expect(small).toEqual({ root: await merkleRoot("héllo"), size: 6, sent: 6 });
    expect(large).toEqual({ root: rootOf(content), size: MiB, sent: MiB });
    expectBytes(await blobs.get(large.root, { offset: 9000, length: 10 }), content.subarray(9000, 9010));
    expect(await new Response(blobs.stream(small.root)).text()).toBe("héllo");
    expect(await (await fetch(await blobs.link(small.root))).text()).toBe("héllo");
    expect((await Array.fromAsync(blobs.list())).map(({ root }) => root)).toEqual([small.root, large.root].sort());
    await blobs.delete(small.root);
    expect([await blobs.has(small.root), await blobs.has(large.root)]).toEqual([false, true]);
    await expect(blobs.get(small.root)).rejects.toMatchObject({ code: "ENOENT" });
    await expect(blobs.get("../rpc")).rejects.toMatchObject({ status: "INVALID_ARGS" });
    await blobs.destroy();
  });

  it("gives up a put whose source has stalled, and its upload", async () => {
    await using blobs = (await api.fresh("blobs")).sdk().blobs();
    const abort = new AbortController();
    const stalled = new ReadableStream({ pull: () => abort.abort() }, { highWaterMark: 0 });
    await expect(blobs.put(stalled, { signal: abort.signal })).rejects.toThrow(/abort/);
    expect(await blobs.usage()).toMatchObject({ uploads: 0 });
  });

  it.each([10, MiB])("sends none of %i known bytes, even with a token that may only upload", async (size) => {
    const store = await (await api.fresh("blobs")).as({ rights: ["WRITE_BYTES"] });
    await using blobs = store.sdk().blobs();
    const { root } = await blobs.put(bytes(size));
    const unreadable = { size, from: () => expect.unreachable("the content was read") };
    expect(await blobs.put(unreadable, { root })).toEqual({ root, size, sent: 0 });
  });

  it.each([0, 4 * MiB, 5 * MiB + 1])("puts a stream of %i bytes", async (size) => {
    const store = await api.fresh("blobs");
    await using blobs = store.sdk().blobs();
    const content = bytes(size);
    expect(await blobs.put(new Blob([content]).stream())).toEqual({ root: rootOf(content), size, sent: size });
    await expectStored(store, content);
  });

  it("rides out a connection that is cut in the middle of a request", async () => {
    const store = await api.fresh("blobs");
    await using link = await FaultyLink.to(api.url);
    await using blobs = store.sdk({ url: link.url }).blobs();
    const content = bytes(7 * MiB);
    link.cutAfterBytes = 3 * MiB;
    await blobs.put(new Blob([content]).stream());
    expect(link.cuts).toBe(1);
    await expectStored(store, content);
  });

  it("goes on when a request that it gave up for lost is stored after it has asked for the offset", async () => {
    const store = await api.fresh("blobs");
    const content = bytes(3 * MiB);
    let patches = 0;
    const late = { method: "PATCH", headers: { ...TUS_BODY, "upload-offset": "0" }, body: content.subarray(0, 100) };
    const network = async (url, init) => {
      if (init.method === "PATCH" && ++patches === 1) throw new TypeError("the request is lost");
      if (init.method === "PATCH" && patches === 2)
        expect((await store.fetch(url.slice(store.url.length), late)).status).toBe(204);
      return fetch(url, init);
    };
    await using blobs = store.sdk({ binding: { fetch: network } }).blobs();
    await blobs.put(new Blob([content]).stream());
    expect(patches).toBe(3);
    await expectStored(store, content);
  });

  it("resumes what another client gave up", async () => {
    const store = await api.fresh("blobs");
    await using berth = store.sdk();
    const content = bytes(7 * MiB);
    const abort = new AbortController();
    const onProgress = ({ phase, bytes }) => phase === "sending" && bytes > 0 && abort.abort();
    await expect(berth.blobs().put(content, { signal: abort.signal, onProgress })).rejects.toThrow(/abort/);
    expect((await berth.blobs().put(content)).sent).toBe(3 * MiB);
    await expectStored(store, content);
  });

  it("starts afresh when the upload that it resumed held wrong bytes", async () => {
    const store = await api.fresh("blobs");
    const content = bytes(MiB);
    await (await RawUpload.create(store, MiB, { "berth-root": rootOf(content), "berth-resume": "1" })).patch(
      0,
      "wrong",
    );
    await using blobs = store.sdk().blobs();
    await blobs.put(content);
    expect(await blobs.usage()).toMatchObject({ uploads: 0 });
    await expectStored(store, content);
  });

  it("lets several clients put the same content at once", async () => {
    const store = await api.fresh("blobs");
    await using berth = store.sdk();
    const content = bytes(7 * MiB);
    const results = await Promise.all([1, 2, 3].map(() => berth.blobs().put(content)));
    expect(results.map(({ root }) => root)).toEqual(Array(3).fill(rootOf(content)));
    expect(await berth.blobs().usage()).toMatchObject({ blobs: 1, usedBytes: content.length });
    await expectStored(store, content);
  });

  it("hears of a full quota, though the refusal comes while it is still sending", async () => {
    const store = await api.fresh("blobs");
    await using blobs = store.sdk().blobs();
    const content = bytes(8 * MiB);
    await blobs.setQuota(MiB);
    await expect(blobs.put(content)).rejects.toMatchObject({ code: "ENOSPC" });
    await expect(blobs.put(new Blob([content]).stream())).rejects.toMatchObject({ code: "ENOSPC" });
    expect(await blobs.usage()).toMatchObject({ uploads: 0, reservedBytes: 0 });
  });

  it("names the cause when content is not what was said, and keeps none of it", async () => {
    await using blobs = (await api.fresh("blobs")).sdk().blobs();
    const root = rootOf(bytes(MiB));
    const shrunk = { size: MiB, from: () => bytes(1000) };
    await expect(blobs.put(shrunk, { root })).rejects.toThrow(/ended after 1000 of/);
    await expect(blobs.put(bytes(MiB, "other"), { root })).rejects.toMatchObject({ status: "IO_DATA_INTEGRITY" });
    await expect(blobs.put(new Blob(["x"]).stream(), { root })).rejects.toMatchObject({ status: "IO_DATA_INTEGRITY" });
    expect(await blobs.usage()).toMatchObject({ blobs: 0, uploads: 0 });
  });
});
