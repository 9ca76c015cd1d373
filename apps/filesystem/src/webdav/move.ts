import { refuse, type StatusError } from "@berth/protocol/error";
import { PRESET, RIGHT } from "@berth/protocol/rights";
import { type Capability, requireRights } from "@berth/runtime";
import { Effect } from "effect";
import { isDirectory } from "../store/inode.ts";
import { Paths } from "../tree/paths.ts";
import { Tree } from "../tree/tree.ts";
import { type DestinationNeeds, destinationFor, occupy, placed } from "./destination.ts";
import { begin, type ExchangeNeeds } from "./exchange.ts";
import { depthOf } from "./headers.ts";

/** One transaction, with the rights of Rename. Unlike Rename it replaces anything, and leaves WebDAV locks behind. */
export const moveResource = Effect.fnUntraced(function* (
  request: Request,
  capability: Capability,
): Effect.fn.Return<Response, StatusError, ExchangeNeeds | DestinationNeeds> {
  const { paths, tree } = yield* Effect.all({ paths: Paths, tree: Tree });
  const exchange = yield* begin(request, capability, RIGHT.ENUMERATE | RIGHT.MODIFY_DIRECTORY);
  const { session, start, path, guard } = exchange;
  const name = path.names.at(-1);
  if (name === undefined) return yield* refuse("ACCESS_DENIED", "the token's root cannot be moved");

  const move = Effect.gen(function* () {
    const source = yield* paths.find(start, path);
    if (isDirectory(source)) yield* depthOf(request);
    const from = { parent: (yield* paths.walk(start, path)).parent, name };
    const destination = yield* destinationFor(exchange, source);
    const { place, replaced } = destination;
    if (place.parent !== from.parent)
      yield* requireRights(start.rights, PRESET.r | PRESET.w, "a move to another directory");
    yield* guard.checkConditions(source);
    yield* guard.vacate(path);
    const put = Effect.sync(() => tree.move(from, place, source, replaced));
    yield* occupy(exchange, destination, Effect.as(put, source.id));
    return placed(destination);
  });
  return yield* session.transact(move);
});
