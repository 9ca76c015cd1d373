import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BERTH, berth } from "../support/cli.ts";
import { freePort, until } from "../support/wait.ts";
import { DevServer, temporaryFolder } from "./dev-server.ts";

const oneLine = (pattern) => ({
  code: 1,
  stdout: "",
  stderr: expect.stringMatching(new RegExp(`^berth: .*${pattern}.*\n$`)),
});

describe("berth dev", { timeout: 400_000 }, () => {
  it("keeps its secret and data across a kill, shares nothing with a second one, and ends cleanly", async () => {
    using home = temporaryFolder();
    using otherHome = temporaryFolder();
    const options = { cwd: home.path, command: [...BERTH, "dev"], env: { BERTH_PORT: String(await freePort()) } };
    await using first = new DevServer(options);
    const given = "a $SECRET with 'quotes' # in it";
    await using other = new DevServer({ cwd: otherHome.path, env: { BERTH_SECRET: given } });
    const [api, otherApi] = await Promise.all([first.ready(), other.ready()]);

    expect(statSync(join(first.stateDir, "secret")).mode & 0o777).toBe(0o600);
    expect(first.processes().length).toBeGreaterThan(2);
    for (const { pgid, args } of first.processes()) {
      expect(pgid).toBe(first.child.pid);
      expect(args).not.toContain(api.secret);
    }
    const volume = await api.fresh("volume", "demo");
    expect((await volume.fetch("/files/a.txt", { method: "PUT", body: "kept" })).status).toBe(201);
    expect((await (await otherApi.fresh("volume", "demo")).fetch("/files/a.txt")).status).toBe(404);
    expect(await berth(["mkdir", "demo:made"], { cwd: otherHome.path })).toEqual({ code: 0, stdout: "", stderr: "" });
    for (const entry of readdirSync(otherHome.path, { recursive: true, withFileTypes: true })) {
      if (entry.isFile()) expect(readFileSync(join(entry.parentPath, entry.name)).includes(given)).toBe(false);
    }
    expect(await berth(["dev", "--port", "0"], { cwd: home.path })).toEqual(oneLine("is in use by .*BERTH_STATE_DIR"));

    // With only the command itself killed, no server is left behind on the state that it no longer locks.
    other.child.kill("SIGKILL");
    await first.signal("SIGKILL");
    await using second = new DevServer(options);
    expect((await second.ready()).address).toEqual(api.address);
    expect(await berth(["cat", "demo:a.txt"], { cwd: home.path })).toEqual({ code: 0, stdout: "kept", stderr: "" });
    await until("the orphans have ended", () => other.processes().length === 0);

    await second.signal("SIGINT");
    expect([await second.closed, second.stderr]).toEqual([[0, null], ""]);
    expect(existsSync(join(second.stateDir, "url"))).toBe(false);
  });

  it("says in one line what to do about a port or a state directory that it cannot use", async () => {
    using home = temporaryFolder();
    await using taken = createServer().listen(0, "127.0.0.1");
    await once(taken, "listening");
    writeFileSync(join(home.path, "file"), "");
    const dev = (env) => berth(["dev"], { cwd: home.path, env: { BERTH_PORT: "0", ...env } });
    expect(await dev({ BERTH_PORT: String(taken.address().port) })).toEqual(oneLine("is taken.*BERTH_PORT"));
    expect(await dev({ BERTH_PORT: "http" })).toEqual({ ...oneLine("must be a number"), code: 2 });
    expect(await dev({ BERTH_STATE_DIR: "file/state" })).toEqual(oneLine("cannot write.*BERTH_STATE_DIR"));
  });
});
