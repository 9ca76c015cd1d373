import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { describe, expect, it } from "vitest";
import { api, base64, calls, outcomes } from "../../support/contract.ts";
import { FaultyLink } from "../../support/proxy.ts";
import { until } from "../../support/wait.ts";
import { keysOf, numbers, Watcher } from "../../terminal/streams.ts";

const metrics = async (terminal) => outcomes(await terminal.rpc({ calls: calls([0, "GetMetrics"]) }))[0];

async function hosted(options = { raw: true }, made = api.fresh("terminal")) {
  const resource = await made;
  const berth = resource.sdk();
  const host = berth.terminal();
  const program = await host.openProgram(options);
  const watch = async () => {
    const watcher = new Watcher(berth.terminal());
    await until("the viewer has joined", () => watcher.events.length > 0);
    return watcher;
  };
  return { resource, berth, host, program, watch, [Symbol.asyncDispose]: () => berth.close() };
}

describe("the streams", () => {
  it("carry any bytes both ways, then the size and the exit code in order", async () => {
    await using term = await hosted();
    keysOf(term.program, true);
    const watcher = await term.watch();
    const bytes = Uint8Array.from({ length: 100_000 }, (_, index) => (index * 7) % 256);
    await term.berth.terminal().write(bytes);
    await expect.poll(() => watcher.text.length).toBe(bytes.length);
    expect(Buffer.from(watcher.text, "latin1").equals(bytes)).toBe(true);
    await term.host.resize({ width: 100, height: 30 });
    await term.program.exit(3);
    expect(await watcher.done).toBeUndefined();
    expect(watcher.events.slice(1)).toEqual([
      { type: "resize", size: { width: 100, height: 30 } },
      { type: "exit", code: 3 },
    ]);
  });

  it("meet the plain protocol, and are cooked like it", async () => {
    await using term = await hosted({ raw: false });
    const keys = keysOf(term.program);
    await term.resource.rpc({ calls: calls([0, "Write", { data: base64("plain ") }]) });
    await term.host.write("str\x03eam\x1a");
    await expect.poll(() => keys.text).toBe("plain stream");
    const events = term.program.events();
    expect([(await events.next()).value, (await events.next()).value]).toEqual(["INTERRUPT", "SUSPEND"]);
    await term.program.write("a\n");
    await term.program.flush();
    const read = await term.resource.rpc({ calls: calls([0, "Read", { count: 99 }]) });
    expect(outcomes(read)).toEqual([{ data: base64("a\r\n") }]);
  });

  it("keep keys until there is a program, and output until its program is active", async () => {
    await using berth = (await api.fresh("terminal")).sdk();
    const terminal = berth.terminal();
    await terminal.write("early");
    await terminal.status();
    const [first, second] = [await terminal.openProgram(), await terminal.openProgram({ id: 1 })];
    const keys = keysOf(first);
    await expect.poll(() => keys.text).toBe("early");
    const watcher = new Watcher(terminal);
    await second.write("second");
    await first.write("first ");
    await first.flush();
    await second.activate();
    await expect.poll(() => watcher.text).toBe("first second");
  });

  it("refuse a piece or a snapshot past its limit", async () => {
    const terminal = await api.fresh("terminal");
    const { inputPieceBytes, outputPieceBytes, snapshotBytes } = TERMINAL_LIMITS;
    const args = (bytes) => ({ source: 1, offset: 0, data: base64("x".repeat(bytes)) });
    const attempts = [0, 1].flatMap((over) => [
      [0, "Send", args(inputPieceBytes + over)],
      [1, "Send", args(outputPieceBytes + over)],
      [1, "SetSnapshot", { ...args(snapshotBytes + over), size: { width: 1, height: 1 } }],
    ]);
    const got = outcomes(await terminal.rpc({ calls: calls([0, "OpenClient", { id: 0 }, 1], ...attempts) }));
    expect(got).toEqual([{}, {}, {}, {}, "OUT_OF_RANGE", "OUT_OF_RANGE", "OUT_OF_RANGE"]);
  });

  it("lose nothing to sockets that drop again and again", async () => {
    const resource = await api.fresh("terminal");
    await using link = await FaultyLink.to(api.url);
    await using berth = resource.sdk({ url: link.url });
    const program = await berth.terminal().openProgram({ raw: true });
    keysOf(program, true);
    const watcher = new Watcher(berth.terminal());
    const typist = berth.terminal();
    const text = numbers(20_000);
    for (let at = 0; at < text.length; at += 20_000) {
      link.cutAfterBytes = 15_000;
      await typist.write(text.slice(at, at + 20_000));
    }
    await expect.poll(() => watcher.text.length).toBe(text.length);
    expect(watcher.text === text).toBe(true);
    expect(link.cuts).toBeGreaterThan(1);
  });

  it("attach a host again after its lease, with the keys that waited for it", async () => {
    const resource = await api.paused("terminal");
    await using link = await FaultyLink.to(api.url);
    await using far = resource.sdk({ url: link.url, leaseMs: 1500 });
    await using near = resource.sdk();
    const [host, guest] = [far.terminal(), near.terminal()];
    await host.openProgram();
    const program = await host.openProgram({ id: 1, raw: true });
    await program.activate();
    keysOf(program, true);
    const watcher = new Watcher(guest);
    await guest.write("before ");
    await expect.poll(() => watcher.text).toBe("before ");
    link.down = true;
    link.cut();
    await guest.write("during\n");
    await until("the lease has lapsed", async () => {
      await resource.advance(2000);
      return !(await guest.status()).hosted;
    });
    await guest.write("after");
    link.down = false;
    await expect.poll(() => watcher.text).toBe("before during\nafter");
  });
});

