import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Upload } from "tus-js-client";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { HOSTS } from "../support/hosts.ts";
import { Server } from "../support/server.ts";
import { until } from "../support/wait.ts";
import { bytes, call, expectBytes, expectStored, KiB, MiB, RawUpload, refusal, rootOf, TUS } from "./support.ts";

describe.each(HOSTS)("blobs on %s", (host) => {
  let server: Server;
  beforeAll(async () => {
    server = await Server.start(host, { workers: ["blob"] });
  });
  afterAll(async () => {
    await server.stop();
    expect(server.output).not.toContain('"level":"error"');
  });

  const stateFiles = () =>
    readdirSync(server.stateDir, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name));

  /** The files of the bucket that hold the segment of `content` at `offset`. Both hosts keep an object as one file. */
  function filesOf(content, offset = 0) {
    const wanted = content.subarray(offset, offset + 2 * MiB);
    const holds = (path) => {
      try {
        const { size } = statSync(path);
        const isNear = size > wanted.length && size <= wanted.length + 8 * KiB;
        return isNear && readFileSync(path).subarray(0, 64).equals(wanted.subarray(0, 64));
      } catch {
        return false; // It was removed meanwhile.
      }
    };
    return stateFiles().filter(holds);
  }

  function flip(path, offset) {
    const data = readFileSync(path);
    data[offset] ^= 1;
    writeFileSync(path, data);
  }

  it("erases the database of a finished upload, and still tells its root", async () => {
    const upload = await RawUpload.create(await server.fresh("blobs"), 70 * KiB);
    const content = bytes(70 * KiB);
    const hasDatabase = () => stateFiles().some((path) => readFileSync(path).includes("CREATE TABLE tail"));
    await upload.patch(0, content.subarray(0, 1));
    expect(hasDatabase()).toBe(true);
    await upload.patch(1, content.subarray(1));
    await until("the database is gone", () =>
      host === "deno" ? server.evict("upload", upload.id).then(() => !hasDatabase()) : !hasDatabase(),
    );
    expect((await upload.head()).headers.get("berth-root")).toBe(rootOf(content));
    await expectStored(upload.store, content);
    expect(hasDatabase()).toBe(false);
  });

  it("resumes tus-js-client, a writer and the SDK across a kill", async () => {
    const store = await server.fresh("blobs");
    const [byTus, byRing, bySdk] = ["tus", "ring", "sdk"].map((seed) => bytes(7 * MiB + 1, seed));
    const options = { endpoint: `${store.url}/uploads`, headers: { authorization: `Bearer ${store.token}` } };
    const uploadUrl = await new Promise((resolve, reject) => {
      const onChunkComplete = () => upload.abort().then(() => resolve(upload.url));
      const metadata = { filename: "résumé 1.bin" };
      const upload = new Upload(byTus, { ...options, metadata, chunkSize: 3 * MiB, onChunkComplete, onError: reject });
      upload.start();
    });

    await using blobs = store.sdk().blobs();
    const writer = blobs.root.open("Create", { hash: rootOf(byRing) });
    const ring = writer.open("GetVmo", { size: byRing.length });
    for (let offset = 0; offset < byRing.length; offset += MiB) {
      await ring.call("Write", { offset, data: byRing.subarray(offset, offset + MiB) });
    }
    await writer.call("BytesReady", { bytesWritten: 3 * MiB });

    let restart = Promise.resolve();
    async function* interrupted() {
      yield bySdk.subarray(0, 5 * MiB);
      await until("a segment is stored", () => filesOf(bySdk).length > 0);
      await server.kill();
      restart = server.restart();
      yield bySdk.subarray(5 * MiB);
    }
    await blobs.put(interrupted());
    await restart;

    const offsets = [];
    const root = await new Promise((resolve, reject) => {
      const onBeforeRequest = (request) =>
        void (request.getMethod() === "PATCH" && offsets.push(request.getHeader("Upload-Offset")));
      const onSuccess = ({ lastResponse }) => resolve(lastResponse.getHeader("berth-root"));
      new Upload(byTus, { ...options, uploadUrl, onBeforeRequest, onSuccess, onError: reject }).start();
    });
    expect([root, offsets]).toEqual([rootOf(byTus), [String(3 * MiB)]]);
    await writer.call("BytesReady", { bytesWritten: byRing.length - 3 * MiB });
    for (const content of [byTus, byRing, bySdk]) await expectStored(store, content);
  });

  it("reads nothing back to resume", async () => {
    const store = await server.fresh("blobs");
    const content = bytes(3 * MiB, "not read");
    const upload = await RawUpload.create(store, content.length);
    await upload.patch(0, content.subarray(0, 2 * MiB + 5));
    await server.evict("upload", upload.id);
    flip(filesOf(content)[0], 0);
    const last = await upload.patch(2 * MiB + 5, content.subarray(2 * MiB + 5));
    expect(last.headers.get("berth-root")).toBe(rootOf(content));
  });

  it("gives an error for a damaged segment, never wrong bytes, and is repaired by a new upload", async () => {
    const store = await server.fresh("blobs");
    await using blobs = store.sdk().blobs();
    const content = bytes(5 * MiB, "damaged");
    const { root } = await blobs.put(content);
    const [file] = filesOf(content, 2 * MiB);
    const range = (offset) => store.fetch(`/${root}`, { headers: { range: `bytes=${offset}-${offset + 9}` } });
    flip(file, 20_000);
    expect(await refusal(range(2 * MiB + 17_000))).toBe("422 IO_DATA_INTEGRITY");
    expect(await refusal(range(2 * MiB))).toBe("206");
    const received = [];
    const reading = async () => {
      for await (const chunk of blobs.stream(root)) received.push(chunk);
    };
    await expect(reading()).rejects.toMatchObject({ status: "IO_DATA_INTEGRITY" });
    const prefix = Buffer.concat(received);
    expectBytes(prefix, content.subarray(0, prefix.length));
    await expect(store.fetch(`/${root}`).then((response) => response.arrayBuffer())).rejects.toThrow();

    // A digest that is changed to fit the damage no longer leads to the root.
    const data = readFileSync(file);
    const header = Buffer.alloc(12);
    header.writeUInt32LE(2 * MiB + 16_384);
    header.writeUInt32LE(8192, 8);
    data.set(createHash("sha256").update(header).update(data.subarray(16_384, 24_576)).digest(), 2 * MiB + 64);
    writeFileSync(file, data);
    expect(await refusal(range(2 * MiB + 17_000))).toBe("422 IO_DATA_INTEGRITY");

    await blobs.put(content, { force: true });
    await expectStored(store, content);
    await until("the damaged copy is removed", () => !existsSync(file));
  });

  it("reclaims the segments of what is deleted, terminated, refused, expired or destroyed", async () => {
    const [store, doomed] = [await server.fresh("blobs"), await server.fresh("blobs")];
    const all = ["deleted", "terminated", "refused", "expired", "destroyed", "cut"].map((seed) => bytes(2 * MiB, seed));
    const [deleted, terminated, refused, expired, destroyed, cutShort] = all;
    const kept = bytes(2 * MiB, "kept");
    const partial = async (where, content, headers) => {
      const upload = await RawUpload.create(where, 3 * MiB);
      await upload.patch(0, content, headers);
      return upload;
    };
    for (const body of [kept, deleted]) await store.fetch("", { method: "POST", body });
    await doomed.fetch("", { method: "POST", body: destroyed });
    const [toTerminate, toExpire] = [await partial(store, terminated), await partial(store, expired)];
    await partial(doomed, cutShort);
    await partial(store, refused, { "upload-checksum": "sha1 AAAA" });
    expect(all.map((content) => filesOf(content).length)).toEqual([1, 1, 0, 1, 1, 1]);

    await store.fetch(`/${rootOf(deleted)}`, { method: "DELETE" });
    await store.fetch(toTerminate.path, { method: "DELETE", headers: TUS });
    await call(store, "SetUploadExpiry", { seconds: 1 });
    await toExpire.head();
    await call(doomed, "Destroy");
    await expect.poll(() => all.flatMap((content) => filesOf(content)), { interval: 300 }).toEqual([]);
    await expectStored(store, kept);
  });
});
