import { MiB } from "@berth/protocol/limits";
import { expect, it } from "vitest";
import { Endpoint } from "../../../packages/client/src/core/endpoint.ts";
import { api } from "../../support/contract.ts";

it("tells why a large body was refused, though it went as a stream", async () => {
  const { name, res } = await api.fresh("volume");
  const endpoint = new Endpoint({ url: api.url, token: await api.mint({ res }, "another-secret-than-the-servers") });
  const sending = endpoint.fetch(`/v1/volumes/${name}/files/a`, { method: "PUT", parts: [new Uint8Array(MiB)] });
  await expect(sending).rejects.toMatchObject({ status: "ACCESS_DENIED" });
});
