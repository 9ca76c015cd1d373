import { request } from "node:http";
import { expect, it } from "vitest";
import { call, MiB, RawUpload, TUS_BODY } from "../../blobs/support.ts";
import { api } from "../../support/contract.ts";

const body = Buffer.alloc(12 * MiB, 1);

/** Like most clients, it wants to have sent its whole body before it heeds the answer. */
function sendWhole({ url, token }, method, path, more = {}) {
  const sending = request(url + path, { method, agent: false, headers: { authorization: `Bearer ${token}`, ...more } });
  const answered = new Promise((resolve) => sending.on("response", (answer) => resolve(answer.resume().statusCode)));
  return new Promise((resolve, reject) => sending.on("error", reject).end(body, () => resolve(answered)));
}

it("a refusal reaches a client that is still sending megabytes", async () => {
  const [store, volume] = [await api.fresh("blobs"), await api.fresh("volume")];
  for (const resource of [store, volume]) await call(resource, "SetQuota", { bytes: MiB });
  const upload = await RawUpload.create(store);
  const chunked = { "transfer-encoding": "chunked" };
  const refusals = [
    [403, await store.as({ rights: ["r"] }), "POST", ""],
    [507, store, "POST", ""],
    [507, store, "POST", "", chunked],
    [409, store, "PATCH", upload.path, { ...TUS_BODY, "upload-offset": "5" }],
    [507, volume, "PUT", "/files/big", chunked],
    [413, volume, "POST", "/rpc"],
  ];
  for (const [status, ...sending] of refusals) expect(await sendWhole(...sending)).toBe(status);
});
