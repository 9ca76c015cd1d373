import { KiB, LIMITS } from "@berth/protocol/limits";
import { describe, expect, it } from "vitest";
import { lower, RawClient, reach, start, stopClock } from "./memory-host.ts";
import { bytes, hang, openFile, statuses, times } from "./support.ts";

const clone = (as) => [0, "Clone", {}, as];
const handlesOn = async (client) => (await client.call(0, "GetMetrics")).handles;

describe("handles", () => {
  it("run out for the object, but every connection has a few", async () => {
    lower(LIMITS, "objectHandles", 20);
    const { resource, client } = await start("volume");
    expect(await client.all(times(20, (at) => clone(at + 1)))).toEqual([...times(19, () => ({})), "NO_RESOURCES"]);
    const others = await new RawClient(resource).all(times(LIMITS.connectionReserve, (at) => clone(at + 1)));
    expect(others).toEqual([...times(LIMITS.connectionReserve - 1, () => ({})), "NO_RESOURCES"]);
    expect((await resource.fetch("/files/big", { method: "PUT", body: new Uint8Array(3 << 20) })).status).toBe(201);
  });

  it("that failed are remembered up to the limit", async () => {
    const { client } = await start("volume");
    const missing = (as) => [0, "Open", { path: "missing" }, as];
    await client.all(times(LIMITS.failedHandles, (at) => missing(at + 1)));
    expect(await client.call(1, "Sync")).toBe("NOT_FOUND");
    await client.all([missing(9999)]);
    expect([await client.call(1, "Sync"), await client.call(2, "Sync")]).toEqual(["BAD_HANDLE", "NOT_FOUND"]);
  });
});

describe("connections", () => {
  const join = (resource) => new RawClient(resource).call(0, "Sync");

  it("are limited for a token, and then for the object", async () => {
    lower(LIMITS, "tokenConnections", 2);
    lower(LIMITS, "objectConnections", 3);
    const { resource } = await start("volume");
    const other = await resource.as({});
    expect([await join(resource), await join(resource), await join(resource)]).toEqual([{}, {}, "NO_RESOURCES"]);
    expect([await join(other), await join(other)]).toEqual([{}, "NO_RESOURCES"]);
    expect((await resource.fetch("/files/")).status).toBe(200);
  });

  it("are counted apart from requests under way, which have the same limits", async () => {
    lower(LIMITS, "tokenConnections", 2);
    const { resource } = await start("volume");
    const streams = [await resource.fetch("/files/?watch"), await resource.fetch("/files/?watch")];
    expect([...streams, await resource.fetch("/files/")].map(({ status }) => status)).toEqual([200, 200, 429]);
    expect(await join(resource)).toEqual({});
    for (const { body } of streams) await body.cancel();
    await reach(async () => (await resource.fetch("/files/")).ok);
  });

  it("that ended are remembered for the stated time", async () => {
    const elapse = stopClock();
    const { client } = await start("volume");
    await client.all([], { close: true });
    const why = async () => (await client.post(client.frame([]))).error.message;
    await elapse(LIMITS.rememberMs - 1);
    expect(await why()).toMatch(/closed by its client/);
    await elapse(1);
    expect(await why()).toMatch(/is unknown/);
  });

  it("take only so many POSTs at once, and answer each in the stated time", async () => {
    lower(LIMITS, "connectionPolls", 2);
    const elapse = stopClock();
    const { client } = await start("volume");
    await client.all([openFile(1)]);
    const answered = [];
    for (const _ of [1, 2]) void client.all([hang(1)]).then((outcome) => answered.push(...outcome));
    await reach(async () => (await client.call(0, "Sync")) === "NO_RESOURCES");
    await elapse(LIMITS.pollMs - 1);
    expect(await client.call(0, "Sync")).toBe("NO_RESOURCES");
    await elapse(1);
    await reach(() => answered.length === 2);
    expect(answered).toEqual(["pending", "pending"]);
  });
});

