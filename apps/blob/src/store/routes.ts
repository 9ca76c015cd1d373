import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import { BlobStore } from "@berth/protocol/blobs/store";
import type { StatusError } from "@berth/protocol/error";
import { RIGHT } from "@berth/protocol/rights";
import { randomId } from "@berth/protocol/text";
import {
  type Capability,
  json,
  type ObjectEnv,
  problem,
  readBody,
  requireRights,
  route,
  type Session,
  Sessions,
  serveContent,
} from "@berth/runtime";
import { Effect } from "effect";
import type { Hono } from "hono";
import { attempt } from "../bucket/attempt.ts";
import { isInline } from "../bucket/content.ts";
import { created, rootInPath, wantsAbsent } from "../front/headers.ts";
import { Catalog } from "./catalog.ts";
import type { StoreServices } from "./domain.ts";
import { Download } from "./download.ts";
import { readerOf, StoreKind } from "./kinds.ts";
import { alreadyStored } from "./peers.ts";
import { type Scope, within } from "./scope.ts";

/** A root names its bytes for ever. Only the holder's own cache may keep them, because reading takes a token. */
const BLOB_HEADERS = {
  "content-type": "application/octet-stream",
  "cache-control": "private, max-age=31536000, immutable, no-transform",
};

const scopeIn = ({ root }: Session): Scope => (StoreKind.is(root) ? root.state : { only: "" });
const openSession = (capability: Capability) => Sessions.use((sessions) => sessions.scoped(capability));

const list = Effect.fnUntraced(function* (request: Request, capability: Capability) {
  const session = yield* openSession(capability);
  const query = new URL(request.url).searchParams;
  const page = { after: query.get("after") ?? "", ...(query.has("limit") && { limit: Number(query.get("limit")) }) };
  return json((yield* session.call(BlobStore, session.root, "List", page)).result);
});

const getBlob = Effect.fnUntraced(function* (request: Request, capability: Capability) {
  const catalog = yield* Catalog;
  const session = yield* (yield* Sessions).open(capability);
  const respond = Effect.gen(function* () {
    yield* requireRights(capability.rights, RIGHT.READ_BYTES, "reading a blob");
    const blob = yield* catalog.get(yield* within(scopeIn(session), rootInPath(request) ?? ""));
    yield* session.open(readerOf(blob));
    const content = catalog.contentOf(blob);
    const download = new Download(content, capability.jti);
    // The session ends with a revocation or Destroy, and the response breaks off with it.
    const read = (offset: number, length: number, spare?: Uint8Array): Effect.Effect<Uint8Array, StatusError> =>
      Effect.andThen(
        session.transact(Effect.void),
        attempt(() => (isInline(blob.size) ? content.read(offset, length) : download.read(offset, length, spare))),
      );
    const release = (): void => {
      download.release();
      session.close();
    };
    return yield* serveContent(request, { etag: blob.root, size: blob.size, headers: BLOB_HEADERS, read, release });
  });
  return yield* Effect.onError(respond, () => Effect.sync(session.close));
});

/** The front sends here only what is known to be small enough to keep inline. */
const putInline = Effect.fnUntraced(function* (request: Request, capability: Capability) {
  const catalog = yield* Catalog;
  const session = yield* openSession(capability);
  const [scope, named] = [scopeIn(session), rootInPath(request)];
  const root = named === undefined ? scope.only : yield* within(scope, named);
  if (root !== undefined && wantsAbsent(request) && catalog.find(root)) return yield* alreadyStored(root);
  const body = yield* readBody(request, "an inline blob", BLOBS_LIMITS.inlineBytes);
  return created(request, yield* session.transact(catalog.install({ id: randomId(), root, size: body.length, body })));
});

const deleteBlob = Effect.fnUntraced(function* (request: Request, capability: Capability) {
  const session = yield* openSession(capability);
  const blobHash = yield* within(scopeIn(session), rootInPath(request) ?? "");
  yield* session.call(BlobStore, session.root, "Delete", { blobHash });
  return new Response(null, { status: 204 });
});

const allowing = (allow: string) => (): Response =>
  problem({ status: "NOT_SUPPORTED", message: `this route takes ${allow}` }, { allow });

export function storeRoutes(app: Hono<ObjectEnv<StoreServices>>): void {
  app.get("/", route<StoreServices>(list));
  app.post("/", route<StoreServices>(putInline));
  app.all("/", allowing("GET, HEAD, POST"));
  app.get("/:root", route<StoreServices>(getBlob));
  app.put("/:root", route<StoreServices>(putInline));
  app.delete("/:root", route<StoreServices>(deleteBlob));
  app.all("/:root", allowing("GET, HEAD, PUT, DELETE"));
}
