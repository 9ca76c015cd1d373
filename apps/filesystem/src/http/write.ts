import { refuse, StatusError } from "@berth/protocol/error";
import { MiB } from "@berth/protocol/limits";
import { RIGHT } from "@berth/protocol/rights";
import {
  Admission,
  type Capability,
  checkPreconditions,
  declaredLength,
  forEachPiece,
  json,
  pathOf,
  problem,
  readBody,
  requireRights,
  Sessions,
  Sql,
} from "@berth/runtime";
import { Effect, type Scope } from "effect";
import { etagOf, type Inode, isDirectory } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { Space } from "../store/space.ts";
import { Contents } from "../tree/contents.ts";
import { FileKind } from "../tree/kinds.ts";
import { handleOn, Opener } from "../tree/opener.ts";
import { Paths } from "../tree/paths.ts";
import { Guard, type GuardNeeds } from "../webdav/guard.ts";
import { depthOf, sentTime } from "../webdav/headers.ts";
import { targetOf, versionOf } from "./target.ts";

/** A body is stored a piece at a time, each in a transaction of its own. A whole number of blocks. */
const PIECE_BYTES = 2 * MiB;

type Writing = Sessions | GuardNeeds | Scope.Scope;

const wantsParents = (request: Request): boolean =>
  !/^(0|false)$/.test(new URL(request.url).searchParams.get("parents") ?? "0");

/** WebDAV's code for a missing parent, which plain HTTP clients take as well. */
const missingParent = <R>(effect: Effect.Effect<Response, StatusError, R>): Effect.Effect<Response, StatusError, R> =>
  Effect.catchIf(
    effect,
    (error) => error.status === "NOT_FOUND",
    ({ status, message }) =>
      Effect.succeed(problem({ status, message: `${message}; add ?parents to create it` }, {}, 409)),
  );

function checkWholeBody({ headers }: Request): Effect.Effect<void, StatusError> {
  if (headers.has("content-range"))
    return refuse("INVALID_ARGS", "a PUT here takes whole content, not a Content-Range");
  const isEncoded = !/^(identity)?$/i.test(headers.get("content-encoding") ?? "");
  return isEncoded
    ? refuse("INVALID_ARGS", "bodies are stored as they are sent; leave Content-Encoding out")
    : Effect.void;
}

/** The body goes into an unnamed file, whose content takes the old one's place only when it is whole. */
export const putFile = Effect.fnUntraced(function* (
  request: Request,
  capability: Capability,
): Effect.fn.Return<Response, StatusError, Writing | Nodes | Space | Contents | Opener> {
  const { paths, nodes, contents, opener } = yield* Effect.all({
    paths: Paths,
    nodes: Nodes,
    contents: Contents,
    opener: Opener,
  });
  const session = yield* (yield* Sessions).scoped(capability);
  const { start, path } = yield* targetOf(session, request);
  const precondition = (existing: Inode | undefined): Effect.Effect<boolean, StatusError> =>
    checkPreconditions(request, existing && versionOf(existing));
  const modificationTime = yield* sentTime(request);
  const attributes = modificationTime === undefined ? undefined : { modificationTime };
  const options = { parents: wantsParents(request), precondition, attributes };
  const guard = yield* Guard.of(request, session, { start, path });
  const check = Effect.flatMap(paths.checkWrite(start, path, options), ({ target }) =>
    Effect.andThen(guard.checkIf(), () => guard.checkChange(target.id)),
  );
  const length = declaredLength(request) ?? 0;
  let small: Uint8Array = new Uint8Array(0);
  let staged: number | undefined;

  const stage = Effect.fnUntraced(function* (piece: Uint8Array, offset: number): Effect.fn.Return<void, StatusError> {
    staged ??= (yield* session.open(handleOn(yield* opener.temporary(true), 0))).state.node;
    yield* contents.write(nodes.get(staged), offset, piece);
  });

  const upload = Effect.gen(function* () {
    yield* checkWholeBody(request);
    yield* check;
    if (length >= PIECE_BYTES) yield* (yield* Space).check(length);
    yield* forEachPiece(request, { size: PIECE_BYTES }, (piece, offset, isLast) => {
      if (offset > 0 || !isLast) return session.transact(stage(piece, offset));
      small = piece;
      return Effect.void;
    });
    const content = Effect.sync(() => (staged === undefined ? small : nodes.get(staged)));
    const { file, created } = yield* session.transact(
      Effect.flatMap(Effect.andThen(check, content), (whole) => paths.write(start, path, whole, options)),
    );
    const headers = { etag: `"${etagOf(file)}"`, ...(attributes && { "x-oc-mtime": "accepted" }) };
    return new Response(null, { status: created ? 201 : 204, headers });
  });
  return yield* missingParent(upload);
});

