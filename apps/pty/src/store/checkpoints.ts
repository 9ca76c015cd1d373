import { KiB, MiB } from "@berth/protocol/limits";
import { concat } from "@berth/protocol/text";
import { Chores, Sql, Wakeups } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { WAKE } from "../terminal/wake.ts";
import { Traffic } from "./traffic.ts";

const INTERVAL_MS = 1000;
/** A generation ends at either bound, so a wake reads few rows and bytes. */
const SLOTS = 256;
const GENERATION_BYTES = 3 * MiB;
const ROW_BYTES = 1.5 * MiB;
/** Rows of older generations wait to be overwritten, unless they are larger than this. */
const STALE_BYTES = 16 * KiB;

interface Ring {
  readonly traffic: Traffic;
  generation: number;
  slot: number;
  bytes: number;
  isDirty: boolean;
}

/** Keeps the traffic in memory, and stores all of it together, in one row as a rule. */
export class Checkpoints extends Context.Service<
  Checkpoints,
  {
    /** Read from storage at first use, so a wake for a lease costs nothing. */
    traffic(): Traffic;
    /** The traffic has changed, and must be stored with this transaction. */
    now(): void;
    /** The traffic has changed in a way that its senders can repeat. */
    soon(): void;
    /** The same for a change that no reader sees. It writes nothing now, so a failing call may make it. */
    later(): void;
    /** Stores with this transaction whatever is waiting to be. */
    catchUp(): void;
    erase(): void;
  }
>()("berth/pty/Checkpoints") {
  static readonly layer: Layer.Layer<Checkpoints, never, Sql | Chores | Wakeups> = Layer.effect(
    Checkpoints,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const chores = yield* Chores;
      const wakeups = yield* Wakeups;
      let loaded: Ring | undefined;
      let isDue = false;

      const load = (): Ring => {
        const rows = sql.all<{ generation: number; more: number; body: Uint8Array }>(
          "SELECT * FROM checkpoints WHERE generation = (SELECT generation FROM checkpoints WHERE slot = 0) ORDER BY slot",
        );
        const parts: Uint8Array[] = [];
        const bodies = rows.flatMap(({ more, body }) => (parts.push(body) && more ? [] : [concat(parts.splice(0))]));
        const bytes = bodies.reduce((sum, body) => sum + body.length, 0);
        const place = { generation: rows[0]?.generation ?? 0, slot: rows.length, bytes };
        return { traffic: new Traffic(bodies), ...place, isDirty: false };
      };
      const ring = (): Ring => {
        loaded ??= load();
        return loaded;
      };

      /** To senders and readers a rollback is a restart, which they know how to mend. */
      const forget = (): void => {
        loaded = undefined;
        schedule();
      };

      const write = (): void => {
        const current = loaded;
        if (!current?.isDirty) return;
        sql.onRollback(forget);
        const whole = current.slot === 0 || current.slot >= SLOTS || current.bytes >= GENERATION_BYTES;
        if (whole) Object.assign(current, { generation: current.generation + 1, slot: 0, bytes: 0 });
        const body = current.traffic.checkpoint(whole);
        for (let at = 0; at < body.length; at += ROW_BYTES) {
          const values = [
            current.slot++,
            current.generation,
            Number(at + ROW_BYTES < body.length),
            body.subarray(at, at + ROW_BYTES),
          ];
          sql.run("INSERT OR REPLACE INTO checkpoints VALUES (?, ?, ?, ?)", ...values);
        }
        if (whole) sql.run("DELETE FROM checkpoints WHERE slot >= ? AND length(body) > ?", current.slot, STALE_BYTES);
        Object.assign(current, { bytes: current.bytes + body.length, isDirty: false });
        wakeups.wake(WAKE.senders);
      };

      const now = (): void => {
        ring().isDirty = true;
        sql.onRollback(forget);
        sql.touch();
        sql.beforeCommit(write);
      };
      const catchUp = (): void => {
        if (loaded?.isDirty) now();
      };
      // The timer also keeps the object from hibernating while it holds anything unstored.
      const tick = Effect.map(Effect.sleep(INTERVAL_MS), () => {
        isDue = false;
        catchUp();
        wakeups.wake(WAKE.senders);
      });
      const schedule = (): void => {
        if (!isDue) chores.fork("checkpoint", tick);
        isDue = true;
      };
      const later = (): void => {
        ring().isDirty = true;
        schedule();
      };

      return Checkpoints.of({
        traffic: () => ring().traffic,
        now,
        catchUp,
        later,
        soon: () => (ring().traffic.mayRunAhead ? later() : now()),
        erase() {
          loaded = undefined;
          sql.run("DELETE FROM checkpoints");
        },
      });
    }),
  );
}
