import { LIMITS } from "@berth/protocol/limits";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { describe, expect, it } from "vitest";
import { api, base64, calls, outcomes } from "../../support/contract.ts";
import { FaultyLink } from "../../support/proxy.ts";
import { until } from "../../support/wait.ts";

const FILE = ["PROTOCOL_FILE", "FLAG_MAYBE_CREATE", "PERM_READ_BYTES", "PERM_WRITE_BYTES"];
const open = (as, path = "f", flags = FILE) => [0, "Open", { path, flags }, as];
const lock = (on, type, offset = 0, length = 0, more = {}) => [
  on,
  "AdvisoryLock",
  { type, range: { origin: "START", offset, length }, ...more },
];
const wait = (on, type, offset = 0, length = 0) => lock(on, type, offset, length, { wait: true });
const LIST = [0, "ListLocks"];
const listed = async (resource) => outcomes(await resource.rpc({ calls: calls(LIST) }))[0].locks;
const inLine = (resource, count) =>
  until(`${count} wait`, async () => (await listed(resource)).filter(({ waiting }) => waiting).length === count);

/** A connection over POST whose frames never long-poll. `again` resends the last frame. */
function client(resource, connection, options = {}) {
  let [seq, last] = [0, {}];
  const again = async () => outcomes(await resource.rpc(last));
  const send = (...list) => {
    last = { connection, seq: ++seq, wait: 0, calls: calls(...list), ...options };
    return again();
  };
  return Object.assign(send, { again });
}

