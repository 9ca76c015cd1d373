import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import type { BlobInfo, StoredBlob } from "@berth/protocol/blobs/store";
import { refuse, type StatusError } from "@berth/protocol/error";
import { quote } from "@berth/protocol/status";
import { Lifecycle, Ports, Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { attempt } from "../bucket/attempt.ts";
import { type Copy, isInline, rootOfBody, sameBytes, VerifiedContent } from "../bucket/content.ts";
import { Ledger } from "./ledger.ts";
import { Reaper } from "./reaper.ts";

type Listed = Copy & BlobInfo;

/** A copy that is ready to be listed. `root` is the one that its uploader promised, if any. */
export interface Candidate {
  readonly id: string;
  readonly root: string | undefined;
  readonly size: number;
  readonly body: Uint8Array;
}

/** The blobs of a store. Change it inside a transaction. */
export class Catalog extends Context.Service<
  Catalog,
  {
    find(root: string): Listed | undefined;
    get(root: string): Effect.Effect<Listed, StatusError>;
    page(after: string, limit: number): BlobInfo[];
    /** Works for as long as a handle holds the copy, listed or not. */
    contentOf(copy: Copy): VerifiedContent;
    /** One piece, small enough for a frame. Unlike the rest, it is not synchronous. */
    read(copy: Copy, offset: number, count: number): Effect.Effect<{ data: Uint8Array }, StatusError>;
    /** Checks the root and lists the copy. It replaces one that is there, which is how damage is repaired. */
    install(candidate: Candidate): Effect.Effect<StoredBlob, StatusError>;
    remove(root: string): Effect.Effect<void, StatusError>;
    retain(root: string, holder: string): void;
    release(root: string, holder: string): void;
    /** Fails if `root`, or with none any blob, is retained. */
    requireUnretained(root?: string): Effect.Effect<void, StatusError>;
  }
>()("berth/blob/Catalog") {
  static readonly layer: Layer.Layer<Catalog, never, Ports | Sql | Lifecycle | Ledger | Reaper> = Layer.effect(
    Catalog,
    Effect.gen(function* () {
      const { bucket } = yield* Ports;
      const sql = yield* Sql;
      const ledger = yield* Ledger;
      const reaper = yield* Reaper;

      (yield* Lifecycle).onDestroy(() => {
        sql.run("INSERT OR IGNORE INTO garbage SELECT id, 1 FROM blobs WHERE size > ?", BLOBS_LIMITS.inlineBytes);
        for (const table of ["blobs", "bodies", "holders"]) sql.run(`DELETE FROM ${table}`);
        reaper.wake();
      });

      const find = (root: string): Listed | undefined =>
        sql.get("SELECT root, size, created AS createdMs, id FROM blobs WHERE root = ?", root);
      const bodyOf = (id: string): Uint8Array =>
        sql.get<{ body: Uint8Array }>("SELECT body FROM bodies WHERE id = ?", id)?.body ?? new Uint8Array(0);

      const contentOf = (copy: Copy): VerifiedContent => new VerifiedContent(bucket, copy, bodyOf(copy.id));

      const get = (root: string): Effect.Effect<Listed, StatusError> =>
        Effect.suspend(() => {
          const blob = find(root);
          return blob === undefined ? refuse("NOT_FOUND", `the store has no blob ${root}`) : Effect.succeed(blob);
        });

      const requireUnretained = (root?: string): Effect.Effect<void, StatusError> =>
        Effect.suspend(() => {
          const query = "SELECT root, holder FROM holders WHERE root >= ? LIMIT 1";
          const first = sql.get<{ root: string; holder: string }>(query, root ?? "");
          if (first === undefined || (root ?? first.root) !== first.root) return Effect.void;
          const advice = root === undefined ? "remove the links first, or use `force`" : "remove the link first";
          return refuse("UNAVAILABLE", `blob ${first.root} is linked by ${quote(first.holder)}; ${advice}`);
        });

      return Catalog.of({
        find,
        get,
        requireUnretained,
        page: (after, limit) =>
          sql.all(
            "SELECT root, size, created AS createdMs FROM blobs WHERE root > ? ORDER BY root LIMIT ?",
            after,
            limit,
          ),
        contentOf,
        read: (copy, offset, count) =>
          count > BLOBS_LIMITS.vmoTransferBytes
            ? refuse("OUT_OF_RANGE", `one Read gives at most ${BLOBS_LIMITS.vmoTransferBytes} bytes`)
            : attempt(async () => ({ data: await contentOf(copy).readAll(offset, count) })),
        install: Effect.fnUntraced(function* ({ id, root: promised, size, body }) {
          const root = rootOfBody(size, body);
          if ((promised ?? root) !== root) {
            return yield* refuse(
              "IO_DATA_INTEGRITY",
              `the content's root is ${root}, not ${promised}; nothing was stored`,
            );
          }
          const old = find(root);
          if (old !== undefined && isInline(size) && sameBytes(bodyOf(old.id), body)) return { root, size };
          if (old !== undefined) reaper.discard(old.id, !isInline(old.size));
          else {
            if (ledger.usage().blobs >= BLOBS_LIMITS.storeBlobs) {
              return yield* refuse("NO_SPACE", `a store holds at most ${BLOBS_LIMITS.storeBlobs} blobs`);
            }
            yield* ledger.requireRoom(size);
            ledger.add({ blobs: 1, usedBytes: size });
          }
          sql.run("INSERT INTO bodies VALUES (?, ?)", id, body);
          sql.run("INSERT OR REPLACE INTO blobs VALUES (?, ?, ?, ?)", root, size, old?.createdMs ?? Date.now(), id);
          return { root, size };
        }),
        remove: Effect.fnUntraced(function* (root) {
          const { id, size } = yield* get(root);
          yield* requireUnretained(root);
          sql.run("DELETE FROM blobs WHERE root = ?", root);
          ledger.add({ blobs: -1, usedBytes: -size });
          reaper.discard(id, !isInline(size));
        }),
        retain: (root, holder) => sql.run("INSERT OR IGNORE INTO holders VALUES (?, ?)", root, holder),
        release: (root, holder) => sql.run("DELETE FROM holders WHERE root = ? AND holder = ?", root, holder),
      });
    }),
  );
}
