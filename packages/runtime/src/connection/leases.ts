import { refuse } from "@berth/protocol/error";
import type { Failure } from "@berth/protocol/status";
import { Context, Effect, Layer } from "effect";
import { expired, hasExpired } from "../capability/capability.ts";
import { Chores } from "../object/chores.ts";
import { Ports } from "../ports.ts";
import { Sql } from "../storage/sql.ts";
import type { Connection, Presence } from "./connection.ts";
import { Connections, type Lease } from "./connections.ts";

/** The stored end runs half a lease ahead, so that it is written at most twice a period. */
const STORED_LEASES = 1.5;
/** An alarm that is this late shows that the host was down. */
const LATE_MS = 2000;

/** Alarms are rounded up to a step, so that many connections share one. */
const stepOf = (leaseMs: number): number => Math.min(leaseMs / 8, 2000);

function heardAt(connection: Connection): number {
  let latest = connection.seenAt;
  for (const link of connection.links) latest = Math.max(latest, link.heardAt());
  return latest;
}

const leaseOf = (connection: Connection): number => connection.shortLeaseMs ?? connection.leaseMs;
const deadlineOf = (connection: Connection): number => heardAt(connection) + leaseOf(connection);

/** Ends connections whose client has gone silent or whose token has expired. */
export class Leases extends Context.Service<
  Leases,
  {
    begin(id: string, leaseMs: number, overSocket: boolean): Lease;
    /** Ends the connection now if it is due. Returns why it is over, if it is. */
    check(connection: Connection): Failure | undefined;
    /** The client has called. */
    renew(connection: Connection, overSocket: boolean): void;
    /** Sets the alarm for this connection's lease or expiry. */
    watch(connection: Connection): void;
    /** Call while the socket is still among the connection's links. */
    socketClosed(connection: Connection): void;
    /** Gives the connection a shorter lease until it is called with undefined, or the object leaves memory. */
    shorten(connection: Connection, leaseMs: number | undefined): void;
    /** Call once after a wake, when the sockets that survived have rejoined their connections. */
    resume(): void;
  }
>()("berth/Leases") {
  static readonly layer: Layer.Layer<Leases, never, Ports | Sql | Chores | Connections> = Layer.effect(
    Leases,
    Effect.gen(function* () {
      const { bootId, sockets } = yield* Ports;
      const sql = yield* Sql;
      const chores = yield* Chores;
      const connections = yield* Connections;

      const store = (connection: Connection, until: number, presence: Presence): void => {
        connection.until = Math.ceil(until);
        connection.presence = presence;
        connections.save(connection);
      };

      const watch = (connection: Connection): void => {
        const step = stepOf(leaseOf(connection));
        const lapse = connection.durable ? Math.ceil(deadlineOf(connection) / step) * step : Infinity;
        chores.request(Math.ceil(Math.min(lapse, connection.capability.exp * 1000)));
      };

      const check = (connection: Connection): Failure | undefined => {
        if (connection.ended !== undefined) return connection.ended;
        const now = Date.now();
        // `seenAt` alone settles the common case without asking the host about pings.
        const lapsed =
          connection.durable && connection.seenAt + leaseOf(connection) <= now && deadlineOf(connection) <= now;
        if (!lapsed && !hasExpired(connection.capability)) return undefined;
        const silence = `the connection's lease lapsed after ${leaseOf(connection)} ms of silence; its handles and locks are gone`;
        const { failure } = lapsed ? refuse("PEER_CLOSED", silence, "LEASE_LAPSED") : expired(connection.capability);
        sql.transaction(() => connections.end(connection, failure));
        return failure;
      };

      chores.register(
        "leases",
        Effect.sync(() =>
          sql.transaction(() => {
            for (const connection of connections.all()) {
              if (check(connection) === undefined && connection.durable) watch(connection);
            }
          }),
        ),
      );

      /** A socket that is gone though nobody saw it close, a new host, or an alarm that never came. */
      const wasDown = (connection: Connection, hibernated: boolean): boolean => {
        if (connection.links.size > 0) return false;
        if (connection.presence === "socket") return true;
        if (hibernated) return false;
        const isLate = Date.now() > connection.until + stepOf(connection.leaseMs) + LATE_MS;
        return isLate || (connection.presence !== "left" && connection.presence !== bootId);
      };

      return Leases.of({
        check,
        watch,
        begin: (id, leaseMs, overSocket) => ({
          id,
          leaseMs,
          until: Math.ceil(Date.now() + leaseMs * STORED_LEASES),
          presence: overSocket ? "socket" : bootId,
        }),
        renew(connection, overSocket) {
          const now = Date.now();
          connection.seenAt = now;
          const presence = overSocket || connection.presence === "socket" ? "socket" : bootId;
          if (presence !== connection.presence || now + connection.leaseMs > connection.until) {
            store(connection, now + connection.leaseMs * STORED_LEASES, presence);
          }
        },
        socketClosed(connection) {
          if (connection.ended !== undefined) return;
          connection.seenAt = Math.min(Date.now(), heardAt(connection));
          store(connection, connection.seenAt + connection.leaseMs, "left");
          watch(connection);
        },
        shorten(connection, leaseMs) {
          connection.shortLeaseMs = leaseMs === undefined ? undefined : Math.min(leaseMs, connection.leaseMs);
          if (leaseMs === undefined) return;
          // After a wake it is only an upper bound, and may lie ahead by more than the whole short lease.
          connection.seenAt = Math.min(connection.seenAt, Date.now());
          watch(connection);
        },
        resume() {
          const hibernated = sockets.all().length > 0;
          const all = connections.all();
          if (all.length === 0) return;
          sql.transaction(() => {
            for (const connection of all) {
              if (wasDown(connection, hibernated)) {
                connection.seenAt = Date.now();
                store(connection, connection.seenAt + connection.leaseMs, "left");
              }
              watch(connection);
            }
          });
        },
      });
    }),
  );
}
