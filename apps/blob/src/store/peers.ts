import { ReadBlob, ReleaseBlob, RetainBlob } from "@berth/protocol/blobs/peer";
import { refuse, type StatusError } from "@berth/protocol/error";
import { RIGHT, type Rights } from "@berth/protocol/rights";
import { type Capability, Lifecycle, Ports, requireRights, Sql, servePeer, verifyTokenFor } from "@berth/runtime";
import { Effect } from "effect";
import { AbortUpload, AdmitUpload, BeginUpload, FinishUpload, type Ticket } from "../calls.ts";
import { Catalog } from "./catalog.ts";
import { type Scope, wholeStore, within } from "./scope.ts";
import { type Upload, Uploads } from "./uploads.ts";

type Result<A> = Effect.Effect<A, StatusError>;

function ticketOf({ id, kind, root, size, reserved, metadata, expires, finished }: Upload): Ticket {
  const stored = finished && root !== null && size !== null ? { root, size } : undefined;
  return { id, kind, size: size ?? undefined, reserved, metadata: metadata ?? undefined, expiresMs: expires, stored };
}

export const alreadyStored = (root: string): StatusError =>
  refuse("ALREADY_EXISTS", `the store has blob ${root}`, "PRECONDITION_FAILED");

/** What uploads and volumes ask of a store. Only the store knows of revocations, so it judges every token. */
export const peerHandlers = Effect.fnUntraced(function* (scopeFor: (capability: Capability) => Result<Scope>) {
  const { config, address } = yield* Ports;
  const sql = yield* Sql;
  const lifecycle = yield* Lifecycle;
  const catalog = yield* Catalog;
  const uploads = yield* Uploads;

  /** Runs `body` as one transaction, on behalf of a token that has the `needed` rights. */
  const onBehalf = Effect.fnUntraced(function* <A>(
    token: string,
    needed: Rights,
    body: (scope: Scope, capability: Capability) => Result<A>,
  ): Effect.fn.Return<A, StatusError> {
    const capability = yield* verifyTokenFor(config, token, address);
    yield* requireRights(capability.rights, needed, needed === RIGHT.WRITE_BYTES ? "uploading" : "linking a blob");
    const admitted = Effect.andThen(lifecycle.admit(capability), scopeFor(capability));
    return yield* sql.transact(Effect.flatMap(admitted, (scope) => body(scope, capability)));
  });

  const withUpload = <A>(token: string, id: string, body: (upload: Upload) => Result<A>): Result<A> =>
    onBehalf(token, RIGHT.WRITE_BYTES, (scope) =>
      Effect.flatMap(uploads.get(id), (upload) =>
        Effect.andThen(upload.root === null ? wholeStore(scope) : within(scope, upload.root), body(upload)),
      ),
    );

  const abort = (id: string): void => {
    const upload = uploads.find(id);
    if (upload !== undefined) sql.transaction(() => uploads.abort(upload));
  };

  return [
    servePeer(BeginUpload, ({ token, resume, ifAbsent, ...wanted }) =>
      onBehalf(
        token,
        RIGHT.WRITE_BYTES,
        Effect.fnUntraced(function* (scope, { sub = "" }) {
          const root = wanted.root === undefined ? scope.only : yield* within(scope, wanted.root);
          if (ifAbsent && root !== undefined && catalog.find(root)) return yield* alreadyStored(root);
          const beginning = { ...wanted, root, owner: resume ? sub : null };
          const earlier = resume ? uploads.predecessor(beginning) : undefined;
          const upload = yield* earlier === undefined ? uploads.begin(beginning) : uploads.use(earlier, {});
          return { ...ticketOf(upload), resumed: earlier !== undefined };
        }),
      ),
    ),
    servePeer(AdmitUpload, ({ token, id, ...news }) =>
      withUpload(token, id, (upload) => Effect.map(uploads.use(upload, news), ticketOf)),
    ),
    servePeer(FinishUpload, ({ token, id, size, body }) =>
      withUpload(token, id, (upload) => {
        const { stored } = ticketOf(upload);
        return stored === undefined ? uploads.finish(upload, size, body) : Effect.succeed(stored);
      }).pipe(Effect.tapError(({ status }) => Effect.sync(() => status === "IO_DATA_INTEGRITY" && abort(id)))),
    ),
    servePeer(AbortUpload, ({ token, id }) => {
      const aborting = Effect.as(
        Effect.sync(() => abort(id)),
        {},
      );
      return token === undefined ? aborting : withUpload(token, id, () => aborting);
    }),
    servePeer(RetainBlob, ({ root, holder, token }) => {
      const retain = Effect.fnUntraced(function* (scope: Scope) {
        const blob = yield* catalog.get(yield* within(scope, root));
        catalog.retain(blob.root, holder);
        return { size: blob.size };
      });
      return token === undefined ? sql.transact(retain({})) : onBehalf(token, RIGHT.READ_BYTES, retain);
    }),
    servePeer(ReadBlob, ({ root, offset, length }) =>
      Effect.flatMap(catalog.get(root.toLowerCase()), (blob) => catalog.read(blob, offset, length)),
    ),
    servePeer(ReleaseBlob, ({ root, holder }) =>
      Effect.as(
        Effect.sync(() => catalog.release(root.toLowerCase(), holder)),
        {},
      ),
    ),
  ];
});
