import { refuse, type StatusError } from "@berth/protocol/error";
import { RIGHT } from "@berth/protocol/rights";
import { longerThan } from "@berth/protocol/text";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import type { Capability } from "@berth/runtime";
import { Effect } from "effect";
import { Locks } from "../locks/locks.ts";
import { WHOLE } from "../locks/ranges.ts";
import { type Inode, isDirectory } from "../store/inode.ts";
import { Names } from "../store/names.ts";
import { showPath } from "../tree/access.ts";
import { Paths } from "../tree/paths.ts";
import { activeLocksFor, mayUnlock } from "./active-locks.ts";
import { noParent } from "./destination.ts";
import { begin, type Exchange, type ExchangeNeeds, resourceOf } from "./exchange.ts";
import { type GuardNeeds, isToken, principalOf } from "./guard.ts";
import { depthOf, expiryOf } from "./headers.ts";
import { dav, serialize } from "./markup.ts";
import { xmlResponse } from "./responses.ts";
import { ownUrl } from "./urls.ts";
import { badXml, childOf, type Element, readXml } from "./xml.ts";

/** Only the lock in question is described, because some clients take the first for theirs. */
const granted = Effect.fnUntraced(function* (
  exchange: Exchange,
  node: Inode,
  token: string,
  status: number,
): Effect.fn.Return<Response, never, GuardNeeds> {
  const holders = (yield* Locks).over(node.id).filter(({ id }) => id === token);
  const active = (yield* activeLocksFor(exchange))({ node, url: ownUrl(exchange.request, isDirectory(node)) }, holders);
  return xmlResponse(status, "prop", dav("lockdiscovery", active), { "lock-token": `<${token}>` });
});

const refresh = Effect.fnUntraced(function* (exchange: Exchange): Effect.fn.Return<Response, StatusError, GuardNeeds> {
  const { request, guard } = exchange;
  if (!request.headers.has("if"))
    return yield* refuse("INVALID_ARGS", "a LOCK needs a lockinfo body, or an If header with the token to refresh");
  const locks = yield* Locks;
  const node = yield* resourceOf(exchange);
  const held = locks.over(node.id).filter(isToken).find(guard.owns);
  if (held === undefined)
    return yield* refuse("BAD_STATE", "the If header names no lock of yours here", "PRECONDITION_FAILED");
  locks.refresh(held.id, expiryOf(request));
  return yield* granted(exchange, node, held.id, 200);
});

/** A name that does not exist becomes an empty file. Gives whether it did. */
const ensureExists = Effect.fnUntraced(function* (exchange: Exchange): Effect.fn.Return<boolean, StatusError, Paths> {
  const { start, path, guard } = exchange;
  const paths = yield* Paths;
  const { target, depth } = yield* paths.walk(start, path);
  if (depth === path.names.length) return yield* Effect.as(resourceOf(exchange), false);
  if (depth < path.names.length - 1) return yield* noParent(path.names.slice(0, depth + 1));
  const precondition = (): Effect.Effect<void, StatusError> =>
    Effect.andThen(guard.checkConditions(undefined), () => guard.checkChange(target.id));
  return (yield* paths.write(start, path, new Uint8Array(0), { precondition })).created;
});

const take = Effect.fnUntraced(function* (
  exchange: Exchange,
  info: Element,
): Effect.fn.Return<Response, StatusError, GuardNeeds> {
  const { request, session, start, path } = exchange;
  const { webdavLocks, webdavOwnerBytes } = VOLUME_LIMITS;
  const locks = yield* Locks;
  const scope = ["exclusive", "shared"].find((each) => childOf(childOf(info, "lockscope"), each));
  if (scope === undefined || !childOf(childOf(info, "locktype"), "write"))
    return yield* badXml("a lockinfo needs the locktype write, and the lockscope exclusive or shared");
  const owner = childOf(info, "owner");
  const details = owner && serialize(owner);
  if (longerThan(details ?? "", webdavOwnerBytes)) return yield* badXml(`its owner has over ${webdavOwnerBytes} bytes`);
  if (locks.all().filter(isToken).length >= webdavLocks)
    return yield* refuse("NO_RESOURCES", `a volume has at most ${webdavLocks} WebDAV locks`);

  const depth = yield* depthOf(request, "0");
  const created = yield* ensureExists(exchange);
  const node = yield* (yield* Paths).find(start, path);
  const id = `urn:uuid:${crypto.randomUUID()}`;
  const { sub } = session.connection.capability;
  const holder = {
    id,
    node: node.id,
    sub,
    principal: principalOf(session),
    expires: expiryOf(request),
    details,
    deep: depth > 0 && isDirectory(node),
  };
  const inTheWay = `another lock is in the way of one on ${showPath(path.names)}`;
  yield* Effect.mapError(locks.take(holder, { ...WHOLE, type: scope === "shared" ? "READ" : "WRITE" }), (error) =>
    error.status === "BAD_STATE" ? refuse("BAD_STATE", `${inTheWay}: ${error.message}`, "LOCKED") : error,
  );
  return yield* granted(exchange, node, id, created ? 201 : 200);
});

/** A WebDAV lock is an advisory lock on the whole node, whose owner is the lock token. */
export const lockResource = Effect.fnUntraced(function* (
  request: Request,
  capability: Capability,
): Effect.fn.Return<Response, StatusError, ExchangeNeeds> {
  const exchange = yield* begin(request, capability, RIGHT.WRITE_BYTES);
  const info = yield* readXml(request, "lockinfo");
  return yield* exchange.session.transact(info === undefined ? refresh(exchange) : take(exchange, info));
});

export const unlockResource = Effect.fnUntraced(function* (
  request: Request,
  capability: Capability,
): Effect.fn.Return<Response, StatusError, ExchangeNeeds> {
  const exchange = yield* begin(request, capability, RIGHT.WRITE_BYTES);
  const token = request.headers.get("lock-token")?.replace(/^<|>$/g, "");
  if (token === undefined) return yield* refuse("INVALID_ARGS", "UNLOCK needs a Lock-Token header");
  const locks = yield* Locks;
  const release = Effect.gen(function* () {
    const node = yield* resourceOf(exchange);
    const held = locks.over(node.id).find((holder) => isToken(holder) && holder.id === token);
    if (held === undefined) return yield* refuse("BAD_STATE", `${showPath(exchange.path.names)} has no such lock`);
    if (!mayUnlock(exchange, held, yield* Names))
      return yield* refuse("ACCESS_DENIED", "ending someone else's lock needs ADMIN");
    locks.release(token);
  });
  yield* exchange.session.transact(release);
  return new Response(null, { status: 204 });
});
