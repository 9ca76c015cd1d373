import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { globSync, statSync } from "node:fs";
import { request } from "node:http";
import { join, resolve } from "node:path";
import { denoRunFlags } from "@berth/deno/flags";
import { describe, expect, it } from "vitest";
import { DENO } from "../support/hosts.ts";
import { Server } from "../support/server.ts";
import { freePort, until } from "../support/wait.ts";

function startAnother(port, stateDir, secret = "s".repeat(32)) {
  const flags = denoRunFlags({ hostname: "127.0.0.1", ports: [port], stateDir });
  const env = { ...process.env, BERTH_SECRET: secret, BERTH_PORT: String(port), BERTH_STATE_DIR: stateDir };
  const main = resolve(import.meta.dirname, "../../apps/deno/src/main.ts");
  const { status, stderr } = spawnSync(DENO, [...flags, main], { env, encoding: "utf8", timeout: 60_000 });
  return [status, stderr];
}

describe("the Deno host", () => {
  it("keeps its files private, and says in one line why it cannot start", async () => {
    await using server = await Server.start("deno");
    expect(statSync(join(server.stateDir, "deno")).mode & 0o777).toBe(0o700);
    const line = (cause) => [1, expect.stringMatching(new RegExp(`^berth: ${cause}[^\\n]*\\n$`))];
    expect(startAnother(await freePort(), server.stateDir)).toEqual(line("another Berth is using"));
    expect(startAnother(new URL(server.url).port, join(server.stateDir, "other"))).toEqual(line("port \\d+ is taken"));
    expect(startAnother(await freePort(), join(server.stateDir, "deno/index.sqlite/below"))).toEqual(
      line("cannot write to"),
    );
    expect(startAnother(await freePort(), server.stateDir, "s".repeat(31))).toEqual(line("BERTH_SECRET is shorter"));
  });

  it("finishes a request in flight on SIGTERM, and tells sockets to come back", async () => {
    await using server = await Server.start("deno");
    const volume = await server.fresh("volume");
    using socket = await volume.socket();
    const handles = async () =>
      (await socket.ask({ calls: [{ id: 1, on: 0, method: "GetMetrics" }] })).replies[0].ok.handles;
    const content = randomBytes(6 << 20);
    const upload = request(`${volume.url}/files/a`, {
      method: "PUT",
      headers: { authorization: `Bearer ${volume.token}` },
    });
    upload.write(content.subarray(0, 3 << 20));
    await until("the upload is under way", async () => (await handles()) === 3);
    process.kill(server.pid, "SIGTERM");
    expect((await socket.closed).code).toBe(1012);
    const [response] = await once(upload.end(content.subarray(3 << 20)), "response");
    expect(response.resume().statusCode).toBe(201);
    await until(
      "every log is folded into its database",
      () => globSync("**/*-wal", { cwd: server.stateDir }).length === 0,
    );
    await server.restart();
    expect(Buffer.from(await (await volume.fetch("/files/a")).bytes()).equals(content)).toBe(true);
  });

  it("makes https links behind a proxy that ends TLS", async () => {
    await using server = await Server.start("deno");
    const headers = { authorization: `Bearer ${(await server.fresh("volume")).token}`, "x-forwarded-proto": "https" };
    const derived = await fetch(`${server.url}/v1/capabilities`, {
      method: "POST",
      headers,
      body: '{"download":true}',
    });
    expect(new URL((await derived.json()).url).origin).toBe(server.url.replace("http", "https"));
  });

  it("keeps one file for each object that exists, whatever its name", async () => {
    await using server = await Server.start("deno");
    const names = ["a", "A", "..a", "é".repeat(127)];
    for (const name of names)
      await (await server.fresh("volume", name)).fetch("/files/name", { method: "PUT", body: name });
    const absent = await (await server.fresh("volume", "absent")).as({ rights: ["r"] });
    expect((await absent.fetch("/files/", { method: "HEAD" })).status).toBe(404);
    await absent.evict();
    const files = globSync("deno/objects/**/*.sqlite", { cwd: server.stateDir });
    expect(new Set(files.map((file) => file.toLowerCase())).size).toBe(names.length);
    for (const name of names)
      expect(await (await (await server.fresh("volume", name)).fetch("/files/name")).text()).toBe(name);
  });
});
