import { TUS_VERSION } from "@berth/protocol/blobs/tus";
import type { StatusError } from "@berth/protocol/error";
import { callPeer, declaredLength, type FrontEnv, forward, type Platform } from "@berth/runtime";
import { Effect } from "effect";
import type { Hono } from "hono";
import { isInline } from "../bucket/content.ts";
import { BeginUpload } from "../calls.ts";
import { parseRoot } from "../store/scope.ts";
import { created, rootInPath, wantsAbsent } from "./headers.ts";
import { serveTus } from "./tus.ts";
import { deliver, uploaderOf } from "./uploader.ts";

/** A blob as the body of one request. Only one that will be inline goes to the store's own object. */
const putBlob = Effect.fnUntraced(function* (
  request: Request,
  platform: Platform,
): Effect.fn.Return<Response, StatusError> {
  const uploader = yield* uploaderOf(request, platform);
  const { store, token } = uploader;
  const named = rootInPath(request);
  const root = named === undefined ? undefined : yield* parseRoot(named);
  const size = declaredLength(request);
  if (size !== undefined && isInline(size)) return yield* forward(platform, store, request);
  const beginning = { token, kind: "body", size, root, ifAbsent: wantsAbsent(request) } as const;
  const { id } = yield* callPeer(platform, store, BeginUpload, beginning);
  const { stored } = yield* deliver(uploader, id, { offset: 0, bytes: size });
  return stored === undefined ? yield* Effect.die("a whole body did not finish its upload") : created(request, stored);
});

/** The routes that carry bulk bytes in, which go round the store's object. */
export function frontRoutes(app: Hono<FrontEnv>): void {
  const uploads = "/v1/blobs/:name/uploads/*";
  app.use(uploads, async (c, next) => {
    await next();
    c.res.headers.set("tus-resumable", TUS_VERSION);
    c.res.headers.set("cache-control", "no-store");
  });
  app.all(uploads, ({ req, env }) => Effect.runPromise(serveTus(req.raw, env)));
  app.post("/v1/blobs/:name", ({ req, env }) => Effect.runPromise(putBlob(req.raw, env)));
  app.put("/v1/blobs/:name/:root", ({ req, env }) => Effect.runPromise(putBlob(req.raw, env)));
}
