import { DatabaseSync } from "node:sqlite";
import { RIGHT } from "@berth/protocol/rights";
import { defineObject, Lifecycle, Sql } from "@berth/runtime";
import { Effect, Layer } from "effect";
import { afterEach, expect, it, vi } from "vitest";
import { volumeLayer } from "../domain.ts";
import { VOLUME_MIGRATIONS } from "../store/migrations.ts";
import { Locks } from "./locks.ts";
import { WHOLE } from "./ranges.ts";

const WRITE = { ...WHOLE, type: "WRITE" };

/** Wakes a volume on `db`, and gives its locks with a way to run a transaction. */
function wake(db) {
  const sql = {
    exec: (query, params) => db.prepare(query).all(...params),
    transaction(body) {
      db.exec("SAVEPOINT s");
      try {
        return body();
      } catch (error) {
        db.exec("ROLLBACK TO s");
        throw error;
      } finally {
        db.exec("RELEASE s");
      }
    },
  };
  let services = {};
  const capture = Effect.map(
    Effect.all({ locks: Locks, sql: Sql, lifecycle: Lifecycle }),
    (found) => (services = found),
  );
  const layer = Layer.provideMerge(Layer.effectDiscard(capture), volumeLayer);
  const kind = defineObject({ kind: "volume", migrations: VOLUME_MIGRATIONS, creators: RIGHT.ADMIN, layer });
  const alarms = [];
  const alarm = { get: () => undefined, set: (at) => alarms.push(at) };
  // With this table an object starts at once, and not at its first request.
  db.exec("CREATE TABLE IF NOT EXISTS berth_format (part TEXT PRIMARY KEY, version INTEGER) WITHOUT ROWID");
  const host = kind.start({
    sql,
    alarm,
    address: { kind: "volume", name: "v" },
    config: {},
    sockets: { all: () => [] },
    waitUntil() {},
  });
  return { ...services, host, alarms, run: (effect) => Effect.runSync(services.sql.transact(effect)) };
}

afterEach(() => vi.useRealTimers());

it("lets a lock token and a handle see each other, until the token lapses", async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: 1000 });
  using db = new DatabaseSync(":memory:");
  const [token, handle] = [
    { id: "urn:uuid:1", node: 1, expires: 2000, details: { depth: 0 } },
    { id: "c/1", node: 1 },
  ];
  const first = wake(db);
  first.run(first.locks.take(token, WRITE));
  expect(first.alarms).toContain(2000);

  const { locks, run, host } = wake(db);
  const ask = () => run(locks.await(handle, Effect.succeed(WRITE), { key: "1:0", isKnown: true }));
  expect(locks.find(token.id)).toMatchObject(token);
  expect(() => run(locks.take(handle, WRITE))).toThrow("locked by a WebDAV client");
  expect(ask()).toBeDefined();
  run(Effect.sync(() => locks.refresh(token.id, 3000)));
  vi.setSystemTime(2500);
  await host.alarm();
  expect(ask()).toBeDefined();
  vi.setSystemTime(3000);
  await host.alarm();
  expect(db.prepare("SELECT owner FROM locks").all()).toEqual([{ owner: "c/1" }]);
  expect(ask()).toBeUndefined();
  expect(() => run(locks.take({ ...token, expires: 9000 }, WRITE))).toThrow("locked by another handle");
});
