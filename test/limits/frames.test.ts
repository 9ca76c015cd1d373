import { KiB, LIMITS, MiB } from "@berth/protocol/limits";
import { describe, expect, it } from "vitest";
import { MOUSE, sample } from "../contract/scene/support.ts";
import { lower, RawClient, reach, start, stopClock } from "./memory-host.ts";
import { bytes, openFile, statuses, times } from "./support.ts";

const mkdirs = (count) => times(count, (at) => [0, "MakeDirectory", { path: `${at}/a/b/c/d`, parents: true }]);
const count = async (client) => (await client.call(0, "List")).entries.length;

describe("a frame that does much", () => {
  it("lets others in between its calls, keeps its own order, and is applied once", async () => {
    lower(LIMITS, "turnSteps", 300);
    const { host, resource, client } = await start("volume");
    const [greedy, other] = [await host.socket(resource), await host.socket(resource)];
    greedy.say(
      client.frame([
        [0, "MakeDirectory", { path: "light" }],
        [0, "RemoveTree", { path: "light" }],
      ]),
    );
    expect(greedy.answers.splice(0).map((answer) => statuses(answer))).toEqual([["ok", "ok"]]);

    const heavy = client.frame(mkdirs(50));
    greedy.say(heavy);
    greedy.say(client.frame([[0, "List"]]));
    other.say(new RawClient(resource).frame([[0, "List"]]));
    const seen = other.answers[0].replies[0].ok.entries.length;
    expect(seen).toBeGreaterThan(0);
    expect(seen).toBeLessThan(50);
    await reach(() => statuses(...greedy.answers).length === 51);
    expect(greedy.answers.at(-1).replies[0].ok.entries).toHaveLength(50);
    expect((await client.post(heavy)).replies.map(({ ok }) => ok)).toEqual(times(50, () => ({ created: true })));
  });

  it("is refused whole if it is atomic", async () => {
    lower(LIMITS, "turnSteps", 10);
    lower(LIMITS, "atomicSteps", 1000);
    const { client } = await start("volume");
    expect(new Set(await client.all(mkdirs(50), { atomic: true }))).toEqual(new Set(["CANCELED", "NO_RESOURCES"]));
    expect(await count(client)).toBe(0);
    await client.all(mkdirs(5), { atomic: true });
    expect(await count(client)).toBe(5);
  });
});

