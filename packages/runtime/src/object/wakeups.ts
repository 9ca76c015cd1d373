import { Context, Effect, Layer } from "effect";
import { Sql } from "../storage/sql.ts";

interface Key {
  readonly listeners: Set<() => void>;
  /** A notice to them is queued. */
  isWoken: boolean;
}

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
      const keys = new Map<string, Key>();

      const notify = (name: string, key: Key): void => {
        key.isWoken = false;
        for (const listener of [...key.listeners]) if (key.listeners.has(listener)) listener();
        release(name, key);
      };
      const release = (name: string, key: Key): void => {
        if (key.listeners.size === 0 && !key.isWoken && keys.get(name) === key) keys.delete(name);
      };

      return Wakeups.of({
        wake: (name) =>
          sql.afterCommit(() => {
            const key = keys.get(name);
            if (key === undefined || key.isWoken) return;
            key.isWoken = true;
            // To the back of the queue: many wakes of one key merge, and the waker's own replies go first.
            sql.afterCommit(() => notify(name, key));
          }),
        listen(name, listener) {
          const key = keys.get(name) ?? { listeners: new Set(), isWoken: false };
          keys.set(name, key);
          key.listeners.add(listener);
          return () => {
            key.listeners.delete(listener);
            release(name, key);
          };
        },
      });
    }),
  );
}
