import { once } from "node:events";
import { LIMITS } from "@berth/protocol/limits";
import { describe, expect, it } from "vitest";
import { api, base64, calls, outcomes } from "../../support/contract.ts";
import { FaultyLink } from "../../support/proxy.ts";
import { until } from "../../support/wait.ts";

const APPEND = ["PROTOCOL_FILE", "FLAG_MAYBE_CREATE", "FILE_APPEND", "PERM_READ_BYTES", "PERM_WRITE_BYTES"];
const open = [0, "Open", { path: "log", flags: APPEND }, 1];
const append = (text) => [1, "Write", { data: base64(text) }];
const frame = (seq, ...list) => ({ connection: "c", seq, calls: calls(...list) });
const log = async (volume) => (await volume.fetch("/files/log")).text();
const metrics = async (volume) => outcomes(await volume.rpc({ calls: calls([0, "GetMetrics"]) }))[0];

describe("a resent frame", () => {
  it("is answered again but not applied again, after an eviction too", async () => {
    const volume = await api.fresh("volume");
    await volume.rpc(frame(1, open));
    const first = await volume.rpc(frame(2, append("a")));
    await volume.rpc(frame(3, append("b")));
    expect(await volume.rpc(frame(2, append("a")))).toEqual(first);
    await volume.evict();
    expect(await volume.rpc(frame(2, append("a")))).toEqual(first);
    expect(outcomes(await volume.rpc(frame(1, open)))).toEqual([{}]);
    expect(await log(volume)).toBe("ab");
  });

  it("is refused once it has been acknowledged, unless it is kept", async () => {
    const volume = await api.fresh("volume");
    await volume.rpc(frame(1, open, append("a")));
    await volume.rpc(frame(2, append("b")));
    await volume.rpc({ ...frame(3, append("c")), ack: { seq: 2, keep: [1] } });
    await volume.evict();
    expect((await volume.rpc(frame(2, append("b")))).error?.message).toMatch(/frame 2 is too old/);
    expect(outcomes(await volume.rpc(frame(1, open, append("a"))))).toEqual([{}, { actualCount: 1 }]);
    expect(await log(volume)).toBe("abc");
  });

  it("is never applied twice by a client that sends no ack", async () => {
    const volume = await api.fresh("volume");
    using socket = await volume.socket();
    const last = LIMITS.storedFrames + 2;
    socket.send(frame(1, open));
    for (let seq = 2; seq <= last; seq++) socket.send(frame(seq, append("x")));
    await until("all are answered", () => socket.answers.length === last);
    expect((await socket.ask(frame(2, append("x")))).error?.status).toBe("BAD_STATE");
    expect(outcomes(await socket.ask(frame(3, append("x"))))).toEqual([{ actualCount: 1 }]);
    expect(await log(volume)).toHaveLength(last - 1);
  });

  it("that changed nothing at first cannot undo a later frame", async () => {
    const volume = await api.fresh("volume");
    using socket = await volume.socket();
    const unlink = frame(1, [0, "Unlink", { name: "log" }]);
    expect(outcomes(await socket.ask(unlink))).toEqual(["NOT_FOUND"]);
    await socket.ask(frame(2, open, append("kept")));
    expect(outcomes(await socket.ask(unlink))).toEqual(["CANCELED"]);
    expect(await log(volume)).toBe("kept");
  });

  it("that closed its connection is answered again", async () => {
    const volume = await api.fresh("volume");
    const closing = { ...frame(1, open, append("a")), close: true };
    expect(await volume.rpc(closing)).toEqual(await volume.rpc(closing));
    expect((await volume.rpc(frame(2, append("b")))).error?.reason).toBe("CONNECTION_CLOSED");
    expect(await log(volume)).toBe("a");
  });
});

