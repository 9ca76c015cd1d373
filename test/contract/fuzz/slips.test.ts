import { expect, it } from "vitest";
import { api, calls } from "../../support/contract.ts";

const detailOf = async (response) => (await (await response).json()).detail;

it.each([
  ["nothing", "", /the body is empty/],
  ["a code page", Buffer.from('{"sub": "Zoë"}', "latin1"), /save the text as UTF-8/],
  ["a trailing comma", '{"ttl": 60,}', /not valid JSON/],
  ["a number as text", '{"ttl": "60"}', /body\.ttl: Expected number/],
])("derives no token from %s, and says why", async (_, body, cause) => {
  const volume = await api.fresh("volume");
  expect(await detailOf(volume.fetch("/capabilities", { method: "POST", body }))).toMatch(cause);
});

it("says why a name with decomposed accents is not the one that it looks like", async () => {
  const volume = await api.fresh("volume");
  const frame = calls([0, "MakeDirectory", { path: "données" }], [0, "Stat", { path: "données".normalize("NFD") }]);
  expect((await volume.rpc({ calls: frame })).replies[1].error.message).toMatch(/decomposed/);
});