describe("AdvisoryLock", () => {
  it("refuses a conflict with BAD_STATE, and binds no read or write", async () => {
    const resource = await api.fresh("volume");
    await client(resource, "a")(open(1), lock(1, "READ", 0, 10));
    const answer = await resource.rpc({
      calls: calls(open(1), [1, "Write", { data: base64("hi") }], lock(1, "WRITE", 0, 2)),
    });
    expect(answer.replies).toEqual([
      { id: 1, ok: {} },
      { id: 2, ok: { actualCount: 2 } },
      { id: 3, error: { status: "BAD_STATE", message: "bytes 0-1 are locked by another handle" } },
    ]);
  });

  it("reads ranges as fcntl does, and checks rights", async () => {
    const send = client(await api.fresh("volume"), "a");
    const at = (origin, offset, length) => [1, "AdvisoryLock", { type: "WRITE", range: { origin, offset, length } }];
    await send(open(1), [1, "Write", { data: base64("0123456789") }], [1, "Seek", { origin: "START", offset: 4 }]);
    const taken = await send(
      at("CURRENT", 0, -2),
      at("END", -1, 0),
      at("START", -1, 5),
      at("START", 1, -2),
      at("START", 2 ** 53 - 1, 2),
      LIST,
    );
    expect(taken.slice(0, 5)).toEqual([{}, {}, "INVALID_ARGS", "INVALID_ARGS", "INVALID_ARGS"]);
    expect(taken[5].locks).toMatchObject([
      { offset: 2, length: 2 },
      { offset: 9, length: 0 },
    ]);
    const rights = await send(
      open(2, "f", ["PERM_READ_BYTES"]),
      open(3, "f", ["PERM_WRITE_BYTES"]),
      open(4, "f", []),
      lock(2, "WRITE", 0, 1),
      lock(3, "READ", 0, 1),
      [4, "QueryLock", { type: "READ" }],
      lock(4, "UNLOCK"),
    );
    expect(rights.slice(3)).toEqual(["ACCESS_DENIED", "ACCESS_DENIED", "ACCESS_DENIED", {}]);
  });

  it.each([1, 2, 3])("agrees with a byte-by-byte model (seed %i)", async (seed) => {
    const resource = await api.fresh("volume");
    const send = client(resource, "a");
    let state = seed * 2654435761;
    const random = (below) => {
      state = (Math.imul(state, 1103515245) + 12345) >>> 0;
      return (state >>> 8) % below;
    };
    // The last byte stands for all from there on.
    const BYTES = 24;
    const model = Array.from({ length: 4 }, () => Array(BYTES).fill(undefined));
    const runs = (bytes) =>
      bytes.flatMap((type, offset) => {
        if (type === undefined || bytes[offset - 1] === type) return [];
        const end = bytes.findIndex((other, at) => at > offset && other !== type);
        return [`${type} ${offset}+${end < 0 ? 0 : end - offset}`];
      });
    const shown = ({ type, offset, length }) => `${type} ${offset}+${length}`;
    await send(...model.map((_, owner) => open(owner + 1)));
    for (let round = 0; round < 8; round++) {
      const [list, checks] = [[], []];
      const step = (call, check) => list.push(call) && checks.push(check);
      for (let index = 0; index < 60; index++) {
        const [owner, type, offset] = [random(4), ["READ", "READ", "WRITE", "UNLOCK"][random(4)], random(BYTES - 1)];
        const length = random(12) === 0 ? 0 : 1 + random(Math.min(6, BYTES - 1 - offset));
        const end = length === 0 ? BYTES : offset + length;
        const blocks = (held) => held !== undefined && (held === "WRITE" || type === "WRITE");
        const rivals = model.filter(
          (bytes, other) => type !== "UNLOCK" && other !== owner && bytes.slice(offset, end).some(blocks),
        );
        const candidates = rivals.flatMap(runs);
        if (type !== "UNLOCK") {
          step([owner + 1, "QueryLock", { type, range: { offset, length } }], ({ lock }) =>
            rivals.length > 0 ? expect(candidates).toContain(shown(lock)) : expect(lock).toBeUndefined(),
          );
        }
        step(lock(owner + 1, type, offset, length), (outcome) =>
          expect(outcome).toEqual(rivals.length > 0 ? "BAD_STATE" : {}),
        );
        if (rivals.length === 0) model[owner].fill(type === "UNLOCK" ? undefined : type, offset, end);
        if (random(15) === 0) {
          for (const call of [[owner + 1, "Close"], open(owner + 1)])
            step(call, (outcome) => expect(outcome).toEqual({}));
          model[owner].fill(undefined);
        }
        const all = model.flatMap(runs).sort();
        step(LIST, ({ locks }) => expect(locks.map(shown).sort()).toEqual(all));
      }
      for (const [index, outcome] of (await send(...list)).entries()) checks[index](outcome);
      if (random(2) === 0) await resource.evict();
    }
    await using volume = resource.sdk().volume();
    expect((await volume.fsck()).problems).toEqual([]);
  });

  it("writes no row for a lock that ends with its frame", async () => {
    const resource = await api.fresh("volume");
    const rows = async () => outcomes(await resource.rpc({ calls: calls([0, "GetMetrics"]) }))[0].rowsWritten;
    await resource.rpc({ calls: calls(open(1)) });
    const before = await rows();
    expect(outcomes(await resource.rpc({ calls: calls(open(1), lock(1, "WRITE")) }))).toEqual([{}, {}]);
    expect([await rows(), await listed(resource)]).toEqual([before, []]);
  });

  it("bounds a handle's ranges and waits", async () => {
    const send = client(await api.fresh("volume"), "a");
    const ranges = Array.from({ length: VOLUME_LIMITS.handleLocks + 1 }, (_, index) => lock(1, "WRITE", index * 2, 1));
    expect((await send(open(1), open(2), ...ranges)).slice(-2)).toEqual([{}, "NO_RESOURCES"]);
    const waits = Array(VOLUME_LIMITS.handleLockWaits + 1).fill(wait(2, "READ"));
    expect((await send(...waits)).slice(-2)).toEqual(["pending", "NO_RESOURCES"]);
  });

  it("is not undone by a resent UNLOCK that first changed nothing", async () => {
    const resource = await api.fresh("volume");
    using socket = await resource.socket();
    const frame = (seq, call) => ({ connection: "c", seq, calls: calls(call) });
    for (const [index, call] of [open(1), lock(1, "UNLOCK"), lock(1, "WRITE")].entries())
      await socket.ask(frame(index + 1, call));
    expect(outcomes(await socket.ask(frame(2, lock(1, "UNLOCK"))))).toEqual(["CANCELED"]);
    expect(await listed(resource)).toHaveLength(1);
  });
});