describe("the SDK", () => {
  it("makes every append exactly once through evictions and cut sockets, and keeps offsets", async () => {
    const resource = await api.fresh("volume");
    await using link = await FaultyLink.to(api.url);
    await using volume = resource.sdk({ url: link.url }).volume();
    const [writer, reader] = [await volume.open("log", "a"), await volume.open("log", "r")];
    const faults = [
      () => resource.evict(),
      () => resource.evict("close"),
      () => link.cut(),
      () => {
        link.cutAfterBytes = 70;
      },
      // The change is stored, and its reply is lost.
      async (expected) => {
        link.dropReplies = true;
        await until("the appends are stored", async () => (await log(resource)) === expected);
        link.cut();
      },
    ];
    let expected = "";
    for (let round = 0; round < 15; round++) {
      const lines = Array.from({ length: 20 }, (_, index) => `${round}.${index}\n`);
      expected += lines.join("");
      await Promise.all([faults[round % faults.length](expected), ...lines.map((line) => writer.write(line))]);
      expect(Buffer.from(await reader.read(8192)).toString()).toBe(lines.join(""));
    }
    expect(link.cuts).toBe(9);
    expect(await writer.seek(0, "CURRENT")).toBe(expected.length);
    expect(await log(resource)).toBe(expected);
  });

  it("starts afresh after a lapse only if it had no handle open", async () => {
    const resource = await api.paused("volume");
    await using link = await FaultyLink.to(api.url);
    await using berth = resource.sdk({ url: link.url, leaseMs: 1500 });
    const [plain, holding] = [berth.volume(), berth.volume()];
    await plain.writeFile("a", "x");
    const file = await holding.open("a");
    link.down = true;
    link.cut();
    await until("both have lapsed", async () => {
      await resource.advance(2000);
      return (await metrics(resource)).connections === 1;
    });
    link.down = false;
    expect(await plain.readFile("a", "utf8")).toBe("x");
    await expect(file.read(1)).rejects.toMatchObject({ reason: "LEASE_LAPSED", code: "ESTALE" });
    await expect(holding.readFile("a")).rejects.toMatchObject({ reason: "LEASE_LAPSED" });
  });

  it("says quickly that nothing is listening", async () => {
    const resource = await api.fresh("volume");
    await using link = await FaultyLink.to(api.url);
    link.down = true;
    await expect(resource.sdk({ url: link.url }).volume().stat(".")).rejects.toThrow(`cannot reach ${link.url}`);
  });
});

describe("a lease", () => {
  it("lapses by alarm however often the object wakes, and is then a clear error", async () => {
    const volume = await api.fresh("volume");
    using socket = await volume.socket();
    await socket.ask({ ...frame(1, open), lease: 1000 });
    await until("the silent socket is told", async () => {
      await volume.evict();
      await metrics(volume);
      return socket.answers.at(-1)?.ended;
    });
    expect(socket.answers.at(-1)?.ended?.reason).toBe("LEASE_LAPSED");
    for (const seq of [1, 2]) expect((await volume.rpc(frame(seq, open))).error?.reason).toBe("LEASE_LAPSED");
  });

  it("is kept by pings alone", async () => {
    const volume = await api.paused("volume");
    using pinging = await volume.socket();
    using silent = await volume.socket();
    await pinging.ask({ ...frame(1, open), lease: 2000 });
    await silent.ask({ connection: "other", seq: 1, lease: 4000 });
    await volume.evict();
    for (let step = 0; step < 5; step++) {
      pinging.send("ping");
      await once(pinging.ws, "message");
      await volume.advance(1500);
    }
    await until("the longer lease has lapsed", () => silent.answers.at(-1)?.ended);
    expect(outcomes(await pinging.ask(frame(2, append("x"))))).toEqual([{ actualCount: 1 }]);
  });

  it("that was never started cannot be joined midway", async () => {
    const volume = await api.fresh("volume");
    await volume.rpc({});
    expect((await volume.rpc(frame(5, open))).error?.message).toMatch(/connection c is unknown/);
  });
});

describe("rows", () => {
  it("are not written by a frame that changes nothing", async () => {
    const volume = await api.fresh("volume");
    await volume.rpc({ ...frame(1, open, append("x")), lease: LIMITS.maxLeaseMs });
    const read = [
      [0, "Open", { path: "log", flags: ["PERM_READ_BYTES"] }, 2],
      [2, "Read", { count: 1 }],
      [2, "Close"],
      [0, "List"],
    ];
    const before = await metrics(volume);
    await volume.rpc({ ...frame(2, ...read), ack: 1 });
    await volume.rpc({ calls: calls(...read.slice(0, 2)) });
    await log(volume);
    expect((await metrics(volume)).rowsWritten).toBe(before.rowsWritten);
  });

  it("come to two for each small file", async () => {
    const volume = await api.fresh("volume");
    const before = await metrics(volume);
    const writes = Array.from({ length: 100 }, (_, index) => [
      0,
      "WriteFile",
      { path: `f${index}`, data: base64("x".repeat(1024)) },
    ]);
    await volume.rpc({ calls: calls(...writes) });
    // And one each for their directory and the volume's counters.
    expect((await metrics(volume)).rowsWritten - before.rowsWritten).toBe(202);
  });
});
