import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { describe, expect, it } from "vitest";
import { api, base64, calls, outcomes } from "../../support/contract.ts";
import { until } from "../../support/wait.ts";

const open = (id, as, on = 0) => [on, "OpenClient", { id }, as];
const write = (on, text) => [on, "Write", { data: base64(text) }];
const read = (on, count = 8192) => [on, "Read", { count }];
const raw = (on) => [on, "ClrSetFeature", { clr: [], set: ["RAW"] }];
const activate = (on, clientPtyId) => [on, "MakeActive", { clientPtyId }];
const resize = (on, width, height) => [on, "SetWindowSize", { size: { width, height } }];
const data = (text) => ({ data: base64(text) });
const count = (actualCount) => ({ actualCount });
const signals = (on, ...names) => [[on, "Describe"], { signals: names }];
const events = (on, ...names) => [[on, "ReadEvents"], { events: names }];

/** Each step is a call and its outcome. They run as one frame, and again one by one on a connection. */
async function check(...steps) {
  const expected = steps.map(([, outcome]) => outcome ?? {});
  const once = await api.fresh("terminal");
  expect(outcomes(await once.rpc({ calls: calls(...steps.map(([call]) => call)) }))).toEqual(expected);
  const terminal = await api.fresh("terminal");
  const got = [];
  for (const [index, [call]] of steps.entries()) {
    if (index === steps.length >> 1) await terminal.evict();
    got.push(...outcomes(await terminal.rpc({ connection: "c", seq: index + 1, calls: calls(call) })));
  }
  expect(got).toEqual(expected);
}

describe("who may call what", () => {
  it("lets the server and client 0 open clients, each id once", () =>
    check(
      [open(7, 1)],
      [open(0, 2)],
      [open(7, 3), "INVALID_ARGS"],
      [read(3), "INVALID_ARGS"],
      [open(0, 4, 2), "INVALID_ARGS"],
      [open(8, 5, 2)],
      [open(9, 6, 1), "ACCESS_DENIED"],
      [open(-1, 7), "INVALID_ARGS"],
      [[1, "Close"]],
      [open(7, 8)],
    ));

  it("keeps the clients' methods from the server, and client 0's from the others", () =>
    check(
      [open(0, 1)],
      [open(1, 2)],
      [raw(0), "NOT_SUPPORTED"],
      [[0, "GetWindowSize"], "NOT_SUPPORTED"],
      [activate(0, 1), "NOT_SUPPORTED"],
      [[0, "ReadEvents"], "NOT_SUPPORTED"],
      [activate(2, 1), "ACCESS_DENIED"],
      [[2, "ReadEvents"], "ACCESS_DENIED"],
      [activate(1, 5), "NOT_FOUND"],
      [[0, "Query"], { protocol: "fuchsia.hardware.pty.Device" }],
      [[2, "Query"], { protocol: "fuchsia.hardware.pty.Device" }],
    ));

  it("clears features before it sets them, and changes nothing for an unknown one", () =>
    check(
      [open(1, 1)],
      [[1, "ClrSetFeature", { clr: [], set: ["RAW", "ECHO"] }], "NOT_SUPPORTED"],
      [[1, "ClrSetFeature", { clr: [], set: [] }], { features: [] }],
      [[1, "ClrSetFeature", { clr: ["RAW"], set: ["RAW"] }], { features: ["RAW"] }],
      [[1, "ClrSetFeature"], { features: ["RAW"] }],
      [[1, "ClrSetFeature", { clr: ["RAW"] }], { features: [] }],
    ));

  it("gives each right its calls only", async () => {
    const terminal = await api.fresh("terminal");
    await terminal.rpc({ connection: "host", seq: 1, calls: calls(open(0, 1), write(1, "hi")) });
    const attempts = [
      read(0),
      write(0, "a"),
      resize(0, 1, 1),
      open(1, 1),
      [0, "GetRecording"],
      [0, "HangUp"],
      [0, "Destroy"],
    ];
    const allowed = async (...rights) => {
      const got = outcomes(await (await terminal.as({ rights })).rpc({ calls: calls(...attempts) }));
      return attempts.filter((_, index) => got[index] !== "ACCESS_DENIED").map(([, method]) => method);
    };
    expect(await allowed("r")).toEqual(["Read", "GetRecording"]);
    expect(await allowed("w")).toEqual(["Write", "SetWindowSize"]);
    expect(await allowed("x")).toEqual(["OpenClient"]);
    const host = await terminal.as({ rights: ["EXECUTE"] });
    const io = calls(open(1, 1), raw(1), resize(1, 2, 2), read(1), [1, "Credit", { until: 0 }]);
    expect(outcomes(await host.rpc({ calls: io }))).toEqual([{}, { features: ["RAW"] }, {}, "SHOULD_WAIT", {}]);
  });

  it("has a limit of clients", async () => {
    const all = Array.from({ length: TERMINAL_LIMITS.clients + 1 }, (_, id) => open(id, id + 1));
    const got = outcomes(await (await api.fresh("terminal")).rpc({ calls: calls(...all) }));
    expect(got.slice(-2)).toEqual([{}, "NO_RESOURCES"]);
  });
});

