import { refuse, StatusError } from "@berth/protocol/error";
import type { ParsedPath } from "@berth/protocol/volume/path";
import { checkPreconditions, type Session } from "@berth/runtime";
import { Effect, Option } from "effect";
import { type Target, versionOf } from "../http/target.ts";
import { Locks } from "../locks/locks.ts";
import type { Holder } from "../locks/table.ts";
import { filesPrefix } from "../mounts/forward.ts";
import { etagOf, type Inode, isDirectory } from "../store/inode.ts";
import { Names } from "../store/names.ts";
import { Nodes } from "../store/nodes.ts";
import { showPath } from "../tree/access.ts";
import { Paths } from "../tree/paths.ts";
import { type ConditionList, isSatisfied, parseIfHeader, type ResourceState, tokensIn } from "./if-header.ts";
import { pathUnder } from "./urls.ts";

export type GuardNeeds = Paths | Nodes | Names | Locks;

/** A WebDAV lock, as opposed to a handle's. Only these stop a request; a handle's lock is advisory. */
export const isToken = (holder: Holder): boolean => holder.expires !== undefined;

/**
 * Whom a WebDAV lock belongs to (RFC 4918, section 6.4). Whoever derives a token chooses its `sub`, so a name counts
 * only together with the token that gave it: the parent, or for a pass the opener. A token with no name stands for itself.
 */
export function principalOf({ connection }: Session): string {
  const { sub, jti, anc, via } = connection.capability;
  return JSON.stringify([sub ?? { jti }, anc.at(-1), via?.at(-1)]);
}

/** A request's If header, and what the lock tokens in it allow. Check in the transaction that makes the change. */
export interface Guard {
  checkIf(): Effect.Effect<void, StatusError>;
  /** The If header, and HTTP's own preconditions on the request's resource. */
  checkConditions(node: Inode | undefined): Effect.Effect<void, StatusError>;
  /** For a change to the node's content, properties or entries. */
  checkChange(node: number): Effect.Effect<void, StatusError>;
  /** For taking the name `path` away. Gives the locks at and under it. */
  checkRemove(path: ParsedPath): Effect.Effect<Holder[], StatusError>;
  /** As `checkRemove`, and ends those locks. */
  vacate(path: ParsedPath): Effect.Effect<Holder[], StatusError>;
  /** True if the request has the lock's token, and comes from the principal that took it. */
  owns(holder: Holder): boolean;
}

const guardOf = Effect.fnUntraced(function* (
  request: Request,
  session: Session,
  { start, path: own }: Target,
): Effect.fn.Return<Guard, StatusError, GuardNeeds> {
  const { paths, nodes, names, locks } = yield* Effect.all({ paths: Paths, nodes: Nodes, names: Names, locks: Locks });
  const header = request.headers.get("if");
  const lists = header === null ? [] : parseIfHeader(header);
  if ("status" in lists) return yield* new StatusError(lists);
  const submitted = tokensIn(lists);

  const tokensOver = (node: number): Holder[] => locks.over(node).filter(isToken);
  const owns = ({ id, principal }: Holder): boolean => submitted.has(id) && principal === principalOf(session);

  /** A name that does not exist has the locks of the directory that it would be made in. */
  const stateOf = Effect.fnUntraced(function* ({
    resource,
  }: ConditionList): Effect.fn.Return<ResourceState, StatusError> {
    const path = resource === undefined ? own : yield* pathUnder(request, resource, filesPrefix(request));
    const found = path && Option.getOrUndefined(yield* Effect.option(paths.walk(start, path)));
    if (found === undefined) return { tokens: [] };
    const etag = found.depth === path?.names.length ? etagOf(nodes.get(found.target.id)) : undefined;
    return { etag, tokens: tokensOver(found.target.id).map(({ id }) => id) };
  });

  const checkIf = Effect.fnUntraced(function* (): Effect.fn.Return<void, StatusError> {
    for (const list of lists) if (isSatisfied(list, yield* stateOf(list))) return;
    if (header !== null) yield* refuse("BAD_STATE", "no list of the If header holds", "PRECONDITION_FAILED");
  });

  /** Of several shared locks, any one will do. */
  const checkChange = (node: number): Effect.Effect<void, StatusError> => {
    const held = tokensOver(node);
    if (held[0] === undefined || held.some(owns)) return Effect.void;
    const where = showPath(names.pathUnder(start.state.node, held[0].node) ?? []);
    return refuse("BAD_STATE", `${where} has a WebDAV lock; its holder must send the token in an If header`, "LOCKED");
  };

  const checkRemove = Effect.fnUntraced(function* (path: ParsedPath): Effect.fn.Return<Holder[], StatusError> {
    const { parent, target } = yield* paths.walk(start, path);
    const isWithin = ({ node }: Holder): boolean =>
      node === target.id || (isDirectory(target) && names.above(node).has(target.id));
    const within = (isDirectory(target) ? locks.all() : locks.over(target.id)).filter(isToken).filter(isWithin);
    for (const node of new Set([parent, ...within.map(({ node }) => node)])) yield* checkChange(node);
    return within;
  });

  return {
    owns,
    checkIf,
    checkChange,
    checkRemove,
    checkConditions: (node) => Effect.andThen(checkPreconditions(request, node && versionOf(node)), checkIf),
    vacate: (path) =>
      Effect.map(checkRemove(path), (within) => {
        for (const { id } of within) locks.release(id);
        return within;
      }),
  };
});

export const Guard = { of: guardOf };
