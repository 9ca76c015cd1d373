import { Chores, Ports, Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { Router } from "./router.ts";
import { type Fidelity, snapshotOf, writeSnapshot } from "./snapshot.ts";

const TICK_MS = 250;
/** The least time between two checkpoints that are not written at once. */
const INTERVAL_MS = 1000;
/** After this much quiet the exact checkpoint is written. Objects hibernate after ten seconds. */
const QUIET_MS = 3000;
/** Checkpoints in a row that are written before the receiver hears of the stream. One is earned back each `REFILL_MS`. */
const WRITES_AHEAD = 4;
const REFILL_MS = 500;

/**
 * Stores the router often enough that neither hibernation nor a restart leaves a stream open, and seldom enough that
 * no event costs a row. A spell of input begins by marking the stored snapshot inexact, and runs a timer, which keeps
 * the object awake and contests on time. When all is quiet the timer stores an exact snapshot and stops.
 */
export class Checkpoints extends Context.Service<
  Checkpoints,
  {
    /** The router has changed. `opened` and `closed` say that a receiver was handed a stream's start or end. */
    changed(streams?: { readonly opened?: boolean; readonly closed?: boolean }): void;
  }
>()("berth/pointer/Checkpoints") {
  static readonly layer: Layer.Layer<Checkpoints, never, Ports | Sql | Chores | Router> = Layer.effect(
    Checkpoints,
    Effect.gen(function* () {
      const { bootId } = yield* Ports;
      const sql = yield* Sql;
      const chores = yield* Chores;
      const router = yield* Router;
      let isActive = false;
      let isBehind = false;
      let isDue = false;
      let writesAhead = 0;
      let changedAt = 0;
      let writtenAt = 0;
      let refilledAt = 0;

      const write = (fidelity: Fidelity): void => {
        writeSnapshot(sql, snapshotOf(router, fidelity, bootId));
        writtenAt = Date.now();
        isBehind = isDue = false;
      };
      const writeOpenStreams = (): void => write(writesAhead < WRITES_AHEAD ? "complete" : "partial");

      const writeIfDue = (): void => (isDue ? writeOpenStreams() : undefined);

      /** True while the spell lasts. */
      const tick = (): boolean => {
        const now = Date.now();
        if (now - refilledAt >= REFILL_MS) [writesAhead, refilledAt] = [Math.max(0, writesAhead - 1), now];
        if (sql.lightTransaction(() => router.touch.expire(now))) changedAt = now;
        if (now - changedAt >= QUIET_MS) {
          write("exact");
          return false;
        }
        if ((isBehind || isDue) && now - writtenAt >= INTERVAL_MS) writeOpenStreams();
        return true;
      };

      const spell = Effect.gen(function* () {
        do yield* Effect.sleep(TICK_MS);
        while (tick());
      }).pipe(
        Effect.ensuring(
          Effect.sync(() => {
            isActive = false;
          }),
        ),
      );

      return Checkpoints.of({
        changed({ opened = false, closed = false } = {}) {
          changedAt = Date.now();
          isBehind ||= opened || closed;
          const begins = !isActive;
          if (begins) {
            isActive = true;
            writesAhead = 0;
            chores.fork("input", spell);
          }
          const isAhead = opened && writesAhead < WRITES_AHEAD;
          if (isAhead) writesAhead++;
          if (!begins && !isAhead) return;
          isDue = true;
          // Not in the frame's transaction, whose replies would then be stored too; but before any answer leaves.
          sql.afterCommit(writeIfDue);
        },
      });
    }),
  );
}