describe("input", () => {
  it("turns ^C and ^Z into events for a cooked client, once", () =>
    check(
      [write(0, ""), "PEER_CLOSED"],
      [open(0, 1)],
      [write(0, ""), count(0)],
      [read(1), "SHOULD_WAIT"],
      [read(1, 0), data("")],
      [write(0, "ls\x03x"), count(3)],
      signals(1, "READABLE", "OOB", "WRITABLE"),
      [read(1), data("ls")],
      events(1, "INTERRUPT"),
      events(1),
      [write(0, "\x1a"), count(1)],
      events(1, "SUSPEND"),
      signals(1, "WRITABLE"),
      [raw(1), { features: ["RAW"] }],
      [write(0, "a\x03\x1a\r\n"), count(5)],
      [read(1, 2), data("a\x03")],
      [read(1), data("\x1a\r\n")],
      events(1),
    ));

  it("holds 4096 bytes, and raises no event for a ^C that it did not reach", () =>
    check(
      [open(0, 1)],
      [write(0, "a".repeat(4090)), count(4090)],
      [write(0, "1234567\x03"), count(6)],
      events(1),
      signals(0),
      [write(0, "\x03"), "SHOULD_WAIT"],
      [read(1, 1), data("a")],
      signals(0, "WRITABLE"),
      [write(0, "7\x03"), count(2)],
      events(1, "INTERRUPT"),
      [read(1), data(`${"a".repeat(4089)}1234567`)],
      [write(0, "b".repeat(8192)), count(4096)],
      [write(0, "b".repeat(8193)), "OUT_OF_RANGE"],
      [read(1, 8193), "OUT_OF_RANGE"],
    ));

  it("goes to the active client, and is lost with it", () =>
    check(
      [open(0, 1)],
      [open(1, 2)],
      [write(0, "zero"), count(4)],
      [write(2, "x"), "SHOULD_WAIT"],
      [activate(1, 1)],
      [activate(1, 1)],
      signals(1, "READABLE"),
      signals(2, "WRITABLE"),
      [write(0, "one"), count(3)],
      [read(1), data("zero")],
      [[2, "Close"]],
      signals(1, "OOB", "HANGUP"),
      signals(0),
      events(1, "HANGUP"),
      events(1, "HANGUP"),
      signals(1, "HANGUP"),
      [write(0, "x"), "PEER_CLOSED"],
      [open(1, 3)],
      [read(3), "SHOULD_WAIT"],
      signals(1),
      events(1),
    ));
});

