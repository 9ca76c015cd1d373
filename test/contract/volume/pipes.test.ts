import { randomBytes } from "node:crypto";
import { buffer, text } from "node:stream/consumers";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { describe, expect, it } from "vitest";
import { api, base64, calls, outcomes } from "../../support/contract.ts";
import { FaultyLink } from "../../support/proxy.ts";
import { until } from "../../support/wait.ts";

const open = (as, right) => [0, "Open", { path: "p", flags: ["PROTOCOL_PIPE", "FLAG_MAYBE_CREATE", right] }, as];
const read = (count = 8192) => [1, "Read", { count }];
const signals = [1, "WaitSignals"];

describe("a pipe", () => {
  it("is a bounded queue with signals and an end", async () => {
    const resource = await api.fresh("volume");
    const send = async (...list) => outcomes(await resource.rpc({ connection: "c", calls: calls(...list) }));
    const write = (data) => [2, "Write", { data: base64(data) }];
    expect(await send(open(1, "PERM_READ_BYTES"), read(), signals)).toEqual([
      {},
      "SHOULD_WAIT",
      { observed: ["WRITABLE"] },
    ]);
    expect((await send(open(2, "PERM_WRITE_BYTES"), write("abc"), read(2), read(), read())).slice(2)).toEqual([
      { data: base64("ab"), end: false },
      { data: base64("c"), end: false },
      "SHOULD_WAIT",
    ]);
    const fill = Array(VOLUME_LIMITS.pipeBytes / 8192).fill(write("x".repeat(8192)));
    expect((await send(...fill, write("x"), signals)).slice(-3)).toEqual([
      { actualCount: 8192 },
      "SHOULD_WAIT",
      { observed: ["READABLE"] },
    ]);
    await send([2, "Close"]);
    await resource.evict();
    await using volume = resource.sdk().volume();
    expect(await volume.stat("p")).toMatchObject({ type: "pipe", size: VOLUME_LIMITS.pipeBytes });
    expect((await volume.fsck()).problems).toEqual([]);
    await expect(volume.readFile("p")).rejects.toMatchObject({ status: "WRONG_TYPE" });
    expect((await send(...fill.map(() => read()), read(), signals)).slice(-2)).toEqual([
      { data: "", end: true },
      { observed: ["WRITABLE", "PEER_CLOSED"] },
    ]);
  });

  it("carries a stream many times its size, unharmed by lost replies", async () => {
    const resource = await api.fresh("volume");
    await using link = await FaultyLink.to(api.url);
    await using berth = resource.sdk({ url: link.url });
    const [from, to] = [berth.volume(), berth.volume()];
    await from.mkfifo("p");
    const received = buffer(await to.readPipe("p"));
    const writer = (await from.writePipe("p")).getWriter();
    const parts = Array.from({ length: 5 }, () => randomBytes(150_001));
    for (const part of parts) {
      link.cutAfterBytes = 70_000;
      await writer.write(part);
    }
    await writer.close();
    expect((await received).equals(Buffer.concat(parts))).toBe(true);
    expect(link.cuts).toBeGreaterThan(0);
  });

  it("keeps what was written for a later reader, and ends a read when a silent writer leaves", async () => {
    await using volume = (await api.fresh("volume")).sdk().volume();
    await volume.mkfifo("p");
    await new Response("hello").body.pipeTo(await volume.writePipe("p"));
    expect(await text(await volume.readPipe("p"))).toBe("hello");
    const nothing = text(await volume.readPipe("p"));
    await (await volume.writePipe("p")).close();
    expect(await nothing).toBe("");
    await expect(volume.mkfifo("p")).rejects.toMatchObject({ code: "EEXIST" });
    await volume.rm("p");
    expect((await volume.fsck()).problems).toEqual([]);
  });
});

describe("a file's signals", () => {
  it("raise READABLE once bytes lie past the offset, across hibernation", async () => {
    const resource = await api.fresh("volume");
    await using volume = resource.sdk().volume();
    await volume.writeFile("log", "old");
    await using file = await volume.open("log");
    await file.read(10);
    expect(await file.handle.call("WaitSignals", { signals: ["WRITABLE"] })).toEqual({ observed: ["WRITABLE"] });
    const more = file.readable().then(() => file.read(10));
    await file.sync();
    await resource.evict();
    await volume.appendFile("log", "new");
    expect(Buffer.from(await more).toString()).toBe("new");
  });
});

