import { refuse, type StatusError } from "@berth/protocol/error";
import { RIGHT } from "@berth/protocol/rights";
import type { ParsedPath } from "@berth/protocol/volume/path";
import { requireRights } from "@berth/runtime";
import { Effect } from "effect";
import { Locks } from "../locks/locks.ts";
import { WHOLE } from "../locks/ranges.ts";
import type { Target } from "../store/entries.ts";
import { isDirectory } from "../store/inode.ts";
import { Names } from "../store/names.ts";
import { Reaper } from "../store/reaper.ts";
import { showPath } from "../tree/access.ts";
import { Paths } from "../tree/paths.ts";
import { type Place, Tree } from "../tree/tree.ts";
import type { Exchange } from "./exchange.ts";
import { mayOverwrite } from "./headers.ts";
import { destinationOf } from "./urls.ts";

export type DestinationNeeds = Paths | Tree | Names | Locks | Reaper;

/** Where a COPY or MOVE puts its result. It holds only within the transaction that found it. */
export interface Destination {
  readonly path: ParsedPath;
  readonly place: Place;
  readonly replaced: Target | undefined;
}

/** WebDAV answers a missing parent with 409, and keeps 404 for the request's own URL. */
export const noParent = (names: readonly string[]): StatusError =>
  refuse("NOT_DIR", `there is no directory ${showPath(names)}`);

/** Finds the destination, and checks that `source` may go there, but for locks. */
export const destinationFor = Effect.fnUntraced(function* (
  { request, start }: Exchange,
  source: Target,
): Effect.fn.Return<Destination, StatusError, DestinationNeeds> {
  const { paths, tree, names } = yield* Effect.all({ paths: Paths, tree: Tree, names: Names });
  const [path, overwrites] = [yield* destinationOf(request), yield* mayOverwrite(request)];
  const name = path.names.at(-1);
  if (name === undefined) return yield* refuse("ACCESS_DENIED", "the token's root cannot be replaced");
  const { parent, target, depth } = yield* paths.walk(start, path);
  if (depth < path.names.length - 1) return yield* noParent(path.names.slice(0, depth + 1));
  const replaced = depth === path.names.length ? target : undefined;
  const place = { parent: replaced === undefined ? target.id : parent, name };

  const isWithin = (inner: number, outer: number): boolean => inner === outer || names.above(inner).has(outer);
  if (isWithin(place.parent, source.id) || (replaced !== undefined && isWithin(source.id, replaced.id)))
    return yield* refuse("ACCESS_DENIED", "the source and the destination are the same, or one holds the other");
  yield* tree.checkMove(source, place);
  if (replaced === undefined) return { path, place, replaced };
  if (!overwrites)
    return yield* refuse("ALREADY_EXISTS", `${showPath(path.names)} exists, and Overwrite is F`, "PRECONDITION_FAILED");
  if (isDirectory(replaced)) yield* requireRights(start.rights, RIGHT.WRITE_BYTES, "replacing a directory");
  yield* tree.checkRemove(replaced, name);
  return { path, place, replaced };
});

/**
 * Has `put` give the destination's name to a node, whose id it returns. A lock on what was there passes to that
 * node, so that an editor which saves by moving a new file over the old one keeps its lock.
 */
export const occupy = Effect.fnUntraced(function* <R>(
  { guard }: Exchange,
  { path, place, replaced }: Destination,
  put: Effect.Effect<number, StatusError, R>,
): Effect.fn.Return<number, StatusError, R | DestinationNeeds> {
  if (replaced === undefined) return yield* Effect.andThen(guard.checkChange(place.parent), put);
  const locks = yield* Locks;
  const ended = yield* guard.vacate(path);
  const node = yield* put;
  for (const { id, sub, principal, expires, details, deep, ranges } of ended.filter(
    (holder) => holder.node === replaced.id,
  )) {
    const wanted = ranges[0] ?? { ...WHOLE, type: "WRITE" };
    yield* Effect.ignore(locks.take({ id, node, sub, principal, expires, details, deep }, wanted));
  }
  if (isDirectory(replaced)) (yield* Reaper).sweep();
  return node;
});

export const placed = ({ replaced }: Destination): Response => new Response(null, { status: replaced ? 204 : 201 });