describe("output", () => {
  it("gets a CR for each LF when cooked, and ends when the clients have gone", () =>
    check(
      signals(0, "READABLE", "HANGUP"),
      [read(0), data("")],
      [open(1, 1)],
      signals(0, "WRITABLE"),
      [read(0), "SHOULD_WAIT"],
      [write(1, "a\nb\r\n"), count(5)],
      [raw(1), { features: ["RAW"] }],
      [write(1, "c\n"), count(2)],
      [read(0, 2), data("a\r")],
      [[0, "Clone", {}, 2]],
      [[1, "Clone", {}, 3]],
      [[1, "Close"]],
      signals(0, "READABLE", "WRITABLE"),
      [[3, "Close"]],
      [read(0), data("\nb\r\r\nc\n")],
      [read(0), data("")],
      signals(0, "READABLE", "HANGUP"),
      [read(2, 2), data("\nb")],
    ));

  it("tells a reader that has fallen out of the scrollback", async () => {
    const terminal = await api.fresh("terminal");
    const flood = Array.from({ length: 140 }, () => write(1, "y".repeat(8192)));
    const frame = calls(open(0, 1), write(1, "first"), read(0, 1), ...flood, read(0, 1), read(0, 1));
    expect(outcomes(await terminal.rpc({ calls: frame })).slice(-2)).toEqual([{ ...data("y"), gap: true }, data("y")]);
  });

  it("is all there after more writes than the ring of checkpoints has slots", async () => {
    const terminal = await api.fresh("terminal");
    using socket = await terminal.socket();
    await socket.ask({ connection: "c", seq: 1, calls: calls(open(0, 1)) });
    const words = Array.from({ length: 300 }, (_, index) => `${index} `);
    for (const [index, word] of words.entries())
      socket.send({ connection: "c", seq: index + 2, calls: calls(write(1, word)) });
    await until("all are answered", () => socket.answers.length > words.length);
    await terminal.evict();
    expect(outcomes(await terminal.rpc({ calls: calls(read(0)) }))).toEqual([data(words.join(""))]);
  });
});

describe("the window's size", () => {
  it("raises an event at every call, from either side, even before client 0 is there", () =>
    check(
      [open(1, 1)],
      [[1, "GetWindowSize"], { size: { width: 0, height: 0 } }],
      [resize(0, 80, 24)],
      [open(0, 2)],
      signals(2, "OOB"),
      events(2, "WINDOW_SIZE"),
      [resize(1, 80, 24)],
      events(2, "WINDOW_SIZE"),
      [[2, "GetWindowSize"], { size: { width: 80, height: 24 } }],
      [read(0), "SHOULD_WAIT"],
    ));
});

describe("a hang-up", () => {
  it("ends the server side for the present clients, until a new one is opened there", () =>
    check(
      [open(0, 1)],
      [write(0, "left"), count(4)],
      [[0, "HangUp"]],
      signals(1, "READABLE", "HANGUP"),
      [write(1, "x"), "PEER_CLOSED"],
      [read(1), data("left")],
      [read(1), "PEER_CLOSED"],
      [open(1, 2, 1), "PEER_CLOSED"],
      [activate(1, 0), "PEER_CLOSED"],
      [open(0, 3)],
      [write(1, "x"), "PEER_CLOSED"],
      [write(3, "new"), count(3)],
      [read(0), data("new")],
    ));
});

it("wakes a call that waits for a signal, through hibernation too", async () => {
  const terminal = await api.fresh("terminal");
  using socket = await terminal.socket();
  const waits = calls(
    open(0, 1),
    [1, "WaitSignals", { signals: ["READABLE"] }],
    [1, "WaitSignals", { signals: ["OOB"] }],
  );
  expect(outcomes(await socket.ask({ connection: "c", seq: 1, calls: waits }))).toEqual([{}]);
  await terminal.evict();
  await terminal.rpc({ calls: calls(write(0, "a")) });
  await terminal.rpc({ calls: calls(write(0, "\x03")) });
  await expect
    .poll(() => socket.answers.slice(1).flatMap((answer) => answer.replies))
    .toEqual([
      { id: 2, ok: { signals: ["READABLE", "WRITABLE"] } },
      { id: 3, ok: { signals: ["READABLE", "OOB", "WRITABLE"] } },
    ]);
});

it("leaves nothing of a destroyed terminal, not even for its derived tokens", async () => {
  const terminal = await api.fresh("terminal");
  await terminal.rpc({ calls: calls(open(0, 1), write(1, "secret"), resize(0, 9, 9)) });
  const guest = await terminal.derive();
  expect(outcomes(await terminal.rpc({ calls: calls([0, "Destroy"]) }))).toEqual([{}]);
  const again = calls(read(0), open(0, 1), [1, "GetWindowSize"]);
  expect(outcomes(await terminal.rpc({ calls: again }))).toEqual([data(""), {}, { size: { width: 0, height: 0 } }]);
  expect((await guest.rpc({ calls: calls(read(0)) })).error?.reason).toBe("DESTROYED");
});
