// The tables that every object has, by way of a volume: a live connection, stored replies, grants and revocations.
import assert from "node:assert/strict";
import { type Claims, claimsOf, unpackWatchRecords } from "@berth/client";
import { until } from "../../support/wait.ts";
import { ask, base64, frame, type Part, resourceOf, resultsOf } from "../part.ts";

const VOLUME = "connections";
const FILE = ["PROTOCOL_FILE", "FLAG_MAYBE_CREATE", "PERM_READ_BYTES", "PERM_WRITE_BYTES"];
const [LOCKED, UNLINKED, SNAPSHOT, CHANGES, NUMBERED, FETCHED] = [1, 2, 3, 4, 5, 6];
/** Its reply is stored, and never acknowledged. */
const WRITE = frame(2, [LOCKED, "Write", { data: base64("ONE ") }]);
const ENDED = { connection: "ended", seq: 1, close: true, calls: [{ id: 0, on: 0, method: "Sync" }] };

export const runtime: Part<Record<"granted" | "revoked" | "descendant", Claims | undefined>> = {
  async make(api) {
    const owner = await resourceOf(api, "volume", VOLUME);
    const volume = owner.sdk().volume();
    await volume.writeFile("locked", "one two ".repeat(1100));
    await volume.writeFile("before/note", "pinned", { parents: true });

    const granted = await owner.derive({ path: "before", rights: ["r"], sub: "ann" });
    const revoked = await owner.derive({ sub: "bob" });
    const descendant = await revoked.derive();
    await owner.sdk().capabilities.revoke({ token: revoked.token });

    resultsOf(await owner.rpc({ ...ENDED, close: false }));
    resultsOf(await owner.rpc({ ...ENDED, seq: 2 }));
    const socket = await owner.socket();
    const opening = frame(
      1,
      [0, "Open", { path: "locked", flags: FILE }, LOCKED],
      [LOCKED, "AdvisoryLock", { type: "WRITE", range: { origin: "START", offset: 2, length: 5 } }],
      [LOCKED, "GetBackingMemory", { flags: ["READ", "PRIVATE_CLONE"] }, SNAPSHOT],
      [0, "Open", { path: "unlinked", flags: FILE }, UNLINKED],
      [UNLINKED, "Write", { data: base64("nameless") }],
      [0, "Unlink", { name: "unlinked" }],
      [0, "WatchChanges", { recursive: true }, CHANGES],
      [0, "Watch", { mask: ["ADDED"] }, NUMBERED],
      [0, "Io2Watch", { mask: ["REMOVED"] }, FETCHED],
    );
    await ask(socket, opening);
    await ask(socket, WRITE);
    await volume.rename("before", "after");
    await volume.close();
    return {
      granted: claimsOf(granted.token),
      revoked: claimsOf(revoked.token),
      descendant: claimsOf(descendant.token),
    };
  },

  async check(api, facts) {
    const owner = await resourceOf(api, "volume", VOLUME);
    await using volume = owner.sdk().volume();
    const held = { path: "locked", type: "WRITE", offset: 2, length: 5, waiting: false, owner: "handle" };
    assert.partialDeepStrictEqual(await Array.fromAsync(volume.locks()), [held]);
    await assert.rejects(volume.lock("locked", { wait: false }), { status: "BAD_STATE" });

    assert.deepEqual(resultsOf(await owner.rpc(WRITE)), [{ actualCount: 4 }]);
    const reading = frame(
      3,
      [LOCKED, "Read", { count: 8 }],
      [SNAPSHOT, "ReadAt", { offset: 0, count: 8 }],
      [UNLINKED, "ReadAt", { offset: 0, count: 99 }],
      [FETCHED, "GetNext"],
    );
    const reads = ["two one ", "one two ", "nameless"].map((text) => ({ data: base64(text) }));
    assert.deepEqual(resultsOf(await owner.rpc(reading)), [...reads, { events: [{ removed: "before" }] }]);
    assert.equal(await volume.readFile("locked", "utf8"), "one two ".repeat(1100).replace("one", "ONE"));

    using socket = await owner.socket();
    socket.send(frame(4, [CHANGES, "Credit", { from: 0, until: 100 }]));
    const argsOn = <Args>(handle: number): Args[] =>
      socket.events.filter(({ on }) => on === handle).map(({ args }) => args as Args);
    await until("the watchers have caught up", () => argsOn<{ next: number }>(CHANGES).at(-1)?.next === 2);
    const changes = [
      { event: "CHANGED", path: "locked" },
      { event: "RENAMED", from: "before", path: "after" },
    ];
    assert.partialDeepStrictEqual(
      argsOn<{ changes: unknown[] }>(CHANGES).flatMap((args) => args.changes),
      changes,
    );
    const { events } = await until("a numbered event has come", () => argsOn<{ events: string }>(NUMBERED)[0]);
    assert.deepEqual(unpackWatchRecords(Buffer.from(events, "base64")), [{ event: "ADDED", name: "after" }]);
    assert.equal((await owner.rpc({ ...ENDED, seq: 3 })).error?.reason, "CONNECTION_CLOSED");

    const granted = await owner.as({ ...facts.granted });
    assert.equal(await (await granted.fetch("/files/note")).text(), "pinned");
    const grants = await Array.fromAsync(owner.sdk().capabilities.grants());
    assert.deepEqual(
      grants.map(({ jti, sub }) => [jti, sub]),
      [[facts.granted?.jti, "ann"]],
    );
    for (const claims of [facts.revoked, facts.descendant]) {
      const { capabilities } = (await owner.as({ ...claims })).sdk();
      await assert.rejects(capabilities.inspect(), { reason: "TOKEN_REVOKED" });
    }
    assert.match(JSON.stringify(await Array.fromAsync(volume.log())), new RegExp(`${facts.revoked?.jti}`));
    const { problems, totalsChecked } = await volume.fsck();
    assert.deepEqual([problems, totalsChecked], [[], true]);
  },
};
