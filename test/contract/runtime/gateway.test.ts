import { CATALOG } from "@berth/protocol/catalog";
import { RESOURCES } from "@berth/protocol/resource";
import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import { beforeAll, describe, expect, it } from "vitest";
import { api, calls } from "../../support/contract.ts";

describe("the gateway", () => {
  it("reports every service's health with no token", async () => {
    const services = Object.fromEntries(Object.values(RESOURCES).map(({ service }) => [service, { ok: true }]));
    expect(await (await fetch(`${api.url}/health`)).json()).toEqual({ ok: true, services });
  });

  it("does not pass on the routes that are for objects alone", async () => {
    const volume = await api.fresh("volume");
    const response = await fetch(`${api.url}/peer/volume/${volume.name}/Revoke`, { method: "POST" });
    expect(await response.json()).toMatchObject({ status: 404, title: "NOT_FOUND" });
  });
});

describe("the OpenAPI document", () => {
  let document: { components: { schemas: Record<string, { title?: string; "x-berth"?: { protocols: string[] } }> } };
  beforeAll(async () => {
    document = await (await fetch(`${api.url}/openapi.json`)).json();
  });

  it("is valid", async () => {
    expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  });

  it("has every method of every protocol", () => {
    const described = Object.entries(document.components.schemas).flatMap(
      ([id, schema]) =>
        schema["x-berth"]?.protocols.map((protocol) => `${id.split(".")[0]} ${protocol}.${schema.title}`) ?? [],
    );
    const declared = Object.entries(CATALOG).flatMap(([kind, protocols]) =>
      protocols.flatMap(({ name, methods }) => Object.keys(methods).map((method) => `${kind} ${name}.${method}`)),
    );
    expect(described.sort()).toEqual(declared.sort());
  });

  it("agrees with the server about a frame and its answer", async () => {
    const ajv = new Ajv2020({ strict: false, validateFormats: false }).addSchema(document, "api");
    const fits = (name, value) => ajv.validate(`api#/components/schemas/${name}`, value);
    const good = JSON.parse(
      JSON.stringify({ calls: calls([0, "WriteFile", { path: "a", data: "aGk=" }], [0, "List"]) }),
    );
    const answer = await (await api.fresh("volume")).rpc(good);
    expect([
      fits("volume.Frame", good),
      fits("Answer", answer),
      fits("volume.Directory.List.result", answer.replies[1].ok),
    ]).toEqual([true, true, true]);
    expect(fits("volume.Frame", { calls: [{ id: 1, on: 0, method: "Open", args: { path: "a" } }] })).toBe(false);
  });
});
