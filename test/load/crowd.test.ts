import { encodeCbor } from "@berth/protocol/codec";
import { KiB, LIMITS, MiB } from "@berth/protocol/limits";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { bytes, openFile, statuses, times } from "../limits/support.ts";
import { HOSTS } from "../support/hosts.ts";
import { Server } from "../support/server.ts";
import { until } from "../support/wait.ts";

const CROWD = 1000;
const frame = (connection, seq, ...list) => ({
  connection,
  seq,
  lease: LIMITS.maxLeaseMs,
  calls: list.map(([on, method, args, as], id) => ({ id, on, method, args, as })),
});

describe.each(HOSTS)("one volume on %s", (host) => {
  let server: Server;
  beforeAll(async () => {
    server = await Server.start(host);
  });
  afterAll(async () => {
    await server.stop();
    expect(server.output).not.toContain('"level":"error"');
  });

  it("holds 1,000 connections with their handles and watchers, through hibernation and a deploy", async () => {
    const volume = await server.fresh("volume");
    const metrics = async () => (await volume.rpc(frame(undefined, undefined, [0, "GetMetrics"]))).replies[0].ok;
    const write = (path) => volume.fetch(`/files/${path}`, { method: "PUT", body: "0123456789" });
    using closing = new DisposableStack();
    const connectAll = async (first) => {
      const sockets = [];
      while (sockets.length < CROWD) {
        const joining = times(50, async (at) => {
          const [id, socket] = [`c${sockets.length + at}`, closing.use(await volume.socket())];
          socket.send(first(id));
          return socket;
        });
        sockets.push(...(await Promise.all(joining)));
      }
      return sockets;
    };
    const all = (what, sockets, probe) => until(what, () => sockets.every(probe), 110_000);
    const heard = (socket) => socket.events.flatMap(({ args }) => args.changes.map(({ path }) => path));
    const read = (socket) => socket.answers.flatMap(({ replies }) => replies).findLast(({ ok }) => ok?.data)?.ok.data;

    await write("f");
    const watch = (from) => [2, "Credit", { from, until: 100 }];
    const sockets = await connectAll((id) =>
      frame(id, 1, openFile(1), [1, "Read", { count: 3 }], [0, "WatchChanges", {}, 2], watch(0)),
    );
    await all("all have read", sockets, (socket) => read(socket) === btoa("012"));
    const before = await metrics();
    expect(before.connections).toBe(CROWD + 1);
    await write("one");
    await all("all hear of a change", sockets, (socket) => heard(socket).includes("one"));
    // Telling them costs no row for each.
    expect((await metrics()).rowsWritten - before.rowsWritten).toBeLessThan(20);

    await volume.evict("hibernate");
    await write("two");
    await all("all hear of the next", sockets, (socket) => heard(socket).includes("two"));
    expect((await metrics()).awakeSince).toBeGreaterThan(before.awakeSince);
    expect(new Set(sockets.map((socket) => heard(socket).join()))).toEqual(new Set(["one,two"]));

    await volume.evict("close");
    await Promise.all(sockets.map(({ closed }) => closed));
    await write("three");
    const again = await connectAll((id) => frame(id, 2, [1, "Read", { count: 3 }], watch(2)));
    await all(
      "all go on where they were",
      again,
      (socket) => read(socket) === btoa("345") && heard(socket).join() === "three",
    );
    expect((await metrics()).connections).toBe(CROWD + 1);
  }, 300_000);

  // Workers cannot tell how much of what they sent is unread, so there only the missing `ack` shows it.
  it.each(host === "deno" ? [false, true] : [false])(
    "cuts off a client that asks and never reads, and serves others meanwhile; with false acks: %s",
    async (pretends) => {
      const volume = await server.fresh("volume");
      await volume.rpc(frame(undefined, undefined, [0, "WriteFile", { path: "f", data: bytes(512 * KiB) }]));
      const enough = (LIMITS.unackedReplyBytes + (pretends ? LIMITS.unheardBytes : 0)) / (4 * MiB);
      const reads = times(8, () => [0, "ReadFile", { path: "f" }]);
      using greedy = await volume.socket();
      greedy.ws.removeAllListeners("message").pause();
      const send = (seq, ...list) =>
        greedy.ws.send(encodeCbor({ ...frame("greedy", seq, ...list), ack: pretends ? seq - 1 : 0 }));
      for (let seq = 1; seq < 2 * enough; seq++) send(seq, ...reads, [0, "MakeDirectory", { path: `${seq}` }]);

      using other = await volume.socket();
      const served = async () =>
        (await other.ask(frame("other", undefined, [0, "List"]))).replies[0].ok.entries.length - 1;
      // The kernel's buffers take a frame or two more, and to read before the cut would avert it.
      const counts = [];
      await until(
        "it is served no more",
        async () => counts.unshift(await served()) && counts[0] >= enough && counts[0] === counts[3],
      );
      greedy.ws.resume();
      await greedy.closed;
      expect(await served()).toBeLessThan(1.5 * enough);
    },
  );

  it("commits a frame that makes thousands of directories in parts", async () => {
    const volume = await server.fresh("volume");
    using greedy = await volume.socket();
    const deep = times(12, (at) => [0, "MakeDirectory", { path: `${at}/${"d/".repeat(2000)}`, parents: true }]);
    expect(statuses(await greedy.ask(frame("greedy", 1, ...deep))).length).toBeLessThan(deep.length);
    await until("the rest is answered", () => statuses(...greedy.answers).length === deep.length);
    expect(new Set(statuses(...greedy.answers))).toEqual(new Set(["ok"]));
  });

  it("moves files whole beside forty uploads that have stalled", async () => {
    const volume = await server.fresh("volume");
    const leaving = new AbortController();
    const stalled = times(40, (at) => {
      const body = new ReadableStream({ start: (controller) => controller.enqueue(new Uint8Array(100 * KiB)) });
      return volume.fetch(`/files/${at}`, { method: "PUT", body, duplex: "half", signal: leaving.signal });
    });
    const metrics = frame(undefined, undefined, [0, "GetMetrics"]);
    await until("all have begun", async () => (await volume.rpc(metrics)).replies[0].ok.connections === 41);
    const data = Buffer.alloc(3 * MiB + 1, "0123456");
    await volume.fetch("/files/f", { method: "PUT", body: data });
    expect(data.equals(Buffer.from(await (await volume.fetch("/files/f")).arrayBuffer()))).toBe(true);
    leaving.abort();
    await Promise.allSettled(stalled);
    await until("all have ended", async () => (await volume.rpc(metrics)).replies[0].ok.connections === 1);
    expect((await (await volume.fetch("/files/")).json()).entries.map(({ name }) => name)).toEqual(["f"]);
  });
});
