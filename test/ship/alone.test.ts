import { findWorkers } from "@berth/infra/workers";
import { RESOURCE_KINDS, RESOURCES } from "@berth/protocol/resource";
import { describe, expect, it } from "vitest";
import { BERTH } from "../support/cli.ts";
import { DevServer, temporaryFolder } from "./dev-server.ts";

describe("a service with no gateway and no other service", () => {
  it.each(findWorkers().slice(1))("$app serves, and checks capabilities itself", async ({ app }) => {
    using home = temporaryFolder();
    await using dev = new DevServer({ cwd: home.path, command: [...BERTH, "dev", "--port", "0", "--alone", app] });
    const api = await dev.ready();
    expect(await (await fetch(`${api.url}/health`)).json()).toEqual({ ok: true, service: app });

    const resource = await api.fresh(RESOURCE_KINDS.find((kind) => RESOURCES[kind].service === app));
    const frame = { calls: [{ id: 1, on: 0, method: "Close" }] };
    const derived = await resource.derive();
    expect((await derived.rpc(frame)).replies).toEqual([{ id: 1, ok: {} }]);
    await derived.sdk().capabilities.revoke();
    for (const caller of [derived, resource.withToken(await api.mint({}, "another secret"))]) {
      expect((await caller.fetch("/rpc", { method: "POST", body: JSON.stringify(frame) })).status).toBe(401);
    }
  });
});
