import type { StatusError } from "@berth/protocol/error";
import { Chores, callPeer, Handles, Ports, Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { attempt } from "../bucket/attempt.ts";
import { inBucket, prefixOf } from "../bucket/segments.ts";
import { StopUpload, uploadAddress } from "../calls.ts";

const BATCH = 64;
const AT_ONCE = 4;
const RETRY_MS = 30_000;

/** What a reader's handle holds, to keep a copy's bytes while it is open. */
export const readingOf = (id: string): string => `reading ${id}`;

/**
 * Removes the bytes of what is no longer listed. A copy or upload is unlisted in the transaction that discards it,
 * and its id is never used again, so a removal can never take bytes from a listed blob.
 */
export class Reaper extends Context.Service<
  Reaper,
  {
    /** `remote` if it may have an upload object and segments. */
    discard(id: string, remote: boolean): void;
    /** For rows that the caller has added to `garbage` by itself. */
    wake(): void;
  }
>()("berth/blob/Reaper") {
  static readonly layer: Layer.Layer<Reaper, never, Ports | Sql | Chores | Handles> = Layer.effect(
    Reaper,
    Effect.gen(function* () {
      const ports = yield* Ports;
      const sql = yield* Sql;
      const chores = yield* Chores;
      const handles = yield* Handles;
      const { bucket } = ports;
      const isRead = (id: string): boolean => handles.holding(readingOf(id)).size > 0;
      const wake = (): void => chores.request(Date.now());
      let cursor = "";
      let [isSweeping, mustRestart] = [false, false];

      const emptyBucket = async (id: string): Promise<void> => {
        for (;;) {
          const keys = await inBucket(() => bucket.list(prefixOf(id)));
          if (keys.length === 0) return;
          await inBucket(() => bucket.delete(keys));
        }
      };

      const remove = Effect.fnUntraced(function* (id: string, remote: number): Effect.fn.Return<void, StatusError> {
        if (isRead(id)) return;
        if (remote) {
          yield* callPeer(ports, uploadAddress(id), StopUpload, {});
          yield* attempt(() => emptyBucket(id));
        }
        sql.transaction(() => {
          sql.run("DELETE FROM bodies WHERE id = ?", id);
          sql.run("DELETE FROM garbage WHERE id = ?", id);
        });
      });

      /** One batch an alarm, so that no invocation passes the platform's count of subrequests. */
      const sweep = Effect.gen(function* () {
        const query = "SELECT id, remote FROM garbage WHERE id > ? ORDER BY id LIMIT ?";
        const rows = sql.all<{ id: string; remote: number }>(query, cursor, BATCH);
        const options = { concurrency: AT_ONCE, discard: true } as const;
        yield* Effect.forEach(rows, ({ id, remote }) => Effect.ignore(remove(id, remote)), options);
        cursor = rows[BATCH - 1]?.id ?? "";
        if (cursor !== "" || mustRestart) wake();
        if (cursor === "") mustRestart = false;
      });

      // Forked, so that a slow bucket cannot hold up the next alarm. The request covers failures, crashes and readers.
      chores.register(
        "garbage",
        Effect.sync(() => {
          if (sql.get("SELECT 1 FROM garbage LIMIT 1") === undefined) return;
          chores.request(Date.now() + RETRY_MS);
          mustRestart ||= isSweeping;
          if (isSweeping) return;
          isSweeping = true;
          const done = Effect.sync(() => {
            isSweeping = false;
          });
          chores.fork("garbage", Effect.ensuring(sweep, done));
        }),
      );

      handles.onClose(({ holds }) => {
        const id = holds.find((name) => name.startsWith(readingOf("")))?.slice(readingOf("").length);
        if (id !== undefined && !isRead(id) && sql.get("SELECT 1 FROM garbage WHERE id = ?", id)) wake();
      });

      return Reaper.of({
        wake,
        discard(id, remote) {
          if (!remote && !isRead(id)) return sql.run("DELETE FROM bodies WHERE id = ?", id);
          sql.run("INSERT OR IGNORE INTO garbage VALUES (?, ?)", id, Number(remote));
          wake();
        },
      });
    }),
  );
}
