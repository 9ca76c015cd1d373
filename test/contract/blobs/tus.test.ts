import { createHash } from "node:crypto";
import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  bytes,
  call,
  expectStored,
  KiB,
  MiB,
  openBody,
  RawUpload,
  refusal,
  rootOf,
  TUS,
  TUS_BODY,
} from "../../blobs/support.ts";
import { api } from "../../support/contract.ts";

const create = (store, headers, body?) => store.fetch("/uploads", { method: "POST", headers, body });
const checksum = (name, data) => ({ "upload-checksum": `${name} ${createHash(name).update(data).digest("base64")}` });
const headersOf = (response) => Object.fromEntries(response.headers);

describe("tus", () => {
  it("describes itself with no token", async () => {
    const response = await fetch(`${(await api.fresh("blobs")).url}/uploads`, { method: "OPTIONS" });
    expect(response.status).toBe(204);
    expect(headersOf(response)).toMatchObject({
      "tus-version": "1.0.0",
      "tus-extension": "creation,creation-with-upload,creation-defer-length,checksum,expiration,termination",
      "tus-max-size": String(BLOBS_LIMITS.blobBytes),
      "tus-checksum-algorithm": expect.stringContaining("sha1"),
    });
  });

  it("creates, patches and tells the root, which stays hidden until the last byte", async () => {
    const store = await api.fresh("blobs");
    const content = bytes(3 * MiB);
    const metadata = "filename 5paH5Lu2LnR4dA==,is_confidential";
    const upload = await RawUpload.create(store, content.length, { "upload-metadata": metadata });
    const first = await upload.patch(0, content.subarray(0, -1));
    expect([first.status, first.headers.get("berth-root")]).toEqual([204, null]);
    expect(Date.parse(first.headers.get("upload-expires"))).toBeGreaterThan(Date.now() + 23 * 3_600_000);
    expect(headersOf(await upload.head())).toMatchObject({
      ...TUS,
      "upload-offset": String(content.length - 1),
      "upload-length": String(content.length),
      "upload-metadata": metadata,
      "cache-control": "no-store",
    });
    expect(await call(store, "List")).toEqual({ blobs: [] });
    const done = { "upload-offset": String(content.length), "berth-root": rootOf(content) };
    expect(headersOf(await upload.patch(content.length - 1, content.subarray(-1)))).toMatchObject(done);
    expect(headersOf(await upload.head())).toMatchObject(done);
    expect(headersOf(await upload.patch(content.length, ""))).toMatchObject(done);
    expect(await refusal(upload.patch(content.length, "x"))).toBe("413 BUFFER_TOO_SMALL");
    expect(await refusal(store.fetch(upload.path, { method: "DELETE", headers: TUS }))).toBe("204");
    await expectStored(store, content);
  });

  it("gives the right root and bytes however the content is split, with evictions between", async () => {
    const store = await api.fresh("blobs");
    const piece = fc.oneof(fc.nat(20), fc.nat(20_000), fc.nat(3 * MiB), fc.constant(2 * MiB));
    const plan = fc.array(fc.record({ size: piece, evicts: fc.boolean(), sums: fc.boolean() }), { maxLength: 6 });
    const property = fc.asyncProperty(plan, fc.boolean(), async (steps, defers) => {
      const content = bytes(steps.reduce((sum, { size }) => sum + size, 0));
      const upload = await RawUpload.create(store, defers ? undefined : content.length);
      let offset = 0;
      for (const { size, evicts, sums } of steps) {
        const data = content.subarray(offset, offset + size);
        const response = await upload.patch(offset, data, sums ? checksum("sha1", data) : {});
        offset += size;
        expect(response.headers.get("upload-offset")).toBe(String(offset));
        if (evicts) await api.evict("upload", upload.id);
      }
      if (defers) await upload.patch(offset, "", { "upload-length": String(offset) });
      expect((await upload.head()).headers.get("berth-root")).toBe(rootOf(content));
      await expectStored(store, content);
    });
    await fc.assert(property, { seed: 5, numRuns: 10, endOnFailure: true });
  });

  it("takes bytes with the creation, the empty blob, and an overridden method", async () => {
    const store = await api.fresh("blobs");
    const empty = await create(store, { ...TUS, "upload-length": "0" });
    expect(empty.headers.get("berth-root")).toBe(rootOf(new Uint8Array(0)));
    const begun = await create(store, { ...TUS_BODY, "upload-length": "5" }, "hel");
    expect([begun.status, begun.headers.get("upload-offset")]).toEqual([201, "3"]);
    const headers = { ...TUS_BODY, "x-http-method-override": "PATCH", "upload-offset": "3" };
    const path = begun.headers.get("location").replace(/.*(?=\/uploads)/, "");
    expect((await store.fetch(path, { method: "POST", headers, body: "lo" })).status).toBe(204);
    await expectStored(store, Buffer.from("hello"));
  });

  it("defers the length, and lets it be set once", async () => {
    const upload = await RawUpload.create(await api.fresh("blobs"));
    await upload.patch(0, "abc");
    expect(headersOf(await upload.head())).toMatchObject({ "upload-defer-length": "1", "upload-offset": "3" });
    expect(await refusal(upload.patch(3, "", { "upload-length": "2" }))).toBe("400 INVALID_ARGS");
    expect(await refusal(upload.patch(3, "d", { "upload-length": "5" }))).toBe("204");
    expect(await refusal(upload.patch(4, "e", { "upload-length": "6" }))).toBe("400 INVALID_ARGS");
    expect(await refusal(upload.patch(4, "e"))).toBe("204");
    await expectStored(upload.store, Buffer.from("abcde"));
  });

  it("discards all of a request with a bad checksum, and nothing else", async () => {
    const store = await api.fresh("blobs");
    const content = bytes(5 * MiB);
    const [head, rest] = [content.subarray(0, 100), content.subarray(100)];
    const upload = await RawUpload.create(store, content.length);
    expect(await refusal(upload.patch(0, head, checksum("md5", head)))).toBe("204");
    expect(await refusal(upload.patch(100, bytes(rest.length, "bad"), checksum("sha1", rest)))).toBe(
      "460 IO_DATA_INTEGRITY",
    );
    expect(await refusal(upload.patch(100, rest.subarray(0, 3 * MiB), checksum("sha512", "")))).toBe(
      "460 IO_DATA_INTEGRITY",
    );
    expect(await refusal(upload.patch(100, "x", { "upload-checksum": "crc7 AA==" }))).toBe("400 INVALID_ARGS");
    expect(await upload.offset()).toBe(100);
    expect(await refusal(upload.patch(100, rest, checksum("sha256", rest)))).toBe("204");
    await expectStored(store, content);
  });

  it("keeps nothing that a refused request declared", async () => {
    const upload = await RawUpload.create(await api.fresh("blobs"));
    const declaring = (text) => ({ "upload-length": String(text.length), "berth-root": rootOf(Buffer.from(text)) });
    const badSum = { ...declaring("abc"), ...checksum("sha1", "other") };
    expect(await refusal(upload.patch(0, "abc", badSum))).toBe("460 IO_DATA_INTEGRITY");
    expect(await refusal(upload.patch(1, "bc", declaring("abc")))).toBe("409 BAD_STATE");
    expect(headersOf(await upload.head())).toMatchObject({ "upload-defer-length": "1", "upload-offset": "0" });
    expect(await refusal(upload.patch(0, "ab", { ...declaring("abcd"), ...checksum("sha1", "ab") }))).toBe("204");
    expect(headersOf(await upload.head())).toMatchObject({ "upload-length": "4", "upload-offset": "2" });
    expect(await refusal(upload.patch(2, "cd"))).toBe("204");
    expect(await refusal(upload.patch(4, "", declaring("wxyz")))).toBe("400 INVALID_ARGS");
    await expectStored(upload.store, Buffer.from("abcd"));
  });

  it("refuses bad requests with the statuses of the protocol", async () => {
    const store = await api.fresh("blobs");
    const upload = await RawUpload.create(store, 10);
    await upload.patch(0, "abc");
    const sized = (length, more = {}) => create(store, { ...TUS, "upload-length": String(length), ...more });
    const metadata = (length) => ({ "upload-metadata": `key ${"A".repeat(length - 4)}` });
    const cases = [
      [() => upload.patch(2, "x"), "409 BAD_STATE"],
      [() => upload.patch(4, "x"), "409 BAD_STATE"],
      [() => upload.patch(-1, "x"), "400 INVALID_ARGS"],
      [() => upload.patch(3, "12345678"), "413 BUFFER_TOO_SMALL"],
      [() => upload.patch(3, new Blob(["12345678"]).stream()), "413 BUFFER_TOO_SMALL"],
      [() => upload.patch(3, "x", { "content-type": "text/plain" }), "415 INVALID_ARGS"],
      [() => upload.patch(3, "x", { "tus-resumable": "0.2.2" }), "412 NOT_SUPPORTED"],
      [() => upload.patch(3, "x", { authorization: "" }), "401 ACCESS_DENIED"],
      [() => new RawUpload(store, `/uploads/${"0".repeat(32)}`).head(), "404"],
      [() => new RawUpload(store, "/uploads/nope").patch(0, "x"), "404 NOT_FOUND"],
      [() => create(store, TUS), "400 INVALID_ARGS"],
      [() => create(store, { ...TUS, "upload-defer-length": "2" }), "400 INVALID_ARGS"],
      [() => sized(1, { "upload-defer-length": "1" }), "400 INVALID_ARGS"],
      [() => sized(1, { "upload-concat": "partial" }), "400 INVALID_ARGS"],
      [() => sized(1, { "upload-metadata": "a !!" }), "400 INVALID_ARGS"],
      [() => sized(1, metadata(BLOBS_LIMITS.metadataLength)), "201"],
      [() => sized(1, metadata(BLOBS_LIMITS.metadataLength + 1)), "413 OUT_OF_RANGE"],
      [() => sized(BLOBS_LIMITS.blobBytes), "201"],
      [() => sized(BLOBS_LIMITS.blobBytes + 1), "413 FILE_BIG"],
      [() => sized("9".repeat(30)), "413 FILE_BIG"],
    ];
    for (const [request, wanted] of cases) {
      const response = request();
      expect([await refusal(response), (await response).headers.get("tus-resumable")]).toEqual([wanted, "1.0.0"]);
      expect((await response).headers.get("cache-control")).toBe("no-store");
    }
    expect(await upload.offset()).toBe(3);
    expect((await new RawUpload(await api.fresh("blobs"), upload.path).head()).status).toBe(404);
  });

  it("stores nothing when the content lacks the promised root", async () => {
    const store = await api.fresh("blobs");
    const upload = await RawUpload.create(store, 70 * KiB, { "berth-root": rootOf(bytes(70 * KiB)) });
    expect(await refusal(upload.patch(0, bytes(70 * KiB, "other")))).toBe("422 IO_DATA_INTEGRITY");
    expect(await call(store, "GetUsage")).toMatchObject({ blobs: 0, uploads: 0, reservedBytes: 0 });
  });

  it("shares an upload only among creations that ask to resume, under one `sub`", async () => {
    const store = await api.fresh("blobs");
    const plain = { "berth-root": rootOf(bytes(9)) };
    const resuming = { ...plain, "berth-resume": "1" };
    const ids = [];
    for (const [holder, headers] of [
      [store, plain],
      [store, resuming],
      [await store.as({ sub: "b" }), resuming],
      [store, plain],
      [store, resuming],
    ]) {
      ids.push((await RawUpload.create(holder, 9, headers)).id);
    }
    expect(ids.map((id) => ids.indexOf(id))).toEqual([0, 1, 2, 3, 1]);
  });

  it("lets a new request displace one that hangs, and keeps what that one brought", async () => {
    const store = await api.fresh("blobs");
    const content = bytes(3 * MiB);
    const upload = await RawUpload.create(store);
    const { init, feed } = openBody();
    const abort = new AbortController();
    const hanging = upload.patch(0, init.body, {}, abort.signal).catch(() => {});
    feed.enqueue(content.subarray(0, 2.5 * MiB));
    await expect.poll(async () => (await call(store, "GetUsage")).reservedBytes).toBeGreaterThanOrEqual(2 * MiB);
    const offset = await upload.offset();
    expect(offset).toBeGreaterThanOrEqual(2 * MiB);
    const last = await upload.patch(offset, content.subarray(offset), { "upload-length": String(content.length) });
    expect(last.headers.get("berth-root")).toBe(rootOf(content));
    abort.abort();
    await hanging;
    await expectStored(store, content);
  });

  it("frees the quota at termination and at expiry", async () => {
    const store = await api.paused("blobs");
    await call(store, "SetQuota", { bytes: 100 });
    const terminated = await RawUpload.create(store, 100);
    expect(await refusal(create(store, { ...TUS, "upload-length": "1" }))).toBe("507 NO_SPACE");
    expect(await refusal(store.fetch(terminated.path, { method: "DELETE", headers: TUS }))).toBe("204");
    expect(await refusal(terminated.patch(0, "x"))).toBe("404 NOT_FOUND");
    await call(store, "SetUploadExpiry", { seconds: 1 });
    const abandoned = await RawUpload.create(store, 100);
    await store.advance(1000);
    await expect.poll(() => call(store, "GetUsage")).toMatchObject({ uploads: 0, reservedBytes: 0 });
    expect((await abandoned.head()).status).toBe(404);
  });

  it("does not finish for a token that was revoked while its request ran", async () => {
    const store = await api.fresh("blobs");
    const holder = await store.derive();
    const upload = await RawUpload.create(holder);
    const { init, feed } = openBody();
    const running = upload.patch(0, init.body, { "upload-length": "2" });
    feed.enqueue(Buffer.from("a"));
    await expect.poll(async () => (await call(store, "GetUsage")).reservedBytes).toBe(2);
    await holder.sdk().capabilities.revoke();
    feed.enqueue(Buffer.from("b"));
    feed.close();
    expect(await refusal(running)).toBe("401 ACCESS_DENIED");
    expect(await call(store, "List")).toEqual({ blobs: [] });
    // Every byte is in, so asking with a live token finishes it.
    const finished = await new RawUpload(store, upload.path).head();
    expect(finished.headers.get("berth-root")).toBe(rootOf(Buffer.from("ab")));
  });
});
