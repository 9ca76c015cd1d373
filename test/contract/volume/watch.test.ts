import { unpackWatchRecords } from "@berth/client";
import { LIMITS } from "@berth/protocol/limits";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { describe, expect, it } from "vitest";
import { api, calls, outcomes } from "../../support/contract.ts";
import { FaultyLink } from "../../support/proxy.ts";
import { until } from "../../support/wait.ts";

const ALL = ["EXISTING", "IDLE", "ADDED", "REMOVED", "DELETED"];
const DIRECTORY = ["PROTOCOL_DIRECTORY", "PERM_READABLE"];
const frame = (seq, ...list) => ({ connection: "c", seq, calls: calls(...list) });
const write = (path) => [0, "WriteFile", { path, parents: true }];
const rows = async (volume) => (await volume.root.call("GetMetrics")).rowsWritten;

const records = (events) =>
  events.flatMap(({ event, args }) =>
    event === "Epitaph"
      ? [args.status]
      : unpackWatchRecords(Buffer.from(args.events, "base64")).map((record) => `${record.event} ${record.name}`),
  );

async function take(watcher, count) {
  const lines: string[] = [];
  for (const events = watcher[Symbol.asyncIterator](); lines.length < count; ) {
    const { value, done } = await events.next();
    if (done) break;
    lines.push([value.event, value.from, value.path].filter(Boolean).join(" "));
  }
  return lines;
}

/** Makes more changes than a watcher may be behind. */
async function flood(volume) {
  await volume.writeFile("x", "");
  const [there, back] = [
    { src: "x", dst: "y" },
    { src: "y", dst: "x" },
  ].map((args) => ({ ...args, dstParentToken: 0 }));
  const length = VOLUME_LIMITS.watchChanges / 2 + 2;
  await Promise.all(Array.from({ length }, (_, index) => volume.root.call("Rename", index % 2 ? back : there)));
}

describe("Watch", () => {
  it("pushes what exists, then each name that comes and goes, across hibernation", async () => {
    const resource = await api.fresh("volume");
    await using volume = resource.sdk().volume();
    await volume.writeFile("d/old", "", { parents: true });
    using socket = await resource.socket();
    await socket.ask(
      frame(1, [0, "Open", { path: "d", flags: DIRECTORY }, 1], [1, "Watch", { mask: ALL, options: 0 }, 2]),
    );
    await volume.writeFile("d/né", "1");
    await volume.writeFile("d/né", "a write is no event");
    await resource.evict();
    await volume.rename("d/né", "d/old");
    await volume.writeFile("outside", "");
    await volume.rm("d/old");
    await volume.rmdir("d");
    await until("the watcher ends", () => socket.events.at(-1)?.event === "Epitaph");
    expect(records(socket.events)).toEqual([
      ...["EXISTING .", "EXISTING old", "IDLE ", "ADDED né", "REMOVED né", "REMOVED old", "ADDED old"],
      ...["REMOVED old", "DELETED .", "UNAVAILABLE"],
    ]);
  });

  it("works over POST, with or without a connection, and obeys its mask", async () => {
    const resource = await api.fresh("volume");
    const watch = [0, "Watch", { mask: ["ADDED", "IDLE"] }, 1];
    expect(records((await resource.rpc({ calls: calls(write("0"), watch, write("a")) })).events)).toEqual(["ADDED a"]);
    expect(records((await resource.rpc(frame(1, write("b"), watch, write("c")))).events)).toEqual(["ADDED c"]);
    const polled = resource.rpc({ connection: "c", wait: 20_000 });
    await resource.rpc({ calls: calls([0, "Unlink", { name: "a" }], write("d")) });
    expect(records((await polled).events)).toEqual(["ADDED d"]);
    await resource.rpc({ atomic: true, calls: calls(write("undone"), [0, "Unlink", { name: "none" }]) });
    expect((await resource.rpc({ connection: "c", wait: 0 })).events).toEqual([]);
  });

  it("sends a new socket what was not acknowledged", async () => {
    const resource = await api.fresh("volume");
    await resource.rpc(frame(1, [0, "Watch", { mask: ["ADDED"] }, 1]));
    for (const name of ["a", "b", "c"]) await resource.rpc({ calls: calls(write(name)) });
    await resource.evict("close");
    using socket = await resource.socket();
    expect(records((await socket.ask({ connection: "c", ack: { event: 1 } })).events)).toEqual(["ADDED b", "ADDED c"]);
  });

  it("ends with IO_OVERRUN when too much is unacknowledged", async () => {
    const resource = await api.fresh("volume");
    const watches = Array.from({ length: LIMITS.storedEvents / 4 }, (_, index) => [
      0,
      "Watch",
      { mask: ["ADDED"] },
      index + 1,
    ]);
    using socket = await resource.socket();
    await socket.ask(frame(1, ...watches));
    for (const name of "abcde") await resource.rpc({ calls: calls(write(name)) });
    await until("all have ended", () => socket.events.length === 5 * watches.length);
    expect(records(socket.events.filter(({ on }) => on === 7))).toEqual([
      "ADDED a",
      "ADDED b",
      "ADDED c",
      "ADDED d",
      "IO_OVERRUN",
    ]);
  });

  it("lists a large directory as it was when the watch began", async () => {
    const resource = await api.fresh("volume");
    await using volume = resource.sdk().volume();
    const names = Array.from({ length: 4500 }, (_, index) => `f${10_000 + index}`);
    await Promise.all(names.map((name) => volume.writeFile(name, "")));
    using socket = await resource.socket();
    socket.send(frame(1, [0, "Watch", { mask: ALL }, 1], write("a"), write("z"), [0, "Unlink", { name: "f14000" }]));
    await until("the last change comes", () => records(socket.events).at(-1) === "REMOVED f14000");
    const existing = [".", ...names].map((name) => `EXISTING ${name}`);
    expect(records(socket.events)).toEqual([...existing, "IDLE ", "ADDED a", "ADDED z", "REMOVED f14000"]);
  });

  it("refuses an empty mask, options, and a handle without ENUMERATE", async () => {
    const resource = await api.fresh("volume");
    const bad = calls([0, "Watch", { mask: [] }, 1], [0, "Watch", { mask: ALL, options: 1 }, 2]);
    expect(outcomes(await resource.rpc({ calls: bad }))).toEqual(["INVALID_ARGS", "INVALID_ARGS"]);
    const flat = await resource.as({ rights: ["ENUMERATE"] });
    const deep = calls([0, "WatchChanges", {}, 1], [0, "WatchChanges", { recursive: true }, 2]);
    expect(outcomes(await flat.rpc({ calls: deep }))).toEqual([{}, "ACCESS_DENIED"]);
    const blind = await resource.as({ rights: ["WRITE_BYTES", "TRAVERSE"] });
    expect(outcomes(await blind.rpc({ calls: calls([0, "Watch", { mask: ALL }, 1]) }))).toEqual(["ACCESS_DENIED"]);
    expect((await blind.fetch("/files/?watch")).status).toBe(403);
  });
});

