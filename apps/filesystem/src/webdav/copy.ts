import type { StatusError } from "@berth/protocol/error";
import { PRESET, RIGHT } from "@berth/protocol/rights";
import { randomId } from "@berth/protocol/text";
import { NODE_TYPE } from "@berth/protocol/volume/dirents";
import { type Capability, Sql } from "@berth/runtime";
import { Effect } from "effect";
import { blobOf, type Inode, isDirectory, isFile } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { Tree } from "../tree/tree.ts";
import { type CopyNeeds, copyInline, copyTree } from "./copy-tree.ts";
import { type Destination, type DestinationNeeds, destinationFor, occupy, placed } from "./destination.ts";
import { duplicateFile, gone } from "./duplicate.ts";
import { begin, type Exchange, type ExchangeNeeds, resourceOf } from "./exchange.ts";
import { depthOf } from "./headers.ts";
import { dav } from "./markup.ts";
import { description, href, statusLine, xmlResponse } from "./responses.ts";
import { StagedCopies } from "./staged-copies.ts";
import { urlOf } from "./urls.ts";

type Needs = CopyNeeds | DestinationNeeds | Sql | StagedCopies;

/** A plain file that a file is copied over stays the same node, as it does for a PUT. */
const keptNode = Effect.fnUntraced(function* (
  source: Inode,
  { replaced }: Destination,
): Effect.fn.Return<number | undefined, never, Nodes> {
  const old = replaced && (yield* Nodes).get(replaced.id);
  return old !== undefined && isFile(source) && isFile(old) && blobOf(old) === undefined ? old.id : undefined;
});

const copyFile = Effect.fnUntraced(function* (
  exchange: Exchange,
  source: Inode,
): Effect.fn.Return<Response, StatusError, Needs> {
  const tree = yield* Tree;
  let response = new Response();
  // Much may have changed while the bytes were copied, so the destination is found and checked again.
  const receiver = Effect.gen(function* () {
    const destination = yield* destinationFor(exchange, source);
    const { place, replaced } = destination;
    response = placed(destination);
    const kept = yield* keptNode(source, destination);
    if (kept !== undefined) return yield* Effect.as(exchange.guard.checkChange(kept), kept);
    const put = Effect.gen(function* () {
      if (replaced !== undefined) tree.unlink(place, replaced);
      return (yield* tree.create(place, NODE_TYPE.FILE)).id;
    });
    return yield* occupy(exchange, destination, put);
  });
  yield* duplicateFile(exchange.session, source, receiver);
  return response;
});

/** A copy that is to replace something is made under another name first, so that a failure loses nothing. */
const copyDirectory = Effect.fnUntraced(function* (
  exchange: Exchange,
  source: Inode,
  first: Destination,
): Effect.fn.Return<Response, StatusError, Needs> {
  const { tree, sql, staged } = yield* Effect.all({ tree: Tree, sql: Sql, staged: StagedCopies });
  const { request, session, path } = exchange;
  const depth = yield* depthOf(request, "0");
  const isStaged = first.replaced !== undefined;
  const place = isStaged ? { ...first.place, name: `.berth-copy-${randomId()}` } : first.place;
  const start = Effect.tap(copyInline(source, place), (id) =>
    Effect.sync(() => isStaged && staged.note(id, place.name)),
  );
  const copy = { id: yield* session.transact(start), type: NODE_TYPE.DIRECTORY };

  const swap = Effect.gen(function* () {
    if (tree.entryAt(place)?.id !== copy.id) return yield* gone();
    const destination = yield* destinationFor(exchange, copy);
    const put = Effect.sync(() => tree.move(place, destination.place, copy, destination.replaced));
    yield* occupy(exchange, destination, Effect.as(put, copy.id));
    staged.settle(copy.id);
  });
  const discard = Effect.sync(() => sql.transaction(() => staged.settle(copy.id)));
  const leftOut = yield* (depth === 0 ? Effect.succeed([]) : copyTree(session, source.id, copy.id)).pipe(
    Effect.tap(() => (isStaged ? session.transact(swap) : Effect.void)),
    Effect.onError(() => discard),
  );
  if (leftOut.length === 0) return placed(first);
  const why = statusLine(403) + description("a mount or other attachment is not copied");
  const responses = leftOut.map((names) =>
    dav("response", href(urlOf(request, [...path.names, ...names], false)), why),
  );
  return xmlResponse(207, "multistatus", responses.join(""));
});

export const copyResource = Effect.fnUntraced(function* (
  request: Request,
  capability: Capability,
): Effect.fn.Return<Response, StatusError, ExchangeNeeds | Needs> {
  const exchange = yield* begin(request, capability, (PRESET.r | PRESET.w) & ~RIGHT.CONNECT);
  const { session, guard } = exchange;
  const check = Effect.gen(function* () {
    const source = yield* resourceOf(exchange);
    const destination = yield* destinationFor(exchange, source);
    const changed = destination.replaced ? yield* keptNode(source, destination) : destination.place.parent;
    yield* changed === undefined ? guard.checkRemove(destination.path) : guard.checkChange(changed);
    return { source, destination };
  });
  const { source, destination } = yield* session.transact(check);
  return yield* isDirectory(source) ? copyDirectory(exchange, source, destination) : copyFile(exchange, source);
});
