import { describe, expect, it } from "vitest";
import { isPublic, planDeployment } from "./plan.ts";

const worker = (app, binds = [], more = {}) => ({
  app,
  config: { name: `b-${app}`, services: binds.map((to) => ({ binding: to, service: `b-${to}` })), ...more },
});
const ALL = [
  worker("gateway", ["files", "blob"]),
  worker("files", ["blob"], { workers_dev: true }),
  worker("blob", [], { r2_buckets: [{ binding: "BUCKET", bucket_name: "b-bytes" }] }),
];
const names = (workers) => workers.map(({ config }) => config.name);

describe("a deployment's plan", () => {
  it("puts each Worker after those that it binds, and makes only the gateway public", () => {
    const { workers, buckets } = planDeployment(ALL, {});
    expect([names(workers), buckets]).toEqual([["b-blob", "b-files", "b-gateway"], ["b-bytes"]]);
    expect(names(workers.filter(isPublic))).toEqual(["b-gateway"]);
  });

  it("shares no name between environments, or with a service that stands alone", () => {
    const everyName = (options) => JSON.stringify(planDeployment(ALL, options)).match(/b-[a-z-]+/g);
    for (const name of everyName({ env: "staging" })) expect(name).toMatch(/-staging$/);
    for (const name of everyName({ alone: "blob", env: "x" })) expect(name).toMatch(/-alone-x$/);
  });

  it("keeps a Worker private and bound when it alone is updated, and neither when it stands alone", () => {
    expect(planDeployment(ALL, { only: ["files"] }).workers).toMatchObject([
      { config: { workers_dev: false, services: [{ service: "b-blob" }] } },
    ]);
    expect(planDeployment(ALL, { alone: "files" }).workers).toMatchObject([
      { config: { workers_dev: true, services: undefined } },
    ]);
  });

  it("serves on a domain in place of workers.dev", () => {
    expect(planDeployment(ALL, { domain: "b.example.com" }).workers.filter(isPublic)).toMatchObject([
      { app: "gateway", config: { workers_dev: false, routes: [{ pattern: "b.example.com", custom_domain: true }] } },
    ]);
  });

  it.each([
    [{ env: "Staging" }, "lower-case"],
    [{ env: "" }, "lower-case"],
    [{ env: "alone" }, "will not do"],
    [{ env: "x".repeat(33) }, "up to 32"],
    [{ domain: "https://b.example.com" }, "bare host name"],
    [{ only: ["blobs"] }, "not one of gateway, files, blob"],
    [{ alone: "gateway" }, "not one of files, blob"],
    [{ alone: "blob", only: ["blob"] }, "not both"],
    [{ domain: "b.example.com", only: ["blob"] }, "belongs to the gateway"],
  ])("refuses %o", (options, message) => expect(() => planDeployment(ALL, options)).toThrow(message));

  it("refuses bindings that no order satisfies", () => {
    expect(() => planDeployment([worker("a", ["b"]), worker("b", ["a"])], {})).toThrow("in a circle");
  });
});
