import { type Capability, type ObjectEnv, type ObjectServices, problem, route } from "@berth/runtime";
import type { Scope } from "effect";
import type { Hono } from "hono";
import type { VolumeServices } from "./domain.ts";
import { getFile } from "./http/read.ts";
import { deleteFile, makeCollection, putFile, putPart } from "./http/write.ts";
import { acrossMounts } from "./mounts/forward.ts";
import { asksToWatch, watchDirectory } from "./watch/event-stream.ts";

const get = (request: Request, capability: Capability): ReturnType<typeof getFile | typeof watchDirectory> =>
  (asksToWatch(request) ? watchDirectory : getFile)(request, capability);

const FILE_METHODS = { GET: get, PUT: putFile, DELETE: deleteFile, MKCOL: makeCollection };
const ALLOW = ["HEAD", ...Object.keys(FILE_METHODS)].join(", ");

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
