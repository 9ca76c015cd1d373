import { Context, Effect, Layer } from "effect";
import { Ports } from "../ports.ts";
import { Sql } from "../storage/sql.ts";

const RETRY_MS = 5000;
/** The furthest ahead that an alarm is set, whatever `exp` a token has. */
const HORIZON_MS = 365 * 86_400_000;

/** Work outside any request. The object has no standing timer: all that is due later shares its one alarm. */
export class Chores extends Context.Service<
  Chores,
  {
    /** `chore` runs at every alarm, whoever asked for it. It does what is due, and requests its next turn. */
    register(name: string, chore: Effect.Effect<void, unknown>): void;
    /** Makes sure of an alarm at or before `at`. Moving the alarm costs a row. */
    request(at: number): void;
    /** Starts `work` now and keeps the object awake for it. A restart loses it, so back it with a chore. */
    fork(name: string, work: Effect.Effect<unknown, unknown>): void;
    readonly runAll: Effect.Effect<void>;
  }
>()("berth/Chores") {
  static readonly layer: Layer.Layer<Chores, never, Ports | Sql> = Layer.effect(
    Chores,
    Effect.gen(function* () {
      const { alarm, waitUntil } = yield* Ports;
      const sql = yield* Sql;
      const runPromise = Effect.runPromiseWith(yield* Effect.context<never>());
      const chores: Effect.Effect<void>[] = [];
      let wanted = Infinity;

      const isCovered = (at: number): boolean => (alarm.get() ?? Infinity) <= at;
      const flush = (): void => {
        if (!isCovered(wanted)) alarm.set(Math.min(Math.max(wanted, Date.now()), Date.now() + HORIZON_MS));
        wanted = Infinity;
      };
      const request = (at: number): void => {
        if (isCovered(Math.max(at, Date.now()))) return;
        wanted = Math.min(wanted, at);
        sql.beforeCommit(flush);
      };

      return Chores.of({
        request,
        register(name, chore) {
          const retry = Effect.sync(() => request(Date.now() + RETRY_MS));
          chores.push(
            Effect.catchCause(chore, (cause) => Effect.andThen(Effect.logError(`${name} failed`, cause), retry)),
          );
        },
        fork(name, work) {
          const logged = Effect.catchCause(work, (cause) => Effect.logError(`${name} failed`, cause));
          waitUntil(runPromise(Effect.asVoid(logged)));
        },
        runAll: Effect.suspend(() => Effect.all(chores, { concurrency: "unbounded", discard: true })),
      });
    }),
  );
}
