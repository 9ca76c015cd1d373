import { refuse, type StatusError } from "@berth/protocol/error";
import { quote } from "@berth/protocol/status";
import type { ParsedPath } from "@berth/protocol/volume/path";
import { pathOf } from "@berth/runtime";
import { Effect } from "effect";
import { encodePath, namesIn, PREFIX_SEGMENTS, pathFrom } from "../http/target.ts";
import { filesPrefix } from "../mounts/forward.ts";
import { crossDevice } from "../tree/access.ts";

/** The URL path by which the client knows `names`. Percent-encoding lets it carry any name, which XML could not. */
export function urlOf(request: Request, names: readonly string[], isCollection: boolean): string {
  return filesPrefix(request) + encodePath(names) + (isCollection ? "/" : "");
}

/** As `urlOf`, for what the request names. */
export function ownUrl(request: Request, isCollection: boolean): string {
  const segments = pathOf(request).split("/").slice(PREFIX_SEGMENTS);
  return urlOf(request, segments.filter((segment) => segment !== "").map(decodeURIComponent), isCollection);
}

/**
 * The path that `url` names under the URL path `prefix`, or undefined if it lies elsewhere. The host is not compared,
 * because a proxy may have changed the request's.
 */
export const pathUnder = Effect.fnUntraced(function* (
  request: Request,
  url: string,
  prefix: string,
): Effect.fn.Return<ParsedPath | undefined, StatusError> {
  // Hosts disagree on what other bytes in a header mean.
  const parsed = /^[ -~]+$/.test(url) ? URL.parse(url, request.url) : null;
  if (parsed === null) return yield* refuse("INVALID_ARGS", `${quote(url)} is not a percent-encoded URL`);
  const [names, base] = [yield* namesIn(parsed.pathname), yield* namesIn(prefix)];
  return base.every((name, at) => names[at] === name) ? yield* pathFrom(names.slice(base.length)) : undefined;
});

/** Where a COPY or MOVE goes. A slash at its end means nothing: a file may take a collection's place. */
export const destinationOf = Effect.fnUntraced(function* (request: Request): Effect.fn.Return<ParsedPath, StatusError> {
  const url = request.headers.get("destination");
  if (url === null) return yield* refuse("INVALID_ARGS", `${request.method} needs a Destination header`);
  const path = yield* pathUnder(request, url, pathOf(request).split("/", PREFIX_SEGMENTS).join("/"));
  return path === undefined ? yield* crossDevice() : { names: path.names, trailingSlash: false };
});