/** Writes the body into an open file at `?offset`. It is how a file too large for one request is sent in parts. */
export const putPart = Effect.fnUntraced(function* (
  request: Request,
  capability: Capability,
): Effect.fn.Return<Response, StatusError, Admission | Sql | Nodes | Contents> {
  const { sql, nodes, contents } = yield* Effect.all({ sql: Sql, nodes: Nodes, contents: Contents });
  const [id = "", number = ""] = pathOf(request).split("/").slice(-2);
  const offset = new URL(request.url).searchParams.get("offset") ?? "";
  if (!/^\d{1,15}$/.test(offset))
    return yield* refuse("INVALID_ARGS", "`offset` must be in the query, as a number of bytes");
  yield* checkWholeBody(request);
  const connection = yield* (yield* Admission).join(capability, { id, mayStart: false, overSocket: false });
  const handle = connection.handles.get(Number(number));
  if (handle === undefined || !FileKind.is(handle))
    return yield* refuse("BAD_HANDLE", "that handle is not an open file");
  yield* requireRights(handle.rights, RIGHT.WRITE_BYTES, "writing");
  const start = Number(offset);
  const write = (piece: Uint8Array, at: number): Effect.Effect<unknown, StatusError> => {
    if (handle.closed)
      return new StatusError(connection.ended ?? { status: "BAD_HANDLE", message: "the handle was closed meanwhile" });
    connection.seenAt = Date.now();
    return sql.transact(contents.write(nodes.get(handle.state.node), start + at, piece));
  };
  const actualCount = yield* forEachPiece(
    request,
    { size: PIECE_BYTES, first: PIECE_BYTES - (start % PIECE_BYTES) },
    write,
  );
  return json({ actualCount });
});

/** A directory goes with all that is in it, as WebDAV requires. */
export const deleteFile = Effect.fnUntraced(function* (
  request: Request,
  capability: Capability,
): Effect.fn.Return<Response, StatusError, Writing> {
  const paths = yield* Paths;
  const session = yield* (yield* Sessions).scoped(capability);
  const { start, path } = yield* targetOf(session, request);
  yield* requireRights(start.rights, RIGHT.MODIFY_DIRECTORY, "removing");
  const guard = yield* Guard.of(request, session, { start, path });
  const remove = Effect.gen(function* () {
    const node = yield* paths.find(start, path);
    if (isDirectory(node)) yield* depthOf(request);
    yield* guard.checkConditions(node);
    yield* guard.vacate(path);
    yield* paths.removeTree(start, path);
  });
  yield* session.transact(remove);
  return new Response(null, { status: 204 });
});

export const makeCollection = Effect.fnUntraced(function* (
  request: Request,
  capability: Capability,
): Effect.fn.Return<Response, StatusError, Writing> {
  const paths = yield* Paths;
  const session = yield* (yield* Sessions).scoped(capability);
  const { start, path } = yield* targetOf(session, request);
  if (yield* Effect.isFailure(readBody(request, "a body", 0)))
    return problem({ status: "INVALID_ARGS", message: "MKCOL takes no body" }, {}, 415);
  const guard = yield* Guard.of(request, session, { start, path });
  const make = Effect.gen(function* () {
    yield* requireRights(start.rights, RIGHT.MODIFY_DIRECTORY, "creating");
    yield* guard.checkIf();
    const { target, depth } = yield* paths.walk(start, path);
    if (depth < path.names.length) yield* guard.checkChange(target.id);
    return yield* paths.makeDirectory(start, path, { parents: wantsParents(request) });
  });
  return yield* session.transact(make).pipe(
    Effect.map((created) => new Response(null, { status: created ? 201 : 204 })),
    Effect.catchIf(
      (error) => error.status === "ALREADY_EXISTS",
      (error) => Effect.succeed(problem(error, {}, 405)),
    ),
    missingParent,
  );
});
