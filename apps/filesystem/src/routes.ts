import { type Capability, type ObjectEnv, type ObjectServices, problem, route } from "@berth/runtime";
import { Effect, type Scope } from "effect";
import type { Hono } from "hono";
import type { VolumeServices } from "./domain.ts";
import { getFile } from "./http/read.ts";
import { deleteFile, makeCollection, putFile, putPart } from "./http/write.ts";
import { acrossMounts } from "./mounts/forward.ts";
import { asksToWatch, watchDirectory } from "./watch/event-stream.ts";
import { copyResource } from "./webdav/copy.ts";
import { lockResource, unlockResource } from "./webdav/lock.ts";
import { moveResource } from "./webdav/move.ts";
import { findProperties } from "./webdav/propfind.ts";
import { patchProperties } from "./webdav/proppatch.ts";

const get = (request: Request, capability: Capability): ReturnType<typeof getFile | typeof watchDirectory> =>
  (asksToWatch(request) ? watchDirectory : getFile)(request, capability);

/** Microsoft Office opens a document read-only unless it sees MS-Author-Via. */
const options = (): Effect.Effect<Response> =>
  Effect.succeed(new Response(null, { headers: { allow: ALLOW, dav: "1, 2", "ms-author-via": "DAV" } }));

const FILE_METHODS = {
  GET: get,
  PUT: putFile,
  DELETE: deleteFile,
  OPTIONS: options,
  MKCOL: makeCollection,
  PROPFIND: findProperties,
  PROPPATCH: patchProperties,
  COPY: copyResource,
  MOVE: moveResource,
  LOCK: lockResource,
  UNLOCK: unlockResource,
};
const ALLOW: string = ["HEAD", ...Object.keys(FILE_METHODS)].join(", ");

export function volumeRoutes(app: Hono<ObjectEnv<VolumeServices>>): void {
  for (const [method, handler] of Object.entries(FILE_METHODS))
    app.on(
      method,
      "/files/*",
      route<VolumeServices>(acrossMounts<ObjectServices<VolumeServices> | Scope.Scope>(handler)),
    );
  app.all("/files/*", () =>
    problem({ status: "NOT_SUPPORTED", message: `the file routes take ${ALLOW}` }, { allow: ALLOW }),
  );
  app.put("/handles/:connection/:handle", route<VolumeServices>(putPart));
}
