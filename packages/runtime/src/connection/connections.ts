import { refuse, type StatusError } from "@berth/protocol/error";
import { LIMITS } from "@berth/protocol/limits";
import { Size } from "@berth/protocol/schema";
import type { Failure } from "@berth/protocol/status";
import { randomId } from "@berth/protocol/text";
import { Context, Effect, Layer } from "effect";
import { type Capability, lineage, revoked } from "../capability/capability.ts";
import { Grants } from "../capability/grants.ts";
import { Chores } from "../object/chores.ts";
import type { Root } from "../object/domain.ts";
import { Cells } from "../storage/cells.ts";
import { Sql } from "../storage/sql.ts";
import type { Connection, Presence } from "./connection.ts";
import { Events } from "./events.ts";
import { Handles } from "./handles.ts";
import { Journal } from "./journal.ts";

interface ConnectionRow {
  readonly id: string;
  readonly capability: string;
  readonly root: string;
  readonly lease_ms: number;
  readonly until: number;
  readonly presence: Presence;
}

export interface Lease {
  readonly id: string;
  readonly leaseMs: number;
  readonly until: number;
  readonly presence: Presence;
}

function build(capability: Capability, root: string, lease: Lease | undefined): Connection {
  // No client can choose an id with a space in it.
  const { id, leaseMs, until, presence } = lease ?? {
    id: `once ${randomId()}`,
    leaseMs: 0,
    until: 0,
    presence: "left",
  };
  const state = { handles: new Map(), epitaphs: new Map(), links: new Set<never>(), ended: undefined };
  const timing = { leaseMs, until, presence, seenAt: until - leaseMs, shortLeaseMs: undefined };
  return { id, durable: lease !== undefined, root, capability, ...state, ...timing };
}

/** The object's live connections, and the memory of those that ended. Change them inside a transaction. */
export class Connections extends Context.Service<
  Connections,
  {
    readonly size: number;
    all(): Connection[];
    get(id: string): Connection | undefined;
    /** Why the connection `id` ended, and whose it was. */
    ending(id: string): { readonly jti: string; readonly failure: Failure } | undefined;
    /** Without a `lease`, the connection lives in memory only and its maker must end it. */
    start(capability: Capability, root: Root, lease?: Lease): Effect.Effect<Connection, StatusError>;
    save(connection: Connection): void;
    /** Closes every handle. The replies of frame `lastSeq` stay, in case it is sent again. */
    end(connection: Connection, failure: Failure, lastSeq?: number): void;
  }
>()("berth/Connections") {
  static readonly layer: Layer.Layer<Connections, never, Sql | Cells | Chores | Grants | Handles | Events | Journal> =
    Layer.effect(
      Connections,
      Effect.gen(function* () {
        const sql = yield* Sql;
        const chores = yield* Chores;
        const handles = yield* Handles;
        const events = yield* Events;
        const journal = yield* Journal;
        const forgetAt = (yield* Cells).make("forgetAt", Size, 0);
        const live = new Map<string, Connection>();

        for (const row of sql.all<ConnectionRow>("SELECT * FROM berth_connections")) {
          live.set(row.id, build(JSON.parse(row.capability), row.root, { ...row, leaseMs: row.lease_ms }));
        }
        handles.restore(live);

        const save = ({ id, capability, root, leaseMs, until, presence }: Connection): void => {
          const values = [id, JSON.stringify(capability), root, leaseMs, until, presence];
          sql.run("INSERT OR REPLACE INTO berth_connections VALUES (?, ?, ?, ?, ?, ?)", ...values);
        };

        const bury = (connection: Connection, failure: Failure, lastSeq: number | undefined): void => {
          const until = Date.now() + LIMITS.rememberMs;
          const values = [connection.id, connection.capability.jti, JSON.stringify(failure), until];
          sql.run("DELETE FROM berth_connections WHERE id = ?", connection.id);
          sql.run("INSERT OR REPLACE INTO berth_ended VALUES (?, ?, ?, ?)", ...values);
          for (const number of [...connection.epitaphs.keys()]) handles.setEpitaph(connection, number, undefined);
          sql.run("DELETE FROM berth_sockets WHERE id = ?", connection.id);
          journal.discard(connection, lastSeq);
          events.discard(connection);
          if (forgetAt.get() === 0) forgetAt.set(until);
          chores.request(forgetAt.get());
        };

        const end = (connection: Connection, failure: Failure, lastSeq?: number): void => {
          if (connection.ended !== undefined) return;
          connection.ended = failure;
          live.delete(connection.id);
          sql.onRollback(() => {
            connection.ended = undefined;
            live.set(connection.id, connection);
          });
          for (const handle of [...connection.handles.values()].reverse()) handles.close(handle, failure);
          if (connection.durable) bury(connection, failure, lastSeq);
          sql.afterCommit(() => {
            for (const link of [...connection.links]) link.end(failure);
          });
        };

        const forget = (): void => {
          const now = Date.now();
          if (forgetAt.get() !== 0 && forgetAt.get() <= now) {
            sql.run(
              "DELETE FROM berth_frames WHERE connection IN (SELECT id FROM berth_ended WHERE forget_at <= ?)",
              now,
            );
            sql.run("DELETE FROM berth_ended WHERE forget_at <= ?", now);
            forgetAt.set(sql.get("SELECT 1 FROM berth_ended LIMIT 1") === undefined ? 0 : now + LIMITS.rememberMs);
          }
          if (forgetAt.get() !== 0) chores.request(forgetAt.get());
        };
        chores.register("forget connections", sql.transact(Effect.sync(forget)));

        (yield* Grants).onChange((change) => {
          if (change.type !== "revoked") return;
          const ending = [...live.values()].filter(({ capability }) => lineage(capability).includes(change.jti));
          for (const connection of ending) end(connection, revoked().failure);
        });

        const checkRoom = (capability: Capability, durable: boolean): Effect.Effect<void, StatusError> => {
          if (live.size < LIMITS.tokenConnections) return Effect.void;
          const alike = [...live.values()].filter((each) => each.durable === durable);
          const what = durable ? "connections" : "requests under way";
          if (alike.length >= LIMITS.objectConnections) {
            return refuse("NO_RESOURCES", `an object has at most ${LIMITS.objectConnections} ${what}`);
          }
          if (alike.filter((each) => each.capability.jti === capability.jti).length >= LIMITS.tokenConnections) {
            return refuse("NO_RESOURCES", `a token has at most ${LIMITS.tokenConnections} ${what} to one object`);
          }
          return Effect.void;
        };

        return Connections.of({
          get size() {
            return live.size;
          },
          all: () => [...live.values()],
          get: (id) => live.get(id),
          ending(id) {
            const row = sql.get<{ jti: string; failure: string }>(
              "SELECT jti, failure FROM berth_ended WHERE id = ?",
              id,
            );
            return row && { jti: row.jti, failure: JSON.parse(row.failure) };
          },
          start: Effect.fnUntraced(function* (capability, root, lease) {
            yield* checkRoom(capability, lease !== undefined);
            const connection = build(capability, root.id, lease);
            live.set(connection.id, connection);
            sql.onRollback(() => live.delete(connection.id));
            yield* handles.open(connection, 0, root.handle);
            if (connection.durable) save(connection);
            return connection;
          }),
          save,
          end,
        });
      }),
    );
}