describe("replies", () => {
  const withValue = async () => {
    const started = await start("volume");
    await started.client.call(0, "SetExtendedAttribute", { name: bytes(1), value: bytes(64 * KiB) });
    return { ...started, get: [0, "GetExtendedAttribute", { name: bytes(1) }] };
  };

  it("to one frame stop at the limit", async () => {
    lower(LIMITS, "replyBytes", 3 * 64 * KiB);
    const { client, get } = await withValue();
    const answer = await client.post(client.frame([get, get, get, [0, "MakeDirectory", { path: "d" }]]));
    expect(statuses(answer)).toEqual(["ok", "ok", "ok", "BUFFER_TOO_SMALL"]);
    expect(await count(client)).toBe(0);
  });

  it("count although they are not sent, so that a one-way frame can ask for no more work than another", async () => {
    lower(LIMITS, "replyBytes", 3 * 64 * KiB);
    const { client, get } = await withValue();
    const { events } = await client.post(client.frame([get, get, get, get], { oneWay: true }));
    expect(events).toMatchObject([{ event: "OnError", args: { status: "BUFFER_TOO_SMALL" } }]);
  });

  it("stay stored up to the limit", async () => {
    lower(LIMITS, "storedReplyBytes", 3 * 65 * KiB);
    const { client, get } = await withValue();
    const frames = times(4, (at) => client.frame([get, [0, "MakeDirectory", { path: `${at}` }]]));
    for (const frame of frames.slice(0, 3)) await client.post(frame);
    expect(statuses(await client.post(frames[0]))).toEqual(["ok", "ok"]);
    await client.post(frames[3]);
    expect((await client.post(frames[0])).error.status).toBe("BAD_STATE");
  });

  it("of all connections have one limit, at the cost of the one that holds the most", async () => {
    lower(LIMITS, "objectReplyBytes", 3 * 65 * KiB);
    const { resource, client: greedy, get } = await withValue();
    await greedy.post(greedy.frame([[0, "MakeDirectory", { path: "acked" }]], { ack: greedy.seq }));
    const modest = new RawClient(resource);
    let made = 0;
    const append = (client, ...reads) => client.frame([...reads, [0, "MakeDirectory", { path: `${made++}` }]]);
    const [large, small] = [append(greedy, get, get), append(modest, get)];
    await greedy.post(large);
    await modest.post(small);
    expect(statuses(await greedy.post(large))).toEqual(["ok", "ok", "ok"]);
    const other = new RawClient(resource);
    await other.post(append(other, get));
    expect((await greedy.post(large)).error.status).toBe("BAD_STATE");
    expect(statuses(await modest.post(small))).toEqual(["ok", "ok"]);
    const next = append(greedy);
    expect([...statuses(await greedy.post(next), await greedy.post(next)), await count(greedy)]).toEqual([
      "ok",
      "ok",
      5,
    ]);
    expect((await greedy.post(large)).error.status).toBe("BAD_STATE");
  });

  it("of all connections keep that limit in an object that writes little each time it wakes", async () => {
    const { host, resource, client, get } = await withValue();
    const large = client.frame([get, get, [0, "MakeDirectory", { path: "a" }]]);
    await client.post(large);
    host.hibernate(resource);
    lower(LIMITS, "objectReplyBytes", 100 * KiB);
    await new RawClient(resource).call(0, "MakeDirectory", { path: "b" });
    expect((await client.post(large)).error?.status).toBe("BAD_STATE");
  });

  it("that the client asks to keep have a limit too", async () => {
    lower(LIMITS, "storedReplyBytes", 3 * 65 * KiB);
    const { client, get } = await withValue();
    const keep = times(9, (at) => at + 1);
    const frames = times(5, (at) =>
      client.frame([get, [0, "MakeDirectory", { path: `${at}` }]], { ack: { seq: client.seq, keep } }),
    );
    for (const frame of frames.slice(0, 4)) await client.post(frame);
    expect(statuses(await client.post(frames[0]))).toEqual(["ok", "ok"]);
    await client.post(frames[4]);
    expect((await client.post(frames[0])).error.status).toBe("BAD_STATE");
    expect(statuses(await client.post(frames[1]))).toEqual(["ok", "ok"]);
  });

  it.each([
    ["a connection", () => lower(LIMITS, "rememberedReplyBytes", 20 * KiB)],
    ["an object", () => lower(LIMITS, "objectRememberedBytes", 20 * KiB)],
  ])("to changes in memory are remembered up to the limit of %s, and never applied twice", async (_, lowerLimit) => {
    lowerLimit();
    const { host, resource, client } = await start("scene");
    const device = await client.device(MOUSE);
    const socket = await host.socket(resource);
    const inject = (phase) => [device, "Inject", { events: [sample(phase, 1, 1)] }];
    const resend = (frame) => {
      socket.say(frame);
      return statuses(socket.answers.at(-1))[0];
    };
    const first = client.frame([inject("ADD")]);
    socket.say(first);
    socket.say(client.frame(times(100, () => inject("CHANGE"))));
    expect(resend(first)).toBe("ok");
    socket.say(client.frame(times(300, () => inject("CHANGE"))));
    expect(resend(first)).toBe("CANCELED");
  });

  describe("to calls that one change wakes", () => {
    const watching = async () => {
      const started = await start("scene");
      await started.client.all(
        times(300, (at) => [0, "CreateView", { name: `${at}`.padEnd(255), size: [1, 1] }, at + 100]),
      );
      const { version } = await started.client.call(0, "GetTree");
      const watcher = new RawClient(started.resource);
      return { ...started, watcher, frame: watcher.frame(times(100, () => [0, "WatchTree", { version }])) };
    };

    it("are made a turn at a time, and all come", async () => {
      const { host, resource, client, frame } = await watching();
      const [socket, changer] = [await host.socket(resource), await host.socket(resource)];
      socket.say(frame);
      changer.say(client.frame([[100, "Close"]]));
      expect(statuses(...socket.answers).length).toBeLessThan(50);
      await reach(() => statuses(...socket.answers).length === 100);
      expect(new Set(statuses(...socket.answers))).toEqual(new Set(["ok"]));
    });

    it("end a POST once they pass the limit", async () => {
      lower(LIMITS, "replyBytes", 1 * MiB);
      const { client, watcher, frame } = await watching();
      const answer = watcher.post({
        ...frame,
        calls: [...frame.calls, { id: 100, on: 0, method: "CreateView", as: 1, args: { name: "new", size: [1, 1] } }],
      });
      expect(new Set(statuses(await answer))).toEqual(new Set(["ok", "pending"]));
      expect((await client.call(0, "GetTree")).views).toHaveLength(302);
    });
  });
});

it("cuts a stream's credit to the limit", async () => {
  const elapse = stopClock();
  const { host, resource, client } = await start("volume");
  await client.all([openFile(1), [1, "Resize", { length: 2 * LIMITS.streamCredit }]]);
  const socket = await host.socket(resource);
  socket.say(client.frame([[1, "Credit", { from: 0, until: 2 * LIMITS.streamCredit }]]));
  const sent = () =>
    socket.answers
      .flatMap(({ events }) => events)
      .reduce((sum, { args }) => sum + Buffer.byteLength(args.data, "base64"), 0);
  await elapse(1000);
  expect(sent()).toBe(LIMITS.streamCredit);
});

it("derives only so many tokens, and more once some have expired", async () => {
  lower(LIMITS, "grants", 2);
  const elapse = stopClock();
  const { resource } = await start("volume");
  const derive = async () => (await resource.fetch("/capabilities", { method: "POST", body: '{"ttl": 60}' })).status;
  expect([await derive(), await derive(), await derive()]).toEqual([201, 201, 429]);
  await elapse(60_000);
  expect(await derive()).toBe(201);
});
