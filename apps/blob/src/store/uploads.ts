import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import type { StoredBlob } from "@berth/protocol/blobs/store";
import { refuse, type StatusError } from "@berth/protocol/error";
import { randomId } from "@berth/protocol/text";
import { Chores, Handles, Lifecycle, Outbox, Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { isInline } from "../bucket/content.ts";
import { StopUpload, type UploadKind, uploadAddress } from "../calls.ts";
import { Catalog } from "./catalog.ts";
import { writerOf } from "./kinds.ts";
import { Ledger } from "./ledger.ts";
import { Reaper } from "./reaper.ts";

const EXPIRY_BATCH = 256;
/** An upload of one request cannot resume, so once its request has gone quiet it need not be kept. */
const BODY_EXPIRY_MS = 3 * BLOBS_LIMITS.uploadStallMs;

export interface Upload {
  readonly id: string;
  readonly kind: UploadKind;
  /** The `sub` of the token that began it, whose holders may resume it by its root. Null if nobody may. */
  readonly owner: string | null;
  readonly root: string | null;
  readonly size: number | null;
  readonly metadata: string | null;
  readonly reserved: number;
  /** The bytes that BytesReady has taken. Other kinds keep their offset in their own object. */
  readonly ready: number;
  readonly expires: number;
  readonly finished: 0 | 1;
}

/** What an uploader says of its content. `reach` is how far one of unknown size is about to get. */
export interface Declaration {
  readonly root?: string;
  readonly size?: number;
  readonly reach?: number;
}

export interface Beginning extends Declaration {
  readonly kind: UploadKind;
  readonly owner: string | null;
  readonly metadata?: string;
}

const GONE = refuse("NOT_FOUND", "there is no such upload: it was never begun, was removed, or has expired");

type Needs = Sql | Chores | Handles | Lifecycle | Outbox | Ledger | Reaper | Catalog;

/** The uploads of a store, and their part of its quota. Change it inside a transaction. */
export class Uploads extends Context.Service<
  Uploads,
  {
    find(id: string): Upload | undefined;
    get(id: string): Effect.Effect<Upload, StatusError>;
    /** An unfinished upload that this one would repeat. */
    predecessor(beginning: Beginning): Upload | undefined;
    begin(beginning: Beginning): Effect.Effect<Upload, StatusError>;
    /** Takes note of what is declared and of `ready`, reserves room, and puts off the expiry. */
    use(upload: Upload, news: Declaration & { readonly ready?: number }): Effect.Effect<Upload, StatusError>;
    finish(upload: Upload, size: number, body: Uint8Array): Effect.Effect<StoredBlob, StatusError>;
    abort(upload: Upload): void;
  }
>()("berth/blob/Uploads") {
  static readonly layer: Layer.Layer<Uploads, never, Needs> = Layer.effect(
    Uploads,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const chores = yield* Chores;
      const handles = yield* Handles;
      const outbox = yield* Outbox;
      const ledger = yield* Ledger;
      const reaper = yield* Reaper;
      const catalog = yield* Catalog;

      const find = (id: string): Upload | undefined => sql.get("SELECT * FROM uploads WHERE id = ?", id);
      const hasObject = ({ kind, size }: Upload): boolean => kind !== "ring" || !isInline(size ?? 0);
      const lifeOf = (kind: UploadKind): number =>
        Math.min(ledger.usage().uploadExpirySeconds * 1000, kind === "body" ? BODY_EXPIRY_MS : Infinity);

      const save = ({ id, kind, owner, root, size, metadata, reserved, ready, expires, finished }: Upload): void => {
        const values = [id, kind, owner, root, size, metadata, reserved, ready, expires, finished];
        sql.run("INSERT OR REPLACE INTO uploads VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", ...values);
        chores.request(expires);
      };

      const forget = (upload: Upload): void => {
        sql.run("DELETE FROM uploads WHERE id = ?", upload.id);
        if (upload.kind === "ring") sql.run("DELETE FROM ring WHERE upload = ?", upload.id);
        if (!upload.finished) ledger.add({ uploads: -1, reservedBytes: -upload.reserved });
      };

      const abort = (upload: Upload): void => {
        forget(upload);
        if (!upload.finished && hasObject(upload)) reaper.discard(upload.id, true);
      };

      const use: Uploads["Service"]["use"] = Effect.fnUntraced(function* (upload, news) {
        const [root, size] = [upload.root ?? news.root ?? null, upload.size ?? news.size ?? null];
        if ((news.root ?? root) !== root) return yield* refuse("INVALID_ARGS", `the upload's root is ${root} already`);
        if ((news.size ?? size) !== size)
          return yield* refuse("INVALID_ARGS", `the upload's length is ${size} already`);
        if (upload.finished) return upload;
        const reserved = size ?? Math.max(upload.reserved, news.reach ?? 0);
        if (reserved > BLOBS_LIMITS.blobBytes) {
          return yield* refuse("FILE_BIG", `a blob has at most ${BLOBS_LIMITS.blobBytes} bytes, not ${reserved}`);
        }
        yield* ledger.requireRoom(reserved - upload.reserved);
        const { ready = upload.ready } = news;
        const life = lifeOf(upload.kind);
        const next = { ...upload, root, size, reserved, ready, expires: Date.now() + life };
        const isSame = root === upload.root && size === upload.size && reserved === upload.reserved;
        // An expiry that would move by under a hundredth is not worth its rows.
        if (isSame && ready === upload.ready && Math.abs(next.expires - upload.expires) < life / 100) return upload;
        if (reserved !== upload.reserved) ledger.add({ reservedBytes: reserved - upload.reserved });
        save(next);
        return next;
      });

      const expire = (): void => {
        const query = "SELECT * FROM uploads WHERE expires <= ? LIMIT ?";
        for (const upload of sql.all<Upload>(query, Date.now(), EXPIRY_BATCH)) {
          abort(upload);
          const writer = writerOf(handles, upload.id, upload.root);
          if (writer) handles.close(writer, refuse("TIMED_OUT", "the upload lay unused for so long that it expired"));
        }
        const next = sql.get<{ at: number | null }>("SELECT min(expires) AS at FROM uploads")?.at;
        if (typeof next === "number") chores.request(next);
      };
      chores.register("upload expiry", sql.transact(Effect.sync(expire)));

      (yield* Lifecycle).onDestroy(() => {
        sql.run("INSERT OR IGNORE INTO garbage SELECT id, 1 FROM uploads WHERE finished = 0");
        for (const table of ["uploads", "ring"]) sql.run(`DELETE FROM ${table}`);
      });

      return Uploads.of({
        find,
        use,
        abort,
        get: (id) =>
          Effect.suspend(() => {
            const upload = find(id);
            return upload === undefined || upload.expires <= Date.now() ? GONE : Effect.succeed(upload);
          }),
        predecessor: ({ root = null, size = null, kind, owner }) =>
          sql.get(
            `SELECT * FROM uploads WHERE root = ? AND finished = 0 AND size = ? AND kind = ? AND owner = ?
                 AND expires > ? ORDER BY ready DESC, expires DESC LIMIT 1`,
            ...[root, size, kind, owner, Date.now()],
          ),
        begin: Effect.fnUntraced(function* ({ kind, owner, metadata = null, ...declaration }) {
          if (ledger.usage().uploads >= BLOBS_LIMITS.storeUploads) {
            return yield* refuse("NO_RESOURCES", `a store has at most ${BLOBS_LIMITS.storeUploads} unfinished uploads`);
          }
          ledger.add({ uploads: 1 });
          const blank = { root: null, size: null, reserved: 0, ready: 0, expires: 0, finished: 0 } as const;
          return yield* use({ id: randomId(), kind, owner, metadata, ...blank }, declaration);
        }),
        finish: Effect.fnUntraced(function* (upload, size, body) {
          forget(upload);
          // An inline copy is apart from its upload, of which nothing need be kept.
          const id = isInline(size) ? randomId() : upload.id;
          const stored = yield* catalog.install({ id, root: upload.root ?? undefined, size, body });
          if (isInline(size) && hasObject(upload)) reaper.discard(upload.id, true);
          else if (upload.kind === "ring" && hasObject(upload)) outbox.send(uploadAddress(id), StopUpload, {});
          if (upload.kind === "tus") save({ ...upload, ...stored, reserved: 0, finished: 1 });
          return stored;
        }),
      });
    }),
  );
}