describe("the end of a session", () => {
  it("refuses the keys that nobody took, and types none of them into the next", async () => {
    await using term = await hosted();
    const typist = term.berth.terminal();
    await term.program.exit(0);
    await term.program.close();
    await typist.write("late");
    await expect(typist.flush()).rejects.toMatchObject({ status: "PEER_CLOSED" });
    const keys = keysOf(await term.berth.terminal().openProgram());
    await typist.write("fresh");
    await expect.poll(() => keys.text).toBe("fresh");
  });

  it("comes for a host that has lost its socket, when another asks for its terminal", async () => {
    const resource = await api.fresh("terminal");
    await using link = await FaultyLink.to(api.url);
    await using far = resource.sdk({ url: link.url });
    await using near = resource.sdk();
    const [old, rival] = [far.terminal(), near.terminal()];
    const ended = new Promise((resolve) => old.onEnd(resolve));
    await old.openProgram();
    await expect(rival.openProgram()).rejects.toMatchObject({ status: "INVALID_ARGS" });

    const lastHeard = Date.now();
    await old.openProgram({ id: 1 });
    link.down = true;
    link.cut();
    await until("the rival has the terminal", () => rival.openProgram());
    expect(Date.now() - lastHeard).toBeGreaterThanOrEqual(TERMINAL_LIMITS.hostAwayMs);
    expect(await rival.status()).toMatchObject({ clients: [0], people: [{ role: "HOST" }] });
    link.down = false;
    expect(await ended).toMatchObject({ status: "PEER_CLOSED", message: expect.stringMatching(/another host/) });
  });
});

describe("flow control", () => {
  const flood = numbers(400_000);

  it("makes the program wait for a viewer that is behind", async () => {
    await using term = await hosted({ raw: true }, api.paused("terminal"));
    const watcher = await term.watch();
    await term.program.write(flood);
    await term.program.exit(0);
    await watcher.done;
    expect(watcher.gaps).toBe(0);
    expect(watcher.text === flood).toBe(true);
  });

  it("goes on without a stalled viewer, and then redraws it from the snapshot", async () => {
    await using term = await hosted({ raw: true }, api.paused("terminal"));
    const [stalled, live] = [await term.watch(), await term.watch()];
    const gate = Promise.withResolvers<void>();
    stalled.gate = gate.promise;
    const written = term.program.write(flood);
    // Time passes only when the live viewer has moved, so that it is never the one to be passed over.
    for (let had = TERMINAL_LIMITS.viewerLagBytes / 2; had < TERMINAL_LIMITS.scrollbackBytes; ) {
      had = await until("the live viewer has more", () => live.text.length > had && live.text.length);
      await term.resource.advance(TERMINAL_LIMITS.stallMs);
    }
    await written;
    await term.program.snapshot("screen", { width: 80, height: 24 });
    await term.program.write(" and tail");
    await term.program.exit(0);
    await live.done;
    expect(live.text === `${flood} and tail`).toBe(true);
    gate.resolve();
    await stalled.done;
    expect([stalled.gaps, stalled.text]).toEqual([1, "screen and tail"]);
  });

  it("lets a program run with no viewer, and keeps a bounded scrollback", async () => {
    await using term = await hosted();
    await term.program.write(flood);
    await term.program.exit(0);
    await term.resource.evict();
    const late = await term.watch();
    await late.done;
    expect(flood.endsWith(late.text)).toBe(true);
    expect(late.text.length).toBeLessThanOrEqual(TERMINAL_LIMITS.scrollbackBytes);
    expect(late.text.length).toBeGreaterThan(TERMINAL_LIMITS.scrollbackBytes * 0.9);
  });
});

describe("the cost", () => {
  it("is about a row a second for steady typing by two, and nothing for an idle terminal", async () => {
    await using term = await hosted();
    keysOf(term.program, true);
    const typists = [term.berth.terminal(), term.berth.terminal()];
    const reader = typists[0].view().getReader();
    await Promise.all([reader.read(), typists[1].status()]);
    const [before, started] = [await metrics(term.resource), Date.now()];
    let keys = 0;
    for (; Date.now() - started < 2200 || keys < 50; keys++) {
      await typists[keys % 2].write("k");
      await reader.read();
    }
    const rows = (await metrics(term.resource)).rowsWritten - before.rowsWritten;
    expect(rows).toBeGreaterThan(0);
    expect(rows).toBeLessThanOrEqual((Date.now() - started) / 1000 + 1);

    // An object with a timer or a call in flight cannot be evicted.
    await Promise.all([term.program.flush(), ...typists.map((typist) => typist.flush())]);
    await term.resource.evict();
    await typists[0].write("!");
    expect(Buffer.from((await reader.read()).value.data).toString()).toBe("!");
    expect((await metrics(term.resource)).awakeSince).toBeGreaterThan(before.awakeSince);
  });
});

it("exports the scrollback as asciicast v2, with a character that was split made whole", async () => {
  await using term = await hosted();
  await term.host.resize({ width: 90, height: 20 });
  for (const bytes of [[0x61, 0xe2, 0x82], [0xac]]) {
    await term.program.write(Uint8Array.from(bytes));
    await term.program.flush();
  }
  await term.host.resize({ width: 91, height: 21 });
  const [header, ...events] = (await term.host.recording())
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(header).toEqual({
    version: 2,
    width: 90,
    height: 20,
    timestamp: expect.any(Number),
    title: term.resource.name,
  });
  expect(events).toEqual([
    [0, "o", "a"],
    [expect.any(Number), "o", "€"],
    [expect.any(Number), "r", "91x21"],
  ]);
});
