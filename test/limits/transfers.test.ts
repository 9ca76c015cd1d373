import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import { KiB, LIMITS, MiB } from "@berth/protocol/limits";
import { describe, expect, it } from "vitest";
import { lower, reach, start, stopClock } from "./memory-host.ts";
import { openFile, slowBody, times } from "./support.ts";

const content = (length) => Buffer.from(Uint8Array.from({ length }, (_, at) => at % 251));
const bodyOf = async (response) => Buffer.from(await (await response).arrayBuffer());
const TUS = { "tus-resumable": "1.0.0" };

/** Moves the clock until the answer is there. */
async function waitOut(elapse, answer) {
  let response: Response | undefined;
  void answer.then((given) => (response = given));
  await reach(async () => response ?? (await elapse(500)));
  return response;
}

async function stalledPut(resource, path, first = content(100)) {
  const slow = slowBody(first);
  const answer = resource.fetch(`/files/${path}`, { method: "PUT", ...slow });
  await reach(slow.isStalled);
  return { answer, end: slow.end };
}

describe("memory for bodies", () => {
  it("goes in small pieces when short, and one token cannot take it all", async () => {
    lower(LIMITS, "bodyBytes", 4 * 64 * KiB);
    const elapse = stopClock();
    const { resource, client } = await start("volume");
    const stalled = [];
    for (const name of "abc") stalled.push(await stalledPut(resource, name));
    const data = content(3 * MiB + 5);
    expect((await waitOut(elapse, resource.fetch("/files/d", { method: "PUT", body: data }))).status).toBe(503);
    expect((await resource.fetch("/files/small", { method: "PUT", body: "small" })).status).toBe(201);

    const other = await resource.as({});
    expect((await other.fetch("/files/d", { method: "PUT", body: data })).status).toBe(201);
    for (const { end } of stalled) end();
    for (const { answer } of stalled) expect((await answer).status).toBe(201);
    await client.all([openFile(1, "d")]);
    await resource.fetch(`/handles/${client.connection}/1?offset=70000`, {
      method: "PUT",
      body: data.subarray(0, MiB),
    });
    Buffer.from(data.subarray(0, MiB)).copy(data, 70_000);
    expect((await bodyOf(other.fetch("/files/d"))).equals(data)).toBe(true);
  });

  it("is taken back from a sender that stalls", async () => {
    const elapse = stopClock();
    const { resource } = await start("volume");
    const [patient, gone] = [await stalledPut(resource, "a"), await stalledPut(resource, "b")];
    await elapse(LIMITS.bodyStallMs);
    patient.end();
    expect((await patient.answer).status).toBe(201);
    await elapse(LIMITS.bodyStallMs);
    expect((await (await gone.answer).json()).error.status).toBe("TIMED_OUT");
    expect((await resource.fetch("/files/b")).status).toBe(404);
  });

  it("is taken back from a reader that stalls", async () => {
    const elapse = stopClock();
    const { resource } = await start("volume");
    await resource.fetch("/files/f", { method: "PUT", body: new Uint8Array(4 * MiB) });
    const [patient, gone] = [await resource.fetch("/files/f"), await resource.fetch("/files/f")];
    await elapse(LIMITS.downloadStallMs - 1);
    expect((await bodyOf(patient)).length).toBe(4 * MiB);
    await elapse(1);
    await expect(bodyOf(gone)).rejects.toThrow();
  });
});

describe("a store", () => {
  const put = (resource, body) => resource.fetch("", { method: "POST", body });
  const begin = (resource, length) =>
    resource.fetch("/uploads", { method: "POST", headers: { ...TUS, "upload-length": `${length}` } });
  const pathOf = (response) => `/uploads/${response.headers.get("location").split("/").at(-1)}`;

  it("holds only so many blobs and uploads", async () => {
    lower(BLOBS_LIMITS, "storeBlobs", 2);
    lower(BLOBS_LIMITS, "storeUploads", 2);
    const { resource } = await start("blobs");
    const answers = [];
    for (const text of "abcb") answers.push(await put(resource, text));
    for (const _ of "abc") answers.push(await begin(resource, 5));
    expect(answers.map(({ status }) => status)).toEqual([201, 201, 507, 201, 201, 201, 429]);
  });

  it("has a default quota", async () => {
    const { resource } = await start("blobs");
    for (let left = BLOBS_LIMITS.defaultQuotaBytes; left > 0; left -= BLOBS_LIMITS.blobBytes) {
      expect((await begin(resource, Math.min(left, BLOBS_LIMITS.blobBytes))).status).toBe(201);
    }
    expect((await begin(resource, 1)).status).toBe(507);
  });

  it("keeps a small blob out of the bucket", async () => {
    const { host, resource } = await start("blobs");
    await put(resource, content(BLOBS_LIMITS.inlineBytes));
    expect(await host.bucket.list("segments/")).toHaveLength(0);
    await put(resource, content(BLOBS_LIMITS.inlineBytes + 1));
    expect(await host.bucket.list("segments/")).toHaveLength(1);
  });

  it("removes an upload that lies unused", async () => {
    const elapse = stopClock();
    const { resource, client } = await start("blobs");
    await begin(resource, 5);
    const uploads = async () =>
      (await resource.rpc({ calls: client.frame([[0, "GetUsage"]]).calls })).replies[0].ok.uploads;
    await elapse(BLOBS_LIMITS.defaultUploadSeconds * 1000 - 1);
    expect(await uploads()).toBe(1);
    await elapse(1);
    expect(await uploads()).toBe(0);
  });

  it("ends a request that stalls, and keeps what it sent", async () => {
    const elapse = stopClock();
    const { resource } = await start("blobs");
    const path = pathOf(await begin(resource, 1000));
    const slow = slowBody(content(100));
    const headers = { ...TUS, "upload-offset": "0", "content-type": "application/offset+octet-stream" };
    const began = Date.now();
    const answer = resource.fetch(path, { method: "PATCH", headers, ...slow });
    await reach(slow.isStalled);
    expect((await (await waitOut(elapse, answer)).json()).error.status).toBe("TIMED_OUT");
    expect(Date.now() - began).toBeGreaterThanOrEqual(BLOBS_LIMITS.uploadStallMs);
    expect((await resource.fetch(path, { method: "HEAD", headers: TUS })).headers.get("upload-offset")).toBe("100");
  });

  it("sends only so many downloads at once, and not all to one token", async () => {
    lower(BLOBS_LIMITS, "downloads", 4);
    const elapse = stopClock();
    const { resource } = await start("blobs");
    const { root } = await (await put(resource, new Uint8Array(9 * MiB))).json();
    const held = await Promise.all(times(3, () => resource.fetch(`/${root}`)));
    expect((await waitOut(elapse, resource.fetch(`/${root}`))).status).toBe(503);
    const other = await resource.as({});
    held.push(await other.fetch(`/${root}`));
    expect((await waitOut(elapse, other.fetch(`/${root}`))).status).toBe(503);
    expect(held.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
    for (const { body } of held) await body.cancel();
  });
});
