import { globSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { HOSTS } from "../support/hosts.ts";
import { PAUSABLE, Server } from "../support/server.ts";
import { until } from "../support/wait.ts";

const SYNC = [{ id: 1, on: 0, method: "Sync" }];

describe.each(HOSTS)("on %s", (host) => {
  let server: Server;
  beforeAll(async () => {
    server = await Server.start(host, PAUSABLE);
  });
  afterAll(() => server.stop());

  it("appends survive kill -9 exactly once, and downtime does not count against a lease", async () => {
    // A restart sets its clock to the real time, so the downtime is all the time that passes.
    const resource = await server.paused("volume");
    await using volume = resource.sdk({ leaseMs: 500 }).volume();
    const file = await volume.open("log", "a+");
    await resource.rpc({ connection: "posted", seq: 1, lease: 500 });
    const lines = Array.from({ length: 400 }, (_, index) => `${index}\n`);
    let written = 0;
    const appending = (async () => {
      for (const line of lines) {
        await file.write(line);
        written++;
      }
    })();
    await until("some are stored", () => written > 20);
    await server.kill();
    const leasesEnd = Date.now() + 1000;
    await until("both leases would have lapsed", () => Date.now() > leasesEnd);
    await server.restart();
    await resource.advance(0);
    expect(await resource.rpc({ connection: "posted", seq: 2, calls: SYNC })).toMatchObject({ replies: [{ ok: {} }] });
    await appending;
    expect(await volume.readFile("log", "utf8")).toBe(lines.join(""));
    expect(await file.seek(0, "CURRENT")).toBe(lines.join("").length);
  });

  it("takes the previous secret during a rotation, and none without a secret", async () => {
    const next = "the-secret-after-rotation-0123456789";
    const resource = await server.fresh("volume");
    await server.restart({
      env: { BERTH_SECRET: next, BERTH_PREVIOUS_SECRET: server.secret, BERTH_LOG: "info" },
    });
    const derived = await resource.derive();
    const link = await derived.sdk().volume().downloadLink(".");
    expect((await fetch(link, { headers: { "x-request-id": "mine-1" } })).headers.get("x-request-id")).toBe("mine-1");
    await until("the request is logged", () => server.output.includes('"requestId":"mine-1"'));
    expect(server.output).not.toMatch(/eyJ/);

    await server.restart({ env: { BERTH_SECRET: next, BERTH_CORS_ORIGINS: "https://app.example/" } });
    expect([(await resource.fetch("/files/")).status, (await derived.fetch("/files/")).status]).toEqual([401, 200]);
    const allowed = async (origin) =>
      (await derived.fetch("/files/", { headers: { origin } })).headers.get("access-control-allow-origin");
    expect([await allowed("https://app.example"), await allowed("https://other.example")]).toEqual([
      "https://app.example",
      null,
    ]);

    const restarting = server.restart({ env: { BERTH_SECRET: "" } });
    if (host === "deno") await expect(restarting).rejects.toThrow(/berth: BERTH_SECRET is not set/);
    else {
      await restarting;
      expect(await (await derived.fetch("/files/")).json()).toMatchObject({
        status: 503,
        detail: expect.stringMatching(/BERTH_SECRET/),
      });
      expect((await fetch(`${server.url}/health`)).status).toBe(503);
    }
  });

  it("refuses a newer format and leaves it untouched", async () => {
    await using own = await Server.start(host);
    const resource = await own.fresh("volume");
    await resource.fetch("/files/a", { method: "PUT", body: "kept" });
    const shiftFormat = async (by) => {
      await own.kill();
      for (const file of globSync("**/*.sqlite", { cwd: own.stateDir })) {
        using database = new DatabaseSync(join(own.stateDir, file));
        const isOurs = database.prepare("SELECT 1 FROM sqlite_master WHERE name = 'berth_format'").get();
        if (isOurs) database.exec(`UPDATE berth_format SET version = version + ${by} WHERE part = 'volume'`);
      }
      await own.restart();
    };
    await shiftFormat(1);
    const refused = await resource.fetch("/files/a", { method: "PUT", body: "lost" });
    expect(await refused.json()).toMatchObject({ status: 503, detail: expect.stringMatching(/deploy a newer Berth/) });
    await shiftFormat(-1);
    expect(await (await resource.fetch("/files/a")).text()).toBe("kept");
  });
});
