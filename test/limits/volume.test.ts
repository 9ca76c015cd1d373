import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { describe, expect, it } from "vitest";
import { lower, RawClient, reach, start, stopClock } from "./memory-host.ts";
import { openFile, times } from "./support.ts";

const lock = (on, offset, wait) => [on, "AdvisoryLock", { type: "WRITE", range: { offset, length: 1 }, wait }];

describe("a volume", () => {
  it("moves a directory only so deep", async () => {
    lower(VOLUME_LIMITS, "depth", 3);
    const { client } = await start("volume");
    await client.all(["a/b/c", "x", "y"].map((path) => [0, "MakeDirectory", { path, parents: true }]));
    const move = async (src, path) => {
      const dstParentToken = await client.open(0, "Open", { path, flags: ["PERM_READABLE", "PERM_WRITABLE"] });
      return client.call(0, "Rename", { src, dstParentToken, dst: src });
    };
    expect([await move("x", "a/b"), await move("y", "a/b/c")]).toEqual([{}, "BAD_PATH"]);
  });

  it("has only so many locks, and so many waiting on one file", async () => {
    lower(VOLUME_LIMITS, "volumeLocks", 4);
    lower(VOLUME_LIMITS, "nodeLockWaits", 2);
    const { resource, client } = await start("volume");
    await client.all([openFile(1), lock(1, 0)]);
    const waits = await new RawClient(resource).all([openFile(1), ...times(3, () => lock(1, 0, true))], { wait: 0 });
    expect(waits).toEqual([{}, "pending", "pending", "NO_RESOURCES"]);
    expect(await client.all([lock(1, 2), lock(1, 4)])).toEqual([{}, "NO_RESOURCES"]);
  });

  it("has only so many WebDAV locks, and reads only so many conditions in an If header", async () => {
    lower(VOLUME_LIMITS, "webdavLocks", 2);
    const { resource } = await start("volume");
    const body = '<lockinfo xmlns="DAV:"><lockscope><shared/></lockscope><locktype><write/></locktype></lockinfo>';
    const take = async () => (await resource.fetch("/files/f", { method: "LOCK", body })).status;
    expect([await take(), await take(), await take()]).toEqual([201, 200, 429]);
    const put = async (count) =>
      (await resource.fetch("/files/g", { method: "PUT", headers: { if: "(Not <a:b>)".repeat(count) } })).status;
    expect([await put(VOLUME_LIMITS.ifConditions), await put(VOLUME_LIMITS.ifConditions + 1)]).toEqual([201, 400]);
  });

  it("drops the oldest records of its log", async () => {
    lower(VOLUME_LIMITS, "logRecords", 2);
    const { resource, client } = await start("volume");
    const log = await client.open(0, "OpenDebuglog");
    const grant = async (sub) => {
      await resource.fetch("/capabilities", { method: "POST", body: JSON.stringify({ sub }) });
      return (await client.call(log, "Read")).records.map((record) => record.sub).join("");
    };
    expect([await grant("a"), await grant("b"), await grant("c")]).toEqual(["a", "ab", "bc"]);
  });

  it("gives passes to only so many tokens", async () => {
    lower(VOLUME_LIMITS, "passes", 2);
    const { host, resource, client } = await start("volume");
    await client.call(0, "Attach", { name: "t", remote: (await host.fresh("terminal")).token });
    const pass = async (opener) => {
      const outcome = await new RawClient(opener).call(0, "Traverse", { path: "t" });
      return outcome.token ? "ok" : outcome;
    };
    const outcomes = [await pass(resource), await pass(await resource.as({})), await pass(await resource.as({}))];
    expect([...outcomes, await pass(resource)]).toEqual(["ok", "ok", "NO_RESOURCES", "ok"]);
  });

  it("reports to a watcher only paths up to a length", async () => {
    lower(VOLUME_LIMITS, "watchPathLength", 5);
    const { client } = await start("volume");
    const watcher = await client.open(0, "WatchChanges", { recursive: true });
    await client.all(["aa", "aa/bbb", "aa/cc"].map((path) => [0, "MakeDirectory", { path }]));
    await client.call(watcher, "Credit", { from: 0, until: 10 });
    expect(client.events.flatMap(({ args }) => args.changes.map(({ path }) => path))).toEqual(["aa", "aa/cc"]);
    const later = await client.open(0, "WatchChanges", { recursive: true });
    expect((await client.call(later, "GetExisting")).changes.map(({ path }) => path)).toEqual(["aa", "aa/cc"]);
  });

  it.each([
    [VOLUME_LIMITS.watchResumeMs, 200],
    [2 * VOLUME_LIMITS.watchResumeMs, 409],
  ])("answers an event stream that was away for %i ms with %i", async (away, status) => {
    const elapse = stopClock();
    const { resource } = await start("volume");
    const reader = (await resource.fetch("/files/?watch")).body.getReader();
    const [, id] = /id: (.*)/.exec(Buffer.from((await reader.read()).value).toString());
    await reader.cancel();
    await reach(
      async () =>
        (await resource.rpc({ calls: [{ id: 1, on: 0, method: "GetMetrics" }] })).replies[0].ok.connections === 1,
    );
    await elapse(away);
    const resumed = await resource.fetch("/files/?watch", { headers: { "last-event-id": id } });
    await resumed.body.cancel();
    expect(resumed.status).toBe(status);
  });
});
