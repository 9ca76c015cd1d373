import { expect, it } from "vitest";
import { api } from "../../support/contract.ts";
import { FaultyLink } from "../../support/proxy.ts";

it("asks again when an HTTP answer breaks off in its body", async () => {
  const resource = await api.fresh("volume");
  await using link = await FaultyLink.to(api.url);
  await using berth = resource.sdk({ url: link.url });
  await berth.capabilities.derive();

  const success = async () => expect((await berth.capabilities.inspect()).res).toBe(resource.res);
  const refusal = () => expect(berth.capabilities.derive({ path: "absent" })).rejects.toMatchObject({ code: "ENOENT" });
  for (const ask of [success, refusal]) {
    link.cutAfterReplyBytes = 1e6;
    await ask();
    const [bytes, cuts] = [1e6 - link.cutAfterReplyBytes, link.cuts];
    link.cutAfterReplyBytes = bytes - 30;
    await ask();
    expect(link.cuts).toBe(cuts + 1);
  }
});
