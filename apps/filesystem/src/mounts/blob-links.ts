import { ReleaseBlob, RetainBlob } from "@berth/protocol/blobs/peer";
import { refuse, type StatusError } from "@berth/protocol/error";
import { formatResource } from "@berth/protocol/resource";
import { Chores, callPeer, Lifecycle, Outbox, Ports, Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { resourceOf } from "../store/attachments.ts";
import { type BlobLink, blobOf } from "../store/inode.ts";
import { Reaper } from "../store/reaper.ts";

/** A reference that no file has taken up by then belongs to a call that crashed. */
const CLAIM_MS = 120_000;
const RELEASES_PER_TURN = 256;

/**
 * The references that keep linked blobs in their stores. A reference is written down here before the store hears of
 * it, so that whatever fails, the store is told to let go in the end.
 */
export class BlobLinks extends Context.Service<
  BlobLinks,
  {
    /** Has the store keep the blob. Call it outside any transaction, and then `keep` or `release` the link. */
    retain(res: string, root: string, token?: string): Effect.Effect<{ link: BlobLink; size: number }, StatusError>;
    /** A file has the link now, and releases it when it is freed. */
    keep(link: BlobLink): Effect.Effect<void, StatusError>;
    release(link: BlobLink): void;
  }
>()("berth/filesystem/BlobLinks") {
  static readonly layer: Layer.Layer<BlobLinks, never, Ports | Sql | Chores | Outbox | Lifecycle | Reaper> =
    Layer.effect(
      BlobLinks,
      Effect.gen(function* () {
        const ports = yield* Ports;
        const sql = yield* Sql;
        const chores = yield* Chores;
        const outbox = yield* Outbox;
        const lifecycle = yield* Lifecycle;

        const holderOf = ({ id }: BlobLink): string => `${formatResource(ports.address)}#${id}`;
        const release = (link: BlobLink): void => {
          sql.run("DELETE FROM blob_links WHERE id = ?", link.id);
          sql.run("DELETE FROM blob_claims WHERE id = ?", link.id);
          outbox.send(resourceOf(link.res), ReleaseBlob, { root: link.root, holder: holderOf(link) });
        };

        const releaseDue = (): void => {
          const destroyed = "SELECT * FROM blob_links WHERE id < ? LIMIT ?";
          const due = [
            ...sql.all<BlobLink>(destroyed, lifecycle.firstId(), RELEASES_PER_TURN),
            ...sql.all<BlobLink>("SELECT * FROM blob_claims WHERE until <= ?", Date.now()),
          ];
          due.forEach(release);
          const next = sql.get<{ at: number | null }>("SELECT min(until) AS at FROM blob_claims")?.at;
          if (due.length >= RELEASES_PER_TURN) chores.request(Date.now());
          else if (next) chores.request(next);
        };
        chores.register("blob links", sql.transact(Effect.sync(releaseDue)));
        lifecycle.onDestroy(releaseDue);
        (yield* Reaper).onFree((node) => {
          const link = blobOf(node);
          if (link !== undefined) release(link);
        });

        return BlobLinks.of({
          release,
          retain: Effect.fnUntraced(function* (res, root, token) {
            const link = sql.transaction((): BlobLink => {
              const [id, until] = [lifecycle.nextId(), Date.now() + CLAIM_MS];
              sql.run("INSERT INTO blob_claims VALUES (?, ?, ?, ?)", id, res, root, until);
              chores.request(until);
              return { id, res, root };
            });
            const retaining = callPeer(ports, resourceOf(res), RetainBlob, { root, holder: holderOf(link), token });
            const undo = Effect.sync(() => sql.transaction(() => release(link)));
            return { link, ...(yield* Effect.onError(retaining, () => undo)) };
          }),
          keep: ({ id, res, root }) =>
            Effect.suspend(() => {
              if (sql.get("DELETE FROM blob_claims WHERE id = ? RETURNING 1", id) === undefined)
                return refuse("TIMED_OUT", "the store took too long to answer; try again");
              sql.run("INSERT INTO blob_links VALUES (?, ?, ?)", id, res, root);
              return Effect.void;
            }),
        });
      }),
    );
}