describe("GetNext", () => {
  it("hangs, repeats a reply that was lost, and ends with the directory", async () => {
    const resource = await api.fresh("volume");
    const open = [0, "Open", { path: "d", flags: DIRECTORY }, 1];
    const first = await resource.rpc(
      frame(1, write("d/a"), open, [1, "Io2Watch", { mask: ALL.slice(0, 4) }, 2], [2, "GetNext"]),
    );
    expect(outcomes(first)[3]).toMatchObject({
      events: [{ existing: { name: "." } }, { existing: { name: "a" } }, { idle: {} }],
    });
    const next = { ...frame(2, [2, "GetNext"]), wait: 0 };
    expect(outcomes(await resource.rpc(next))).toEqual(["pending"]);
    await resource.rpc({ calls: calls(write("d/b")) });
    const added = [{ events: [{ added: { name: "b", protocols: ["FILE"], id: expect.any(String) } }] }];
    expect(outcomes(await resource.rpc(next))).toEqual(added);
    await resource.evict();
    expect(outcomes(await resource.rpc(next))).toEqual(added);
    const last = resource.rpc(frame(3, [2, "GetNext"]));
    await resource.rpc({ calls: calls([0, "RemoveTree", { path: "d" }]) });
    expect(outcomes(await last)).toEqual(["UNAVAILABLE"]);
  });

  it("fails with IO_OVERRUN once it is too far behind", async () => {
    await using volume = (await api.fresh("volume")).sdk().volume();
    const watcher = volume.root.open("Io2Watch", { mask: ["ADDED"] });
    await flood(volume);
    await expect(watcher.call("GetNext")).rejects.toMatchObject({ status: "IO_OVERRUN" });
    expect(watcher.error?.status).toBe("IO_OVERRUN");
  });
});

