import { refuse, type StatusError } from "@berth/protocol/error";
import { quote } from "@berth/protocol/status";
import type { ParsedPath } from "@berth/protocol/volume/path";
import { decodeSegment, type Handle, pathOf, problem, type Session, type Version } from "@berth/runtime";
import { Effect } from "effect";
import mime from "mime";
import { etagOf, type Inode } from "../store/inode.ts";
import { splitPath } from "../tree/access.ts";
import { DirectoryKind, isNodeHandle, type NodeState } from "../tree/kinds.ts";

/** The segments of `/v1/volumes/{name}/files` in a URL's path, the empty first one included. */
export const PREFIX_SEGMENTS = 5;
const SELF: ParsedPath = { names: [], trailingSlash: false };

export interface Target {
  readonly start: Handle<NodeState>;
  readonly path: ParsedPath;
}

export const encodePath = (names: readonly string[]): string =>
  names.map((name) => `/${encodeURIComponent(name)}`).join("");

/** The decoded segments of a URL's path, the empty first one included. */
export function namesIn(pathname: string): Effect.Effect<string[], StatusError> {
  return Effect.forEach(pathname.split("/"), (name) => decodeSegment(name, "BAD_PATH"));
}

export function pathFrom(names: readonly string[]): Effect.Effect<ParsedPath, StatusError> {
  const slashed = names.find((name) => name.includes("/"));
  if (slashed !== undefined) return refuse("BAD_PATH", `the name ${quote(slashed)} holds a slash, sent as %2F`);
  return splitPath(`/${names.join("/")}`);
}

/** What a URL under `/files` names, relative to the token's root. */
export const targetOf = Effect.fnUntraced(function* (
  session: Session,
  request: Request,
): Effect.fn.Return<Target, StatusError> {
  const { root: start, connection } = session;
  if (!isNodeHandle(start)) return yield* Effect.die("a volume's handle 0 is not on a node");
  // Or a DELETE of "a/#b" would take all of "a".
  if (request.url.includes("#"))
    return yield* refuse("BAD_PATH", "the URL has a fragment; a # in a name is written %23");
  const path = yield* pathFrom((yield* namesIn(pathOf(request))).slice(PREFIX_SEGMENTS));
  // A token for one file also answers to the file's name, which a download is then saved under.
  const isOwnName = path.names.length === 1 && path.names[0] === connection.capability.path?.split("/").at(-1);
  return { start, path: isOwnName && !DirectoryKind.is(start) ? SELF : path };
});

export function versionOf(node: Inode): Version {
  return { etag: etagOf(node), modifiedMs: Number(BigInt(node.mtime) / 1_000_000n) };
}

export const mediaTypeOf = (name: string): string => mime.getType(name) ?? "application/octet-stream";

/** To HTTP, a path through a file is simply not there. */
export function notThere<R>(effect: Effect.Effect<Response, StatusError, R>): Effect.Effect<Response, StatusError, R> {
  return Effect.catchIf(
    effect,
    (error) => error.status === "NOT_DIR" && error.reason === undefined,
    (error) => Effect.succeed(problem(error, {}, 404)),
  );
}