describe("waiting for a lock", () => {
  it("keeps arrival order between polls and across eviction, and lets no reader pass a writer", async () => {
    const resource = await api.fresh("volume");
    const [a, b, c, d] = [..."abcd"].map((name) => client(resource, name));
    await a(open(1), lock(1, "READ"));
    expect(await b(open(1), wait(1, "WRITE"))).toEqual([{}, "pending"]);
    expect(await c(open(1), lock(1, "READ"), wait(1, "READ"))).toEqual([{}, "BAD_STATE", "pending"]);
    expect(await d(open(1), wait(1, "WRITE"))).toEqual([{}, "pending"]);
    expect(await a(lock(1, "WRITE"), [1, "Close"])).toEqual([{}, {}]); // The holder itself may pass.
    await resource.evict();
    const turn = async () => [(await d.again()).at(-1), (await c.again()).at(-1)];
    expect(await turn()).toEqual(["pending", "pending"]);
    expect(await b.again()).toEqual([{}, {}]);
    await b(lock(1, "READ"));
    expect(await turn()).toEqual(["pending", {}]);
  });

  it("survives hibernation on a socket, blocks no other call, and ends when the holder's lease does", async () => {
    const resource = await api.paused("volume");
    const holder = client(resource, "a", { lease: 3000 });
    using socket = await resource.socket();
    await holder(open(1), lock(1, "WRITE"));
    const first = await socket.ask({ connection: "b", seq: 1, calls: calls(open(1), wait(1, "WRITE"), [1, "Sync"]) });
    expect(first.replies.map(({ id }) => id)).toEqual([1, 3]);
    await resource.evict();
    await resource.advance(5000);
    expect(await until("it is granted", () => socket.answers[1])).toMatchObject({
      seq: 1,
      replies: [{ id: 2, ok: {} }],
    });
    await expect(holder([1, "Sync"])).rejects.toThrow(/lease lapsed/);
  });

  it("is granted once, though the grant is lost and many frames have followed", async () => {
    const resource = await api.fresh("volume");
    await using link = await FaultyLink.to(api.url);
    await using far = resource.sdk({ url: link.url }).volume();
    await using near = resource.sdk().volume();
    const held = await near.lock("f");
    const waiting = far.lock("f");
    await inLine(resource, 1);
    for (let index = 0; index < 5; index++) await far.writeFile("other", `${index}`);
    await resource.evict("close");
    await far.writeFile("other", "after a redeploy");
    link.dropReplies = true;
    await held.release();
    await inLine(resource, 0);
    await resource.evict();
    link.cut();
    await (await waiting).release();
    expect(await listed(resource)).toEqual([]);
  });

  it("lets a long line through in order", async () => {
    await using volume = (await api.fresh("volume")).sdk().volume();
    const held = await volume.lock("f");
    const order = [];
    const line = Array.from({ length: 150 }, (_, index) =>
      volume.lock("f", { shared: index % 100 > 9, independent: index % 2 === 0 }).then((taken) => {
        order.push(index);
        return taken.release();
      }),
    );
    await volume.stat(".");
    await held.release();
    await Promise.all(line);
    const turn = (index) => (index % 100 > 9 ? index - (index % 100) + 10 : index);
    expect(order.map(turn)).toEqual(line.map((_, index) => turn(index)));
  });

  it("is cancelled for good, keeping what the handle holds", async () => {
    const resource = await api.fresh("volume");
    await client(resource, "a")(open(1), lock(1, "READ"));
    const waits = { connection: "b", seq: 1, wait: 0, calls: calls(open(1), lock(1, "READ"), wait(1, "WRITE")) };
    expect(outcomes(await resource.rpc(waits))).toEqual([{}, {}, "pending"]);
    expect(outcomes(await resource.rpc({ connection: "b", seq: 2, calls: calls([1, "CancelLock"]) }))).toEqual([
      { canceled: 1 },
    ]);
    await resource.evict();
    expect(outcomes(await resource.rpc(waits))).toEqual([{}, {}, "CANCELED"]);
    expect(await listed(resource)).toMatchObject([{ type: "READ" }, { type: "READ" }]);
  });

  it("leaves no place in line when the call cannot wait", async () => {
    const resource = await api.fresh("volume");
    const send = client(resource, "a");
    await send(open(1), open(2), lock(1, "WRITE"));
    expect(outcomes(await resource.rpc({ atomic: true, calls: calls(open(1), wait(1, "READ")) }))[1]).toBe(
      "NOT_SUPPORTED",
    );
    using socket = await resource.socket();
    socket.send({
      connection: "a",
      seq: 2,
      calls: calls(...Array(LIMITS.connectionWaits).fill([1, "WaitSignals", { signals: ["READABLE"] }])),
    });
    await until("they wait", () => socket.answers.length > 0);
    expect(outcomes(await socket.ask({ connection: "a", seq: 3, calls: calls(wait(2, "READ")) }))).toEqual([
      "NO_RESOURCES",
    ]);
    expect(await listed(resource)).toHaveLength(1);
    // So many waits do not fit a socket's attachment, and must survive hibernation all the same.
    await resource.evict();
    await resource.rpc({ calls: calls([0, "WriteFile", { path: "f", data: base64("x") }]) });
    await until(
      "all are answered",
      () => socket.answers.flatMap(({ replies }) => replies).length === LIMITS.connectionWaits + 1,
    );
  });

  it("is refused if it would deadlock, in one file or across several", async () => {
    const resource = await api.fresh("volume");
    const [a, b, c] = [..."abc"].map((name) => client(resource, name));
    expect(await a(open(1), open(2), lock(1, "READ"), lock(2, "READ"), wait(1, "WRITE"), wait(2, "WRITE"))).toEqual([
      {},
      {},
      {},
      {},
      "pending",
      "BAD_STATE",
    ]);
    await b(open(1, "x"), open(2, "y"), lock(1, "WRITE"));
    expect((await c(open(1, "x"), open(2, "y"), lock(2, "WRITE"), wait(1, "WRITE")))[3]).toBe("pending");
    const refused = await resource.rpc({ connection: "b", seq: 9, calls: calls(wait(2, "WRITE")) });
    expect(refused.replies[0].error).toMatchObject({ status: "BAD_STATE", reason: "DEADLOCK" });
    expect(await b(lock(2, "WRITE", 0, 0, { wait: true, independent: true }))).toEqual(["pending"]);
  });

  it("is refused later if a grant makes the deadlock", async () => {
    await using berth = (await api.fresh("volume")).sdk();
    const [holder, a, b] = [berth.volume(), berth.volume(), berth.volume()];
    const held = [await holder.lock("x"), await holder.lock("y")];
    const waits = [];
    for (const [volume, path] of [
      [a, "x"],
      [b, "y"],
      [a, "y"],
      [b, "x"],
    ]) {
      waits.push(
        volume.lock(path).then(
          () => "granted",
          ({ code }) => code,
        ),
      );
      await volume.stat(".");
    }
    await Promise.all(held.map((each) => each.release()));
    const settled = [];
    for (const each of waits) void each.then((outcome) => settled.push(outcome));
    await until("three have settled", () => settled.length >= 3);
    expect(settled.toSorted()).toEqual(["EDEADLK", "granted", "granted"]);
  });
});

