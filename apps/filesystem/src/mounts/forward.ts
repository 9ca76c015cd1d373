import type { StatusError } from "@berth/protocol/error";
import { resourcePath } from "@berth/protocol/resource";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { type Capability, forward, Ports, pathOf, Sessions, signToken } from "@berth/runtime";
import { Effect } from "effect";
import { encodePath, PREFIX_SEGMENTS, targetOf } from "../http/target.ts";
import { Attachments, resourceOf } from "../store/attachments.ts";
import { crossDevice } from "../tree/access.ts";
import { REVOKED_AT_TARGET } from "./crossing.ts";
import { Namespace } from "./namespace.ts";
import { attachmentEnded } from "./passes.ts";

const PREFIX_HEADER = "berth-mount-prefix";
/** Aimed at a mount point itself, these concern the entry, and never the mounted volume. */
const ON_THE_ENTRY = new Set(["DELETE", "MOVE", "PUT", "MKCOL"]);

type FileRoute<R> = (request: Request, capability: Capability) => Effect.Effect<Response, StatusError, R>;
type Needs = Ports | Sessions | Attachments | Namespace;

/**
 * The URL path by which the client knows the token's root. It differs from the request's own if a mount forwarded
 * the request. A client that sends the header itself misleads only itself.
 */
export function filesPrefix(request: Request): string {
  const given = request.headers.get(PREFIX_HEADER) ?? "";
  return /^\/v1\/[\w.~%!*'()/-]*$/.test(given) ? given : pathOf(request).split("/", PREFIX_SEGMENTS).join("/");
}

/** The `Destination` of a COPY or MOVE as the mounted volume knows it, or undefined if it is not in that volume. */
function destinationBeyond(request: Request, mountPoint: readonly string[], base: string): string | undefined {
  try {
    const url = new URL(request.headers.get("destination") ?? "", request.url);
    const segments = url.pathname.split("/");
    const expected = [...pathOf(request).split("/", PREFIX_SEGMENTS).map(decodeURIComponent), ...mountPoint];
    if (!expected.every((name, at) => decodeURIComponent(segments[at] ?? "") === name)) return undefined;
    url.pathname = `${base}/${segments.slice(expected.length).join("/")}`;
    return url.href;
  } catch {
    return undefined;
  }
}

/** The mount that the request's path goes through, and a pass for it that outlasts a long transfer. */
const crossingOf = Effect.fnUntraced(function* (request: Request, capability: Capability) {
  const namespace = yield* Namespace;
  const session = yield* (yield* Sessions).scoped(capability);
  const { start, path } = yield* targetOf(session, request);
  const crossing = yield* namespace.locate(start, path.names);
  if (crossing === undefined || resourceOf(crossing.attachment.grant.res).kind !== "volume") return undefined;
  const { attachment, rest } = crossing;
  if (rest.length === 0 && ON_THE_ENTRY.has(request.method)) return undefined;
  const pass = yield* session.transact(namespace.pass(start, attachment, VOLUME_LIMITS.passSeconds));
  const beyond = encodePath(rest) + (path.trailingSlash || rest.length === 0 ? "/" : "");
  return { pass, beyond, mountPoint: path.names.slice(0, path.names.length - rest.length) };
}, Effect.scoped);

/** A file route that follows mounts: a request for a path beyond one goes on to that volume, body and all. */
export function acrossMounts<R>(local: FileRoute<R>): FileRoute<R | Needs> {
  return Effect.fnUntraced(function* (request, capability) {
    const crossing = (yield* Attachments).all.size === 0 ? undefined : yield* crossingOf(request, capability);
    if (crossing === undefined) {
      // The path is here, so it is the destination that lies beyond a mount.
      const isCrossing = (error: StatusError): boolean =>
        error.reason === "REMOTE" && request.headers.has("destination");
      return yield* Effect.mapError(local(request, capability), (error) => (isCrossing(error) ? crossDevice() : error));
    }

    const ports = yield* Ports;
    const { pass, beyond, mountPoint } = crossing;
    const target = resourceOf(pass.res);
    const base = `${resourcePath(target)}/files`;
    const url = new URL(request.url);
    url.pathname = base + beyond;
    url.searchParams.delete("token");
    const headers = new Headers(request.headers);
    headers.set("authorization", `Bearer ${yield* signToken(ports.config, pass)}`);
    headers.set(PREFIX_HEADER, filesPrefix(request) + encodePath(mountPoint));
    if (headers.has("destination")) {
      const destination = destinationBeyond(request, mountPoint, base);
      if (destination === undefined) return yield* crossDevice();
      headers.set("destination", destination);
    }
    const init = { method: request.method, headers, body: request.body, duplex: "half" };
    const response = yield* forward(ports, target, new Request(url, init));
    // The client's own token is good, so it must not be asked for another.
    if (response.status !== 401) return response;
    yield* Effect.promise(() => response.arrayBuffer());
    return yield* attachmentEnded(pass, REVOKED_AT_TARGET);
  });
}
