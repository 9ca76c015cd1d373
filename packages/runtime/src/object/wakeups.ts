import { Context, Effect, Layer } from "effect";
import { Sql } from "../storage/sql.ts";

/** How a change reaches the calls and streams that wait for it. A key is any string that both sides agree on. */
export class Wakeups extends Context.Service<
  Wakeups,
  {
    /** Once this transaction commits, runs again whatever waits on `key`, in arrival order. */
    wake(key: string): void;
    /** Calls `listener` at every wake of `key`, until the returned function is called. */
    listen(key: string, listener: () => void): () => void;
  }
>()("berth/Wakeups") {
  static readonly layer: Layer.Layer<Wakeups, never, Sql> = Layer.effect(
    Wakeups,
    Effect.map(Sql, (sql) => {
      const listeners = new Map<string, Set<() => void>>();
      const woken = new Set<string>();

      const notify = (key: string): void => {
        woken.delete(key);
        for (const listener of [...(listeners.get(key) ?? [])]) if (listeners.get(key)?.has(listener)) listener();
      };

      return Wakeups.of({
        wake: (key) =>
          sql.afterCommit(() => {
            if (woken.has(key) || !listeners.has(key)) return;
            woken.add(key);
            // To the back of the queue: many wakes of one key merge, and the waker's own replies go first.
            sql.afterCommit(() => notify(key));
          }),
        listen(key, listener) {
          const waiting = listeners.get(key) ?? new Set();
          listeners.set(key, waiting.add(listener));
          return () => {
            if (waiting.delete(listener) && waiting.size === 0) listeners.delete(key);
          };
        },
      });
    }),
  );
}