describe("the SDK's locks", () => {
  it("exclude each other, so that no update is lost", async () => {
    await using berth = (await api.fresh("volume")).sdk();
    const count = async (volume) => {
      for (let turn = 0; turn < 5; turn++) {
        await using _ = await volume.lock("n");
        await volume.writeFile("n", `${Number(await volume.readFile("n", "utf8")) + 1}`);
      }
    };
    const shared = berth.volume();
    await Promise.all([shared, shared, berth.volume(), berth.volume()].map(count));
    expect(await shared.readFile("n", "utf8")).toBe("20");
  });

  it("list their holders under a directory, abort, and tell when they are lost", async () => {
    const resource = await api.fresh("volume");
    await using volume = resource.sdk().volume();
    await volume.writeFile("d/e/f", "", { parents: true });
    const ada = await resource.derive({ sub: "ada" });
    await using hers = ada.sdk().volume();
    const held = await (await hers.open("d/e/f", "r+")).lock({ offset: 5, length: 2 });
    await using _directory = await volume.lock("d", { shared: true });
    await using _outside = await volume.lock("outside");
    await using file = await volume.open("d/e/f", "r+");
    expect(await file.queryLock()).toEqual({ type: "WRITE", offset: 5, length: 2, owner: "handle", sub: "ada" });
    await expect(hers.lock("d", { wait: false })).rejects.toMatchObject({ status: "BAD_STATE" });
    const abort = new AbortController();
    const waits = Promise.allSettled([
      file.lock({ signal: abort.signal }),
      volume.lock("d/e/f", { signal: abort.signal }),
    ]);
    await inLine(resource, 2);
    expect(await Array.fromAsync(volume.locks("d"))).toMatchObject([
      { path: "e/f", sub: "ada", waiting: false },
      { path: ".", type: "READ" },
      ...Array(2).fill({ path: "e/f", waiting: true }),
    ]);
    abort.abort("enough");
    expect((await waits).map(({ reason }) => reason)).toEqual(["enough", "enough"]);
    await resource.sdk().capabilities.revoke({ token: ada.token });
    await until("it is lost", () => held.signal.aborted);
    await using _mine = await file.lock({ wait: false });
  });

  it("count as lost once the server has been out of reach for a lease", async () => {
    await using link = await FaultyLink.to(api.url);
    await using volume = (await api.paused("volume")).sdk({ url: link.url, leaseMs: 500 }).volume();
    const held = await volume.lock("f");
    link.dropReplies = true;
    await until("it is lost", () => held.signal.aborted);
    link.cut();
  });
});
