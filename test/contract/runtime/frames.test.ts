import { decodeCbor, encodeCbor } from "@berth/protocol/codec";
import { LIMITS } from "@berth/protocol/limits";
import { describe, expect, it } from "vitest";
import { api, base64, calls, outcomes } from "../../support/contract.ts";
import { RawSocket } from "../../support/raw-socket.ts";

const CREATE = ["PROTOCOL_FILE", "FLAG_MAYBE_CREATE", "PERM_READ_BYTES", "PERM_WRITE_BYTES"];
const open = (path, as, ...more) => [0, "Open", { path, flags: [...CREATE, ...more] }, as];
const write = (on, text) => [on, "Write", { data: base64(text) }];

describe("a frame", () => {
  it("opens, writes and reads in one round trip", async () => {
    const volume = await api.fresh("volume");
    const frame = {
      calls: calls(open("a.txt", 1), write(1, "hi"), [1, "ReadAt", { count: 9, offset: 0 }], [1, "Close"]),
    };
    expect(await volume.rpc(frame)).toEqual({
      replies: [
        { id: 1, ok: {} },
        { id: 2, ok: { actualCount: 2 } },
        { id: 3, ok: { data: "aGk=" } },
        { id: 4, ok: {} },
      ],
      events: [],
    });
  });

  it("keeps a failed call's neighbours, and repeats a refused Open on its handle", async () => {
    const volume = await api.fresh("volume");
    const answer = await volume.rpc({
      calls: calls(open("a", 1), [0, "Open", { path: "missing" }, 2], write(2, "x"), write(1, "kept"), write(9, "x"), [
        1,
        "Nope",
      ]),
    });
    expect(outcomes(answer)).toEqual([{}, "NOT_FOUND", "NOT_FOUND", { actualCount: 4 }, "BAD_HANDLE", "NOT_SUPPORTED"]);
    expect(await (await volume.fetch("/files/a")).text()).toBe("kept");
  });

  it("ends its handles unless it names a connection", async () => {
    const volume = await api.fresh("volume");
    await volume.rpc({ calls: calls(open("a", 1)) });
    expect(outcomes(await volume.rpc({ calls: calls(write(1, "x")) }))).toEqual(["BAD_HANDLE"]);
  });

  it("applies all or nothing when it is atomic", async () => {
    const volume = await api.fresh("volume");
    await volume.rpc({ connection: "c", seq: 1, calls: calls(open("a", 1), write(1, "one")) });
    const batch = calls(write(1, "two"), open("b", 2), [0, "Unlink", { name: "missing" }]);
    expect(outcomes(await volume.rpc({ connection: "c", seq: 2, atomic: true, calls: batch }))).toEqual([
      "CANCELED",
      "CANCELED",
      "NOT_FOUND",
    ]);
    const after = calls([1, "Seek", { origin: "CURRENT", offset: 0 }], write(2, "x"), [0, "Stat", { path: "b" }]);
    expect(outcomes(await volume.rpc({ connection: "c", seq: 3, calls: after }))).toEqual([
      { offsetFromStart: 3 },
      "BAD_HANDLE",
      "NOT_FOUND",
    ]);
    expect(await (await volume.fetch("/files/a")).text()).toBe("one");
  });

  it("is the same in CBOR, with bytes as bytes", async () => {
    const volume = await api.fresh("volume");
    const data = Uint8Array.of(0, 255, 128);
    const body = encodeCbor({
      calls: calls(open("a", 1), [1, "Write", { data }], [1, "ReadAt", { count: 3, offset: 0 }]),
    });
    const response = await volume.fetch("/rpc", {
      method: "POST",
      body,
      headers: { "content-type": "application/cbor" },
    });
    expect(outcomes(decodeCbor(new Uint8Array(await response.arrayBuffer())))[2]).toEqual({ data });
  });

  it.each([
    ["a UTF-8 mark", (text) => Buffer.from(`\uFEFF${text}`)],
    ["UTF-16LE", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["UTF-16BE with no mark", (text) => Buffer.from(text, "utf16le").swap16()],
  ])("is read with %s and curl's content type", async (_, encode) => {
    const volume = await api.fresh("volume");
    const body = encode(JSON.stringify({ calls: calls(open("é", 1), [0, "List", { stat: false }]) }));
    const response = await volume.fetch("/rpc", {
      method: "POST",
      body,
      headers: { "content-type": "application/x-www-form-urlencoded" },
    });
    expect(outcomes(await response.json())[1]).toEqual({ entries: [{ name: "é", type: "FILE" }] });
  });
});

describe("bad input", () => {
  it.each([
    ["{", 400, /not valid JSON/],
    ["[]", 400, /frame: Expected object/],
    ['{"calls":[{"id":1,"on":-1,"method":"Close"}]}', 400, /frame\.calls\.0\.on/],
    ['{"cals":[]}', 400, /frame\.cals: Unknown field/],
    ['{"connection":"a b"}', 400, /frame\.connection/],
    [Buffer.from('{"a":"\xe9"}', "latin1"), 400, /not valid UTF-8/],
    [JSON.stringify({ calls: Array(LIMITS.frameCalls + 1).fill({}) }), 413, /4096 calls/],
    [`[${"0,".repeat(LIMITS.frameValues)}0]`, 413, /262144 values/],
    [" ".repeat(LIMITS.frameBytes + 1), 413, /4194304 bytes/],
  ])("case %# is refused with its cause", async (body, status, cause) => {
    const response = await (await api.fresh("volume")).fetch("/rpc", { method: "POST", body });
    expect([response.status, response.headers.get("content-type")]).toEqual([status, "application/problem+json"]);
    expect((await response.json()).detail).toMatch(cause);
  });

  it("in one call's arguments fails that call and names the field", async () => {
    const volume = await api.fresh("volume");
    const { replies } = await volume.rpc({
      calls: calls(
        [0, "Open", { path: "a", flags: ["PERM_FLY"] }, 1],
        open("a", 2),
        [2, "Write", { data: "!" }],
        [0, "Open", { path: "a" }],
        open("b", 2),
      ),
    });
    expect(replies.map((reply) => reply.error?.message)).toEqual([
      expect.stringMatching(/^args\.flags\.0: .*got "PERM_FLY"/),
      undefined,
      expect.stringMatching(/^args\.data: .*Base64/),
      expect.stringMatching(/needs `as`/),
      "handle 2 is already open",
    ]);
    expect((await volume.fetch("/files/b")).status).toBe(404);
  });

  it("stops at the limit of handles, and lets others go on", async () => {
    const volume = await api.fresh("volume");
    const clones = Array.from({ length: LIMITS.connectionHandles }, (_, index) => [0, "Clone", {}, index + 1]);
    const results = outcomes(await volume.rpc({ connection: "c", seq: 1, calls: calls(...clones) }));
    expect(results.slice(-2)).toEqual([{}, "NO_RESOURCES"]);
    expect(outcomes(await volume.rpc({ calls: calls(open("a", 1)) }))).toEqual([{}]);
  });

  it("leaves a socket usable", async () => {
    using socket = await (await api.fresh("volume")).socket();
    expect((await socket.ask("nonsense")).error?.status).toBe("INVALID_ARGS");
    expect(await socket.ask({ seq: 7, calls: 3 })).toMatchObject({ seq: 7, error: { status: "INVALID_ARGS" } });
    expect(outcomes(await socket.ask({ calls: calls([0, "Sync"]) }))).toEqual([{}]);
  });
});

describe("a socket's token", () => {
  it("may come as a subprotocol or in the first frame", async () => {
    const volume = await api.fresh("volume");
    using offered = await RawSocket.open(`${volume.url}/rpc`, {}, ["berth.v1", `bearer.${volume.token}`]);
    expect(offered.ws.protocol).toBe("berth.v1");
    expect(outcomes(await offered.ask({ calls: calls([0, "Sync"]) }))).toEqual([{}]);

    using late = await RawSocket.open(`${volume.url}/rpc`);
    late.send({ token: volume.token, connection: "c", seq: 1, calls: calls(open("a", 1)) });
    late.send({ connection: "c", seq: 2, calls: calls(write(1, "x")) });
    await expect.poll(() => late.answers.map(outcomes)).toEqual([[{}], [{ actualCount: 1 }]]);
  });

  it("is needed before anything runs", async () => {
    const volume = await api.fresh("volume");
    using socket = await RawSocket.open(`${volume.url}/rpc`);
    expect((await socket.ask({ calls: calls([0, "Sync"]) })).error?.reason).toBe("TOKEN_INVALID");
    expect((await socket.closed).code).toBe(1008);
  });
});

describe("a stream", () => {
  it("sends no more than its credit, and goes on after hibernation", async () => {
    const volume = await api.fresh("volume");
    await volume.fetch("/files/a", { method: "PUT", body: "0123456789" });
    using socket = await volume.socket();
    socket.send({ connection: "c", seq: 1, calls: calls(open("a", 1), [1, "Credit", { from: 2, until: 5 }]) });
    await expect.poll(() => socket.events.length).toBe(1);
    await volume.evict();
    socket.send({ connection: "c", oneWay: true, calls: calls([1, "Credit", { until: 99 }]) });
    await expect
      .poll(() => socket.events.map(({ args }) => args))
      .toEqual([
        { offset: 2, data: base64("234"), end: false },
        { offset: 5, data: base64("56789"), end: true },
      ]);
  });

  it("repeats nothing that it sent just before hibernation", async () => {
    const volume = await api.fresh("volume");
    using socket = await volume.socket();
    const watch = calls([0, "WatchChanges", {}, 1], [1, "Credit", { from: 0, until: 99 }]);
    expect(outcomes(await socket.ask({ connection: "c", seq: 1, calls: watch }))).toHaveLength(2);
    const seen = () => socket.events.flatMap(({ args }) => args.changes.map(({ path }) => path));
    for (const path of ["a", "b", "c"]) {
      await volume.fetch(`/files/${path}`, { method: "MKCOL" });
      await expect.poll(seen).toContain(path);
      await volume.evict();
    }
    expect(seen()).toEqual(["a", "b", "c"]);
  });

  it("survives hibernation when there are too many for the socket's attachment", async () => {
    const volume = await api.fresh("volume");
    await volume.fetch("/files/a", { method: "PUT", body: "0123456789" });
    using socket = await volume.socket();
    const streams = Array.from({ length: 600 }, (_, index) => [
      open("a", index + 1),
      [index + 1, "Credit", { from: 0, until: 1 }],
    ]);
    socket.send({ connection: "c", seq: 1, calls: calls(...streams.flat()) });
    await expect.poll(() => socket.events.length).toBe(600);
    await volume.evict();
    const answer = await socket.ask({ connection: "c", oneWay: true, calls: calls([300, "Credit", { until: 2 }]) });
    expect(answer.events).toEqual([{ on: 300, event: "OnData", args: { offset: 1, data: base64("1"), end: false } }]);
  });
});