describe("the debug log", () => {
  const lines = async (volume) => (await Array.fromAsync(volume.log())).map(({ event, sub }) => `${event} ${sub}`);

  it("records grants, refusals by frame, HTTP and socket, and revocations, but no token", async () => {
    const resource = await api.fresh("volume");
    await using volume = resource.sdk().volume();
    const followed = [];
    const abort = new AbortController();
    const following = (async () => {
      for await (const { event } of volume.log({ follow: true, signal: abort.signal })) followed.push(event);
    })();
    const guest = await resource.derive({ rights: ["r"], sub: "guest" });
    await guest.rpc({ calls: calls([0, "WriteFile", { path: "a" }], [0, "Stat", { path: "missing" }]) });
    await guest.fetch(`/files/${guest.token.slice(0, 250)}`, { method: "PUT", body: "x" });
    await resource.sdk().capabilities.revoke({ token: guest.token });
    await guest.rpc({ calls: [] });
    await expect(guest.socket()).rejects.toThrow();
    expect(await lines(volume)).toEqual(
      ["granted", "refused", "refused", "revoked", "refused", "refused"].map((event) => `${event} guest`),
    );
    expect(JSON.stringify(await Array.fromAsync(volume.log()))).not.toContain(guest.token.split(".")[0]);
    await until("the follower has all", () => followed.length === 6);
    abort.abort();
    await following;
    await volume.mkdir("sub");
    for (const claims of [{ rights: ["r", "w"] }, { path: "sub" }]) {
      const answer = await (await resource.as(claims)).rpc({ calls: calls([0, "OpenDebuglog", {}, 1]) });
      expect(outcomes(answer)).toEqual(["ACCESS_DENIED"]);
    }
  });

  it("is a node, which can be described and opened again with fewer rights", async () => {
    const options = { flags: ["GET_CONNECTION_INFO"], protocols: ["DEBUGLOG"], rights: ["GET_ATTRIBUTES"] };
    const answer = await (await api.fresh("volume")).rpc({
      calls: calls(
        [0, "OpenDebuglog", {}, 1],
        [1, "Reopen", { options }, 2],
        [2, "Io2Describe", { query: ["REPRESENTATION"] }],
        [2, "Io2GetAttributes", { query: ["PROTOCOLS"] }],
        [2, "Io2GetToken"],
        [2, "Read"],
        [2, "Reopen", { options: { rights: ["ADMIN"] } }, 3],
        [1, "Reopen", { options: { protocols: ["FILE"] } }, 4],
        [1, "Io2UpdateAttributes", { attributes: {} }],
      ),
    });
    const representation = { debuglog: {} };
    expect(outcomes(answer).slice(2)).toEqual([
      { info: { representation } },
      { attributes: { protocols: ["DEBUGLOG"] } },
      { token: expect.any(String) },
      "ACCESS_DENIED",
      "ACCESS_DENIED",
      "WRONG_TYPE",
      "NOT_SUPPORTED",
    ]);
    expect(answer.events).toMatchObject([{ on: 2, args: { info: { representation, rights: ["GET_ATTRIBUTES"] } } }]);
  });

  it("records mounts", async () => {
    await using volume = (await api.fresh("volume")).sdk().volume();
    const inner = await api.fresh("volume");
    await volume.mount("m", { token: inner.token });
    await volume.unmount("m");
    const records = (await Array.fromAsync(volume.log())).filter(({ event }) => event.endsWith("mounted"));
    expect(records).toMatchObject(
      ["mounted", "unmounted"].map((event) => ({ event, message: expect.stringContaining(inner.res) })),
    );
  });

  it("writes no row for refusals, which cannot push a grant out, and stores them with the next change", async () => {
    const resource = await api.fresh("volume");
    const rows = async () => outcomes(await resource.rpc({ calls: calls([0, "GetMetrics"]) }))[0].rowsWritten;
    const guest = await resource.derive({ rights: ["r"], sub: "guest" });
    const before = await rows();
    await guest.rpc({ calls: calls(...Array(VOLUME_LIMITS.logRefusals + 50).fill([0, "WriteFile", { path: "a" }])) });
    expect(await rows()).toBe(before);
    await resource.fetch("/files/a", { method: "PUT", body: "x" });
    await resource.evict();
    await using volume = resource.sdk().volume();
    expect(await lines(volume)).toEqual(["granted guest", ...Array(VOLUME_LIMITS.logRefusals).fill("refused guest")]);
  });
});
