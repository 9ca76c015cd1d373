import { decodeCbor, encodeCbor } from "@berth/protocol/codec";
import type { HandleEvent } from "@berth/protocol/frame";
import { LIMITS } from "@berth/protocol/limits";
import { Context, Effect, Layer } from "effect";
import type { Link } from "../frame/link.ts";
import { Sql } from "../storage/sql.ts";
import type { Connection } from "./connection.ts";

/** At 8 KiB an event, a row of them stays below the size of a row. */
const EVENTS_PER_ROW = 128;

interface Backlog {
  last: number;
  acked: number;
  /** How far a POST has carried the events of a client that does not acknowledge them. */
  polled: number;
  /** Emitted in this transaction. */
  fresh: HandleEvent[];
}

/** Numbered events: each is stored until the client acknowledges it, and sent again on a new socket. */
export class Events extends Context.Service<
  Events,
  {
    /** False, with nothing sent, if the client's backlog is full. An event has at most 8 KiB. */
    emit(connection: Connection, event: HandleEvent): boolean;
    /** Sends even to a full backlog. For epitaphs, of which a handle has one. */
    force(connection: Connection, event: HandleEvent): void;
    acknowledge(connection: Connection, n: number): void;
    /** Gives a link that has just joined the connection what it has missed. */
    catchUp(connection: Connection, link: Link, exact: boolean): void;
    discard(connection: Connection): void;
  }
>()("berth/Events") {
  static readonly layer: Layer.Layer<Events, never, Sql> = Layer.effect(
    Events,
    Effect.map(Sql, (sql) => {
      const backlogs = new WeakMap<Connection, Backlog>();
      const unflushed = new Set<Connection>();

      const backlogOf = (connection: Connection): Backlog => {
        let backlog = backlogs.get(connection);
        if (backlog === undefined) {
          const query = "SELECT min(first) AS first, max(last) AS last FROM berth_events WHERE connection = ?";
          const span = connection.durable ? sql.get<Record<string, number | null>>(query, connection.id) : undefined;
          backlog = { last: span?.last ?? 0, acked: (span?.first ?? 1) - 1, polled: 0, fresh: [] };
          backlogs.set(connection, backlog);
        }
        return backlog;
      };

      const send = (backlog: Backlog, link: Link, events: readonly HandleEvent[]): void => {
        link.push(events);
        if (!link.ordered) backlog.polled = backlog.last;
      };

      const store = (connection: Connection, { acked, last }: Backlog, fresh: readonly HandleEvent[]): void => {
        // Freed rows go only now, so that an `ack` alone writes nothing and the last number is always stored.
        sql.run("DELETE FROM berth_events WHERE connection = ? AND last <= ?", connection.id, acked);
        for (let at = 0; at < fresh.length; at += EVENTS_PER_ROW) {
          const row = fresh.slice(at, at + EVENTS_PER_ROW);
          const first = last - fresh.length + at + 1;
          const values = [connection.id, first + row.length - 1, first, encodeCbor(row)];
          sql.run("INSERT INTO berth_events VALUES (?, ?, ?, ?)", ...values);
        }
      };

      const flush = (): void => {
        for (const connection of unflushed) {
          const backlog = backlogOf(connection);
          const fresh = backlog.fresh.splice(0);
          if (fresh.length === 0) continue;
          if (connection.durable && connection.ended === undefined) store(connection, backlog, fresh);
          else backlog.acked = backlog.last;
          sql.afterCommit(() => {
            for (const link of connection.links) send(backlog, link, fresh);
          });
        }
        unflushed.clear();
      };

      const force = (connection: Connection, event: HandleEvent): void => {
        const backlog = backlogOf(connection);
        backlog.fresh.push({ ...event, n: ++backlog.last });
        sql.onRollback(() => {
          backlog.last--;
          backlog.fresh.pop();
        });
        unflushed.add(connection);
        if (connection.durable) sql.touch();
        sql.beforeCommit(flush);
      };

      return Events.of({
        force,
        emit(connection, event) {
          const { last, acked } = backlogOf(connection);
          if (last - acked >= LIMITS.storedEvents) return false;
          force(connection, event);
          return true;
        },
        acknowledge(connection, n) {
          const backlog = backlogOf(connection);
          backlog.acked = Math.max(backlog.acked, Math.min(n, backlog.last));
        },
        catchUp(connection, link, exact) {
          const backlog = backlogOf(connection);
          const after = exact ? backlog.acked : Math.max(backlog.acked, backlog.polled);
          if (after >= backlog.last) return;
          const query = "SELECT body FROM berth_events WHERE connection = ? AND last > ? ORDER BY last";
          const rows = sql.all<{ body: Uint8Array }>(query, connection.id, after);
          const stored = rows.flatMap(({ body }) => decodeCbor(body) as HandleEvent[]);
          send(backlog, link, stored.slice(after - backlog.last));
        },
        discard: (connection) => sql.run("DELETE FROM berth_events WHERE connection = ?", connection.id),
      });
    }),
  );
}
