import { decodeCbor, encodeCbor, weigh } from "@berth/protocol/codec";
import type { StatusError } from "@berth/protocol/error";
import { KiB } from "@berth/protocol/limits";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { Sql, Wakeups } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { type Logged, overrun } from "./feed.ts";

/** A row, and so a message to a watcher, ends once it holds this much. */
const ROW_BYTES = 64 * KiB;

/** How much a feed has been given, ever. */
interface Extent {
  readonly changes: number;
  readonly bytes: number;
}

interface Batch {
  readonly first: number;
  readonly changes: readonly Logged[];
}

function* rowsOf(changes: readonly Logged[]): Generator<readonly Logged[]> {
  let [start, bytes] = [0, 0];
  for (const [index, change] of changes.entries()) {
    bytes += weigh(change);
    if (bytes < ROW_BYTES && index + 1 < changes.length) continue;
    yield changes.slice(start, index + 1);
    [start, bytes] = [index + 1, 0];
  }
}

/** The recent changes of each feed, by its key. A transaction adds one row to a feed, however many watch it. */
export class ChangeLog extends Context.Service<
  ChangeLog,
  {
    /** The position that the next change will have. */
    head(key: string): number;
    append(key: string, change: Logged): void;
    /** Some of the changes from `position` on; none only at the head. */
    read(key: string, position: number): Effect.Effect<readonly Logged[], StatusError>;
    drop(key: string): void;
    /** `listener` runs as part of the commit that stores the changes. */
    onStore(listener: (key: string, batch: Batch) => void): void;
    /** What this transaction has added so far. */
    unstored(key: string): Batch;
  }
>()("berth/filesystem/ChangeLog") {
  static readonly layer: Layer.Layer<ChangeLog, never, Sql | Wakeups> = Layer.effect(
    ChangeLog,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const wakeups = yield* Wakeups;
      const extents = new Map<string, Extent>();
      const pending = new Map<string, Logged[]>();
      /** The last commit's changes, so that waking a thousand watchers reads no row. */
      const latest = new Map<string, Batch>();
      const forgetLatest = (): void => latest.clear();
      const listeners: ((key: string, batch: Batch) => void)[] = [];

      const extentOf = (key: string): Extent => {
        const query = "SELECT next AS changes, bytes FROM changes WHERE feed = ? ORDER BY next DESC LIMIT 1";
        const extent = extents.get(key) ?? sql.get<Extent>(query, key) ?? { changes: 0, bytes: 0 };
        extents.set(key, extent);
        return extent;
      };
      const unstored = (key: string): Batch => ({ first: extentOf(key).changes, changes: pending.get(key) ?? [] });

      const trim = (key: string, { changes, bytes }: Extent): void => {
        const [oldest, fewest] = [changes - VOLUME_LIMITS.watchChanges, bytes - VOLUME_LIMITS.watchBytes];
        if (oldest <= 0 && fewest <= 0) return;
        const query = "SELECT next FROM changes WHERE feed = ? AND next > ? AND bytes > ? ORDER BY next LIMIT 1";
        const kept = sql.get<{ next: number }>(query, key, oldest, fewest)?.next ?? changes;
        sql.run("DELETE FROM changes WHERE feed = ? AND next < ?", key, kept);
      };

      const store = (key: string, batch: Batch): void => {
        let extent = extentOf(key);
        for (const row of rowsOf(batch.changes)) {
          const body = encodeCbor(row);
          extent = { changes: extent.changes + row.length, bytes: extent.bytes + body.length };
          sql.run("INSERT INTO changes VALUES (?, ?, ?, ?)", key, extent.changes, extent.bytes, body);
          latest.set(key, { first: extent.changes - row.length, changes: row });
        }
        extents.set(key, extent);
        sql.onRollback(() => extents.delete(key) && latest.delete(key));
        trim(key, extent);
        sql.whenSettled(forgetLatest);
        wakeups.wake(key);
        for (const listener of listeners) listener(key, batch);
      };

      const flush = (): void => {
        for (const key of pending.keys()) {
          const batch = unstored(key);
          pending.delete(key);
          if (batch.changes.length > 0) store(key, batch);
        }
      };

      const batchAt = (key: string, position: number): Batch => {
        const [fresh, last] = [unstored(key), latest.get(key)];
        if (position >= fresh.first) return fresh;
        if (last !== undefined && position >= last.first) return last;
        const query = "SELECT next, body FROM changes WHERE feed = ? AND next > ? ORDER BY next LIMIT 1";
        const row = sql.get<{ next: number; body: Uint8Array }>(query, key, position);
        if (row === undefined) return fresh;
        const changes = decodeCbor(row.body) as Logged[]; // Only `store` writes it.
        sql.spend(changes.length);
        return { first: row.next - changes.length, changes };
      };

      return ChangeLog.of({
        unstored,
        head: (key) => extentOf(key).changes + (pending.get(key)?.length ?? 0),
        append(key, change) {
          const changes = pending.get(key) ?? [];
          pending.set(key, changes);
          changes.push(change);
          sql.onRollback(() => changes.pop());
          sql.beforeCommit(flush);
        },
        read: (key, position) =>
          Effect.suspend(() => {
            const { first, changes } = batchAt(key, position);
            return position < first ? overrun() : Effect.succeed(changes.slice(position - first));
          }),
        drop(key) {
          const dropped = pending.get(key);
          if (extentOf(key).changes > 0) sql.run("DELETE FROM changes WHERE feed = ?", key);
          for (const memory of [pending, extents, latest]) memory.delete(key);
          sql.onRollback(() => {
            extents.delete(key);
            if (dropped !== undefined) pending.set(key, dropped);
          });
        },
        onStore: (listener) => void listeners.push(listener),
      });
    }),
  );
}
