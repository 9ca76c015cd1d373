import { randomId } from "@berth/protocol/text";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { Chores, type Handle, Handles, Lifecycle, Sql, Wakeups } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { ChangeLog } from "./change-log.ts";
import { ANY_WATCHER, type Feed, keyOf, type Scope, scopeHold } from "./feed.ts";

/** A feed that is kept with no handle on it, for an event stream that may come back. */
interface Lingering extends Feed {
  /** Tells this run of the feed from earlier ones, whose positions meant other changes. */
  readonly epoch: string;
  readonly until: number;
}

const isWatcher = (handle: Handle): handle is Handle<Feed> => handle.holds.includes(ANY_WATCHER);

/** Woken when the watcher closes. */
export const overKey = (watcher: Handle): string => `watch over ${watcher.id}`;

/** Which feeds are wanted. One that is not has no rows, and costs a change nothing. */
export class Audience extends Context.Service<
  Audience,
  {
    wants(feed: Feed): boolean;
    /** Without a `scope`, whether any feed at all may be wanted. */
    mayWant(scope?: Scope): boolean;
    directories(): Set<number>;
    /** Keeps the feed for the time in which an event stream may resume. Gives its epoch. */
    linger(feed: Feed): string;
  }
>()("berth/filesystem/Audience") {
  static readonly layer: Layer.Layer<Audience, never, Sql | Chores | Handles | Lifecycle | Wakeups | ChangeLog> =
    Layer.effect(
      Audience,
      Effect.gen(function* () {
        const sql = yield* Sql;
        const chores = yield* Chores;
        const handles = yield* Handles;
        const wakeups = yield* Wakeups;
        const log = yield* ChangeLog;
        const lingering = new Map(sql.all<Lingering>("SELECT * FROM lingering").map((row) => [keyOf(row), row]));

        const isWanted = (key: string): boolean => handles.holding(key).size > 0 || lingering.has(key);

        const set = (feed: Feed, row: Lingering | undefined): void => {
          const key = keyOf(feed);
          const put = (value: Lingering | undefined): unknown =>
            value ? lingering.set(key, value) : lingering.delete(key);
          const before = lingering.get(key);
          sql.onRollback(() => put(before));
          put(row);
          if (row)
            sql.run(
              "INSERT OR REPLACE INTO lingering VALUES (?, ?, ?, ?)",
              feed.scope,
              feed.directory,
              row.epoch,
              row.until,
            );
          else sql.run("DELETE FROM lingering WHERE scope = ? AND directory = ?", feed.scope, feed.directory);
          if (!isWanted(key)) log.drop(key);
        };

        const expire = (now: number): void => {
          for (const row of [...lingering.values()]) {
            if (row.until <= now) set(row, undefined);
            else chores.request(row.until);
          }
        };
        chores.register("event streams", sql.transact(Effect.sync(() => expire(Date.now()))));
        (yield* Lifecycle).onDestroy(() => expire(Infinity));

        // The feed goes at the commit, because other listeners may still read it.
        handles.onClose((handle) => {
          if (!isWatcher(handle)) return;
          const key = keyOf(handle.state);
          wakeups.wake(overKey(handle));
          sql.beforeCommit(() => isWanted(key) || log.drop(key));
        });

        return Audience.of({
          wants: (feed) => isWanted(keyOf(feed)),
          mayWant: (scope) => lingering.size > 0 || handles.holding(scope ? scopeHold(scope) : ANY_WATCHER).size > 0,
          directories() {
            const watched = [...handles.holding(ANY_WATCHER)].filter(isWatcher).map(({ state }) => state);
            return new Set([...watched, ...lingering.values()].map(({ directory }) => directory));
          },
          linger(feed) {
            const { epoch = randomId(), until = 0 } = lingering.get(keyOf(feed)) ?? {};
            if (until > Date.now() + VOLUME_LIMITS.watchResumeMs) return epoch;
            const later = Date.now() + 2 * VOLUME_LIMITS.watchResumeMs;
            set(feed, { scope: feed.scope, directory: feed.directory, epoch, until: later });
            chores.request(later);
            return epoch;
          },
        });
      }),
    );
}
