import type { StatusError } from "@berth/protocol/error";
import type { Rights } from "@berth/protocol/rights";
import { type Capability, requireRights, type Session, Sessions } from "@berth/runtime";
import { Effect, type Scope } from "effect";
import { type Target, targetOf } from "../http/target.ts";
import { type Inode, isDirectory, isFile } from "../store/inode.ts";
import { notFile } from "../tree/access.ts";
import { Paths } from "../tree/paths.ts";
import { Guard, type GuardNeeds } from "./guard.ts";

export type ExchangeNeeds = Sessions | GuardNeeds | Scope.Scope;

/** One WebDAV request. */
export interface Exchange extends Target {
  readonly request: Request;
  readonly session: Session;
  readonly guard: Guard;
}

export const exchangeIn = Effect.fnUntraced(function* (
  session: Session,
  request: Request,
  needed: Rights,
): Effect.fn.Return<Exchange, StatusError, GuardNeeds> {
  const target = yield* targetOf(session, request);
  yield* requireRights(target.start.rights, needed, request.method);
  return { ...target, request, session, guard: yield* Guard.of(request, session, target) };
});

/** For a request whose session ends with its handler. */
export const begin = Effect.fnUntraced(function* (
  request: Request,
  capability: Capability,
  needed: Rights,
): Effect.fn.Return<Exchange, StatusError, ExchangeNeeds> {
  return yield* exchangeIn(yield* (yield* Sessions).scoped(capability), request, needed);
});

/** WebDAV has no word for a symlink, a pipe or a terminal, and a client would fail on one that posed as a file. */
export const isResource = (node: Inode): boolean => isFile(node) || isDirectory(node);

/** The file or directory that the request names, if its conditions hold. */
export const resourceOf = Effect.fnUntraced(function* ({
  start,
  path,
  guard,
}: Exchange): Effect.fn.Return<Inode, StatusError, Paths> {
  const node = yield* (yield* Paths).find(start, path);
  if (!isResource(node)) return yield* notFile(node, path.names);
  return yield* Effect.as(guard.checkConditions(node), node);
});
