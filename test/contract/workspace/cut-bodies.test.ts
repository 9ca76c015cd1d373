import { randomBytes } from "node:crypto";
import { request } from "node:http";
import { describe, expect, it } from "vitest";
import { api } from "../../support/contract.ts";
import { mounted } from "../../support/workspace.ts";

function sendPart(method, url, token) {
  const sending = request(url, { method, headers: { authorization: `Bearer ${token}` } });
  sending.on("error", () => {}).write(randomBytes(5 << 20));
  return sending;
}

describe("a body with no stated length that is cut off after it was handed on", () => {
  it("stores no file beyond a mount", async () => {
    await using pair = await mounted(api);
    const handles = async () => (await pair.target.root.call("GetMetrics")).handles;
    const before = await handles();
    const sending = sendPart("PUT", `${pair.outer.url}/files/at/m/a`, pair.outer.token);
    await expect.poll(handles).toBe(before + 2);
    sending.destroy();
    await expect.poll(handles).toBe(before);
    expect(await pair.target.readdir()).toEqual([]);
  });

  it("stores no blob", async () => {
    const resource = await api.fresh("blobs");
    await using store = resource.sdk().blobs();
    const sending = sendPart("POST", resource.url, resource.token);
    await expect.poll(async () => (await store.usage()).uploads).toBe(1);
    sending.destroy();
    await expect.poll(() => store.usage()).toMatchObject({ uploads: 0 });
    expect(await store.usage()).toMatchObject({ blobs: 0 });
  });
});
