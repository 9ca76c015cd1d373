import { holds, RIGHT } from "@berth/protocol/rights";
import { Effect, Predicate } from "effect";
import { Locks } from "../locks/locks.ts";
import type { Holder } from "../locks/table.ts";
import { Names } from "../store/names.ts";
import type { Exchange } from "./exchange.ts";
import { isToken, principalOf } from "./guard.ts";
import type { Resource } from "./live-properties.ts";
import { dav, escapeText } from "./markup.ts";
import { href } from "./responses.ts";
import { urlOf } from "./urls.ts";

/** The principal that took a lock may end it, and so may ADMIN over all that it covers. Nobody else is shown its token. */
export function mayUnlock({ session, start }: Exchange, holder: Holder, names: Names["Service"]): boolean {
  if (holder.principal === principalOf(session)) return true;
  return holds(start.rights, RIGHT.ADMIN) && names.pathUnder(start.state.node, holder.node) !== undefined;
}

type Describe = (resource: Pick<Resource, "node" | "url">, holders?: readonly Holder[]) => string;

/** Describes the locks on a resource, by default all. A handle's lock appears as one that has no token. */
export const activeLocksFor = Effect.fnUntraced(function* (
  exchange: Exchange,
): Effect.fn.Return<Describe, never, Locks | Names> {
  const { locks, names } = yield* Effect.all({ locks: Locks, names: Names });
  const rootUrl = ({ node }: Holder): string =>
    urlOf(exchange.request, names.pathUnder(exchange.start.state.node, node) ?? [], true);

  const describe = (holder: Holder, root: string): string => {
    const { id, ranges, deep, details, sub, expires } = holder;
    return dav(
      "activelock",
      dav("lockscope", dav(ranges.some(({ type }) => type === "WRITE") ? "exclusive" : "shared")),
      dav("locktype", dav("write")),
      dav("depth", deep ? "infinity" : "0"),
      Predicate.isString(details) ? details : sub === undefined ? "" : dav("owner", escapeText(sub)),
      dav("timeout", expires === undefined ? "Infinite" : `Second-${Math.ceil((expires - Date.now()) / 1000)}`),
      isToken(holder) && mayUnlock(exchange, holder, names) ? dav("locktoken", href(id)) : "",
      dav("lockroot", href(root)),
    );
  };
  return ({ node, url }, holders = locks.over(node.id)) =>
    holders.map((holder) => describe(holder, holder.node === node.id ? url : rootUrl(holder))).join("");
});