describe("volume.watch", () => {
  it("reports a tree's changes by relative path, and nothing outside it", async () => {
    const resource = await api.fresh("volume");
    await using volume = resource.sdk().volume();
    await volume.writeFile("w/sub/a", "1", { parents: true });
    await volume.writeFile("secret", "1");
    await using file = await volume.open("w/sub/a", "r+");
    await using watcher = await volume.watch("w", { recursive: true });
    await using flat = await volume.watch("w");
    await using inner = await volume.watch("w/sub");
    await volume.rename("w/sub", "w/moved");
    await resource.evict();
    await file.write("2");
    await volume.link("secret", "w/alias");
    await volume.writeFile("secret", "2");
    await volume.rename("w/moved/a", "hidden");
    await file.write("3");
    await volume.rename("hidden", "w/alias");
    await volume.writeFile("secret", "3");
    await volume.setAttributes("w/alias", { mode: 0o600 });
    await volume.rm("w", { recursive: true });
    const end = ["removed alias", "added alias", "changed alias", "deleted ."];
    expect(await take(watcher, 99)).toEqual([
      "renamed sub moved",
      "changed moved/a",
      "added alias",
      "changed alias",
      "removed moved/a",
      ...end,
    ]);
    expect(await take(flat, 99)).toEqual(["renamed sub moved", "added alias", "changed alias", ...end]);
    expect(await take(inner, 99)).toEqual(["changed a", "removed a", "deleted ."]);
  });

  it("lists the tree as it was, however it has changed since", async () => {
    await using volume = (await api.fresh("volume")).sdk().volume();
    const many = Array.from({ length: 2100 }, (_, index) => `b/${1000 + index}`);
    await Promise.all(
      ["a/x", ...many, "c/y", "😀", "\uffee"].map((path) => volume.writeFile(`w/${path}`, "", { parents: true })),
    );
    await using watcher = await volume.watch("w", { recursive: true, existing: true });
    await volume.rename("w/b", "w/a/b");
    await volume.rm("w/😀");
    await volume.rename("w/c", "out");
    await volume.writeFile("out/private", "");
    await volume.writeFile("w/new", "");
    const existing = ["a", "a/x", "b", ...many, "c", "\uffee", "😀"].map((path) => `existing ${path}`);
    const expected = [...existing, "idle .", "renamed b a/b", "removed 😀", "removed c", "added new"];
    expect(await take(watcher, expected.length)).toEqual(expected);
  });

  it("follows one file through a save by rename, and ends on abort", async () => {
    await using volume = (await api.fresh("volume")).sdk().volume();
    await volume.writeFile("a", "");
    const abort = new AbortController();
    const watcher = volume.watch("a", { signal: abort.signal });
    await watcher.ready;
    await volume.writeFile("a.tmp", "");
    await volume.rename("a.tmp", "a");
    await volume.writeFile("a", "x");
    expect(await take(watcher, 3)).toEqual(["removed a", "added a", "changed a"]);
    const rest = take(watcher, 1);
    abort.abort();
    expect(await rest).toEqual([]);
    await expect(volume.watch("none")).rejects.toMatchObject({ code: "ENOENT" });
  });

  it("follows a path into a mounted volume, and does not look under one from above", async () => {
    const [outer, inner] = [await api.fresh("volume"), await api.fresh("volume")];
    await using volume = outer.sdk().volume();
    await using direct = inner.sdk().volume();
    await direct.writeFile("there", "");
    await volume.writeFile("m/covered", "", { parents: true });
    await volume.mount("m", { token: inner.token });
    await using above = await volume.watch(".", { recursive: true, existing: true });
    await using through = await volume.watch("m", { existing: true });
    await using _lock = await volume.lock("m/new");
    expect(await take(through, 3)).toEqual(["existing there", "idle .", "added new"]);
    expect(await Array.fromAsync(volume.locks("m"))).toMatchObject([{ path: "new" }]);
    expect(await take(above, 2)).toEqual(["existing m", "idle ."]);
    await volume.unmount("m");
    expect(await take(above, 1)).toEqual(["changed m"]);
  });

  it("misses and doubles nothing through lost messages, hibernation and redeploys", async () => {
    const resource = await api.fresh("volume");
    await using link = await FaultyLink.to(api.url);
    await using far = resource.sdk({ url: link.url }).volume();
    await using volume = resource.sdk().volume();
    await using watcher = await far.watch(".", { recursive: true });
    const seen = take(watcher, 24);
    for (let index = 0; index < 24; index++) {
      if (index % 6 === 1) link.dropReplies = true;
      if (index % 6 === 3) link.cut();
      if (index % 6 === 5) await far.stat(".").then(() => resource.evict(index % 12 === 5 ? "close" : "hibernate"));
      await volume.writeFile(`f${index}`, "x");
    }
    expect(await seen).toEqual(Array.from({ length: 24 }, (_, index) => `added f${index}`));
  });

  it("fails with IO_OVERRUN once it is too many bytes behind", async () => {
    await using volume = (await api.fresh("volume")).sdk().volume();
    const deep = Array(15).fill("d".repeat(255)).join("/");
    await volume.writeFile(`${deep}/x`, "", { parents: true });
    const directory = volume.root.open("Open", { path: deep, flags: ["PERM_READABLE", "PERM_WRITABLE"] });
    const unread = await volume.watch(".", { recursive: true });
    const rename = (_, index) =>
      directory.call("Rename", { src: "xy"[index % 2], dst: "yx"[index % 2], dstParentToken: directory.number });
    await Promise.all(Array.from({ length: VOLUME_LIMITS.watchBytes / deep.length / 2 + 20 }, rename));
    await expect(take(unread, 1)).rejects.toMatchObject({ status: "IO_OVERRUN", code: "EOVERFLOW" });
  });

  it("costs one row a transaction for any number of watchers, and none without", async () => {
    await using berth = (await api.fresh("volume")).sdk({ leaseMs: 600_000 });
    const volume = berth.volume();
    const clients = Array.from({ length: 20 }, () => berth.volume());
    const cost = async () => {
      await volume.writeFile("a", "warm");
      await volume.writeFile("a", "warm"); // Frees the replies that earlier frames stored.
      const before = await rows(volume);
      await volume.writeFile("a", "cold");
      return (await rows(volume)) - before;
    };
    await volume.writeFile("a", "");
    const alone = await cost();
    const watchers = await Promise.all(
      Array.from({ length: 1000 }, (_, index) => clients[index % 20].watch(".", { recursive: true })),
    );
    const seen = Promise.all(watchers.map((watcher) => take(watcher, 3)));
    expect(await cost()).toBe(alone + 1);
    expect((await seen).flat()).toEqual(Array(3000).fill("changed a"));
    await Promise.all(watchers.map((watcher) => watcher.close()));
    expect(await cost()).toBe(alone);
  });
});

