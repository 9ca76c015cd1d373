import { decodeCbor, encodeCbor } from "@berth/protocol/codec";
import { expect, it } from "vitest";
import { Server } from "../support/server.ts";
import { bytes, call, expectBytes, expectStored, KiB, refusal } from "./support.ts";

it("serves with no gateway, and keeps a blob for as long as a volume retains it", async () => {
  await using server = await Server.start("workerd", { workers: ["blob"] });
  const store = await server.fresh("blobs");
  const content = bytes(100 * KiB);
  const { root } = await (await store.fetch("", { method: "POST", body: content })).json();
  const headers = { authorization: `Bearer ${await server.mint({ aud: "berth-peer", to: store.res })}` };
  const asVolume = async (op, args) => {
    const init = { method: "POST", headers, body: encodeCbor({ root, ...args }) };
    const response = await fetch(`${server.url}/peer/blobs/${store.name}/${op}`, init);
    return response.ok ? decodeCbor(new Uint8Array(await response.arrayBuffer())) : (await response.json()).title;
  };

  const { token } = await store.as({ rights: ["WRITE_BYTES"] });
  expect(await asVolume("RetainBlob", { holder: "a", token })).toBe("ACCESS_DENIED");
  expect(await asVolume("RetainBlob", { holder: "a", root: "0".repeat(64) })).toBe("NOT_FOUND");
  for (const holder of ["a", "a", "b"]) {
    expect(await asVolume("RetainBlob", { holder, token: store.token })).toEqual({ size: content.length });
  }
  expectBytes((await asVolume("ReadBlob", { offset: 9000, length: 10 })).data, content.subarray(9000, 9010));
  for (const holder of ["b", "b"]) expect(await asVolume("ReleaseBlob", { holder })).toEqual({});
  expect(await refusal(store.fetch(`/${root}`, { method: "DELETE" }))).toBe("409 UNAVAILABLE");
  expect(await call(store, "Destroy")).toBe("UNAVAILABLE");
  await expectStored(store, content);
  await asVolume("ReleaseBlob", { holder: "a" });
  expect(await refusal(store.fetch(`/${root}`, { method: "DELETE" }))).toBe("204");

  await store.fetch("", { method: "POST", body: content });
  await asVolume("RetainBlob", { holder: "a" });
  expect(await call(store, "Destroy", { force: true })).toEqual({});
  expect(await asVolume("ReadBlob", { offset: 0, length: 1 })).toBe("NOT_FOUND");
});