describe("sockets", () => {
  it("that show no token are closed in the stated time", async () => {
    const elapse = stopClock();
    const { host, resource } = await start("volume");
    const socket = await host.socket(resource, null);
    await elapse(LIMITS.authenticateMs - 1);
    expect(socket.closed).toBeUndefined();
    await elapse(1);
    expect(socket.closed).toMatchObject({ code: 1008 });
  });

  it("make room for a new one, at the cost of those with no token or connection", async () => {
    lower(LIMITS, "objectSockets", 3);
    stopClock();
    const { host, resource, client } = await start("volume");
    const connected = await host.socket(resource);
    connected.say(client.frame([]));
    const [idle, stranger] = [await host.socket(resource), await host.socket(resource, null)];
    const open = () => [connected, idle, stranger].map(({ closed }) => closed === undefined);
    expect(open()).toEqual([true, true, true]);
    await host.socket(resource);
    expect(open()).toEqual([true, true, false]);
    expect(await host.socket(resource, null)).toBe(429);
    await host.socket(resource);
    expect(open()).toEqual([true, false, false]);
  });

  it("are closed when replies go unacknowledged", async () => {
    lower(LIMITS, "unackedReplyBytes", 20 * KiB);
    const { host, resource, client } = await start("volume");
    await client.call(0, "WriteFile", { path: "f", data: bytes(6 * KiB) });
    const socket = await host.socket(resource);
    const read = (more) => socket.say(client.frame([[0, "ReadFile", { path: "f" }]], more));
    for (const _ of times(9, String)) read({ ack: client.seq });
    read();
    expect(socket.closed).toBeUndefined();
    read();
    expect(socket.closed?.reason).toMatch(/no ack/);
  });

  it("are closed when many streams run ahead of a silent client", async () => {
    lower(LIMITS, "unheardBytes", 25 * KiB);
    const { host, resource, client } = await start("volume");
    await client.all([[0, "WriteFile", { path: "f", data: bytes(6 * KiB) }], ...times(4, (at) => openFile(at + 1))]);
    const socket = await host.socket(resource);
    const stream = (count) =>
      socket.say(
        client.frame(
          times(count, (at) => [at + 1, "Credit", { from: 0, until: 1e6 }]),
          { oneWay: true },
        ),
      );
    for (const _ of times(3, String)) stream(3);
    expect(socket.closed).toBeUndefined();
    stream(4);
    expect(socket.closed?.reason).toMatch(/no frame/);
  });
});

describe("waiting calls", () => {
  it("count by their size", async () => {
    lower(LIMITS, "connectionWaits", 4);
    const { client } = await start("volume");
    const outcomes = await client.all([openFile(1), hang(1, 220), hang(1, 110), hang(1), hang(1)], { wait: 0 });
    expect(outcomes).toEqual([{}, "NO_RESOURCES", "pending", "pending", "NO_RESOURCES"]);
  });

  it("run out for the object, but every connection has a few, and they come back", async () => {
    lower(LIMITS, "objectWaits", 20);
    const { host, resource, client } = await start("volume");
    const greedy = await host.socket(resource);
    greedy.say(client.frame([openFile(1), ...times(21, () => hang(1))]));
    expect(statuses(...greedy.answers)).toEqual(["ok", "NO_RESOURCES"]);
    const waiting = async () => {
      const outcomes = await new RawClient(resource).all([openFile(1), ...times(20, () => hang(1))], { wait: 0 });
      return outcomes.filter((outcome) => outcome === "pending").length;
    };
    expect(await waiting()).toBe(LIMITS.connectionReserve);
    greedy.say(client.frame([[1, "Close"]]));
    expect(await waiting()).toBe(20);
  });

  it("hold only so many bytes of frames, and not all of one token", async () => {
    lower(LIMITS, "pendingFrameBytes", 100 * KiB);
    const { host, resource, client } = await start("volume");
    const { connection, ...large } = client.frame([openFile(1), hang(1), [0, "Stat", { path: "x".repeat(24 * KiB) }]]);
    const [greedy, other] = [await host.socket(resource), await host.socket(await resource.as({}))];
    for (const _ of times(4, String)) greedy.say(large);
    for (const _ of times(2, String)) other.say(large);
    for (const { answers } of [greedy, other])
      expect(answers.map(({ error }) => error.status)).toEqual(["NO_RESOURCES"]);
    await resource.fetch("/files/f", { method: "PUT", body: "news" });
    greedy.say(large);
    expect(greedy.answers.filter(({ error }) => error === undefined)).toHaveLength(4);
    expect(await handlesOn(new RawClient(resource))).toBe(1);
  });
});

describe("frames behind a call that has left the object", () => {
  it.each([
    ["in number", () => LIMITS.queuedFrames, 0],
    ["in bytes", () => Math.floor(LIMITS.queuedBytes / 4_000_200), 4_000_000],
  ])("are limited %s", async (_, most, padding) => {
    const { host, resource, client } = await start("volume");
    const socket = await host.socket(resource);
    host.peersHeld = new Promise(() => {});
    socket.say(client.frame([[0, "Attach", { name: "t", remote: (await host.fresh("terminal")).token }]]));
    const queue = () => socket.say(client.frame([[0, "Stat", { path: "x".repeat(padding) }]]));
    for (const _ of times(most(), String)) queue();
    expect(socket.closed).toBeUndefined();
    queue();
    expect(socket.closed?.reason).toMatch(/queued/);
  });
});