describe("server-sent events", () => {
  async function listen(resource, query, headers = {}) {
    const response = await resource.fetch(`/files/d?watch${query}`, { headers });
    expect(response.headers.get("content-type")).toBe("text/event-stream");
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let text = "";
    return {
      [Symbol.asyncDispose]: () => reader.cancel(),
      async next() {
        while (!text.includes("\n\n")) {
          const { value, done } = await reader.read();
          if (done) return undefined;
          text += value;
        }
        const block = text.slice(0, text.indexOf("\n\n"));
        text = text.slice(block.length + 2);
        const fields = Object.fromEntries(block.split("\n").map((line) => line.split(/: (.*)/)));
        return fields.data === undefined
          ? this.next()
          : { name: fields.event, ...JSON.parse(fields.data), id: fields.id };
      },
    };
  }

  it("resume from Last-Event-ID, in the listing too, and end with the directory", async () => {
    const resource = await api.fresh("volume");
    await resource.rpc({ calls: calls(write("d/a\nb"), write("d/s/c")) });
    let id: string;
    {
      await using first = await listen(resource, "&recursive&existing");
      expect(await first.next()).toMatchObject({ name: "ready" });
      const event = await first.next();
      expect(event).toMatchObject({ event: "EXISTING", path: "a\nb", type: "FILE" });
      id = event.id;
    }
    await resource.rpc({ calls: calls(write("d/s/away")) });
    await using second = await listen(resource, "&recursive&existing", { "last-event-id": id });
    await resource.rpc({ calls: calls([0, "RemoveTree", { path: "d/s/c" }]) });
    const seen = [];
    for (let event = await second.next(); event; event = await second.next()) {
      if (event.event) seen.push(`${event.event} ${event.path}`);
      if (event.event === "REMOVED") await resource.rpc({ calls: calls([0, "RemoveTree", { path: "d" }]) });
    }
    expect(seen).toEqual(["EXISTING s", "EXISTING s/c", "IDLE .", "ADDED s/away", "REMOVED s/c", "DELETED ."]);
    expect((await resource.fetch("/files/?watch", { headers: { "last-event-id": id } })).status).toBe(409);
    expect((await resource.fetch("/files/?watch", { headers: { "last-event-id": "x" } })).status).toBe(400);
  });

  it("end when the token is revoked or expires", async () => {
    const resource = await api.paused("volume");
    await resource.rpc({ calls: calls(write("d/a")) });
    const reader = await resource.derive({ rights: ["r"] });
    await using revoked = await listen(reader, "");
    await using expiring = await listen(await resource.derive({ ttl: 1 }), "");
    await resource.sdk().capabilities.revoke({ token: reader.token });
    await resource.advance(2000);
    for (const [stream, reason] of [
      [revoked, "TOKEN_REVOKED"],
      [expiring, "TOKEN_EXPIRED"],
    ]) {
      await stream.next();
      expect(await stream.next()).toMatchObject({ name: "end", error: { reason } });
      expect(await stream.next()).toBeUndefined();
    }
  });
});
