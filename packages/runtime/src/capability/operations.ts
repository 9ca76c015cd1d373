import type { Derived, DeriveRequest, GrantPage, Revoked, RevokeRequest, TokenInfo } from "@berth/protocol/capability";
import { refuse, type StatusError } from "@berth/protocol/error";
import { LIMITS } from "@berth/protocol/limits";
import { formatResource } from "@berth/protocol/resource";
import { holds, missing, PRESET, RIGHT, rightsOf } from "@berth/protocol/rights";
import { quote } from "@berth/protocol/status";
import { randomId } from "@berth/protocol/text";
import { Effect } from "effect";
import { Connections } from "../connection/connections.ts";
import { Domain } from "../object/domain.ts";
import { Lifecycle } from "../object/lifecycle.ts";
import { Outbox } from "../object/outbox.ts";
import { Ports } from "../ports.ts";
import { Sql } from "../storage/sql.ts";
import { type Capability, infoOf, lineage } from "./capability.ts";
import { Grants } from "./grants.ts";
import { signToken, verifyTokenFor } from "./tokens.ts";
import { viaDerived } from "./via.ts";

const DOWNLOAD_SECONDS = 300;

/** ADMIN on a folder, a view or a destroyed resource gives no say over the tokens of all the rest. */
const isAdmin = Effect.fnUntraced(function* (
  capability: Capability,
): Effect.fn.Return<boolean, never, Domain | Lifecycle> {
  const { path, pin, ...whole } = capability;
  if (!holds(capability.rights, RIGHT.ADMIN)) return false;
  if (!path && pin === undefined) return true;
  if (!(yield* Lifecycle).exists()) return false;
  const domain = yield* Domain;
  const opensAll = Effect.zipWith(domain.root(capability), domain.root(whole), (own, top) => own.id === top.id);
  return yield* Effect.orElseSucceed(opensAll, () => false);
});

const narrow = Effect.fnUntraced(function* (
  parent: Capability,
  request: DeriveRequest,
): Effect.fn.Return<Capability, StatusError, Ports | Domain | Lifecycle> {
  const res = formatResource((yield* Ports).address);
  if ((request.res ?? res) !== res) {
    return yield* refuse("ACCESS_DENIED", `a token for ${quote(res)} cannot derive one for another resource`);
  }
  const most = request.download ? parent.rights & PRESET.r : parent.rights;
  const rights = request.rights === undefined ? most : rightsOf(request.rights);
  if (!holds(most, rights)) {
    const lacking = request.download ? "a download link cannot have" : "the parent token lacks";
    return yield* refuse("ACCESS_DENIED", `rights never grow: ${lacking} ${missing(most, rights)}`);
  }
  const anc = lineage(parent);
  if (anc.length > LIMITS.tokenAncestors) {
    return yield* refuse("NO_RESOURCES", `a token has at most ${LIMITS.tokenAncestors} ancestors`);
  }
  const now = Date.now() / 1000;
  const ttl = request.ttl ?? (request.download && request.exp === undefined ? DOWNLOAD_SECONDS : Infinity);
  const longest = request.download ? Math.floor(now + LIMITS.downloadSeconds) : Infinity;
  const exp = Math.min(parent.exp, request.exp ?? Infinity, Math.ceil(now + ttl), longest);
  if (exp <= now) return yield* refuse("INVALID_ARGS", "`exp` is in the past; it counts seconds since 1970");

  yield* (yield* Lifecycle).admit(parent);
  const { path, pin } = yield* (yield* Domain).pin(parent, request.path);
  const { hops } = parent;
  const sub = request.sub ?? parent.sub;
  return { res, rights, path, exp, jti: randomId(), sub, anc, pin, via: viaDerived(parent, sub), hops };
});

/** `origin` is where a download link will point. Links are not recorded, so they cost no row. */
export const derive = Effect.fnUntraced(function* (
  parent: Capability,
  request: DeriveRequest,
  origin: string,
): Effect.fn.Return<Derived, StatusError, Ports | Domain | Lifecycle | Sql | Grants> {
  const sql = yield* Sql;
  const child = yield* sql.transact(narrow(parent, request));
  const token = yield* signToken((yield* Ports).config, child);
  if (!request.download) {
    yield* sql.transact((yield* Grants).record(child));
    return { token, ...infoOf(child) };
  }
  const path = (yield* Domain).downloadPath?.(child);
  if (path === undefined) return yield* refuse("NOT_SUPPORTED", "this resource has nothing to download");
  return { token, ...infoOf(child), url: `${origin}${path}?token=${token}` };
});

export const inspect = Effect.fnUntraced(function* (
  capability: Capability,
): Effect.fn.Return<TokenInfo, StatusError, Grants> {
  yield* (yield* Grants).check(capability);
  return infoOf(capability);
});

export const listGrants = Effect.fnUntraced(function* (
  holder: Capability,
  after: string,
): Effect.fn.Return<GrantPage, StatusError, Grants | Domain | Lifecycle> {
  const grants = yield* Grants;
  yield* grants.check(holder);
  const seesAll = yield* isAdmin(holder);
  return grants.list(after, (grant) => seesAll || grant.anc.includes(holder.jti));
});

/** Answers once the revocation is stored here and has been offered to the other objects that it concerns. */
export const revoke = Effect.fnUntraced(function* (
  holder: Capability,
  request: RevokeRequest,
): Effect.fn.Return<Revoked, StatusError, Ports | Sql | Grants | Connections | Outbox | Domain | Lifecycle> {
  const { config, address } = yield* Ports;
  const grants = yield* Grants;
  const connections = yield* Connections;
  const shown = request.token === undefined ? undefined : yield* verifyTokenFor(config, request.token, address);
  const jti = shown?.jti ?? request.jti ?? holder.jti;
  const derived = grants.find(jti);
  const target = shown ?? (jti === holder.jti ? holder : derived);
  if (target?.res === "*") {
    return yield* refuse("INVALID_ARGS", "a * token cannot be revoked; it ends by expiry or a new BERTH_SECRET");
  }
  if (jti !== holder.jti) yield* grants.check(holder);
  const byAdmin = yield* isAdmin(holder);
  if (!byAdmin && !(target && lineage(target).includes(holder.jti))) {
    const rule = "without ADMIN on the whole resource, a token revokes only itself and those derived from it";
    return yield* refuse("ACCESS_DENIED", rule);
  }
  const before = connections.size;
  // An id that was minted outside, or a pass that an admin turns away, may come again with a later expiry.
  const mayReturn = target?.pin === undefined || (byAdmin && target.hops !== undefined);
  const until = (derived ?? (mayReturn ? undefined : target))?.exp;
  (yield* Sql).transaction(() => grants.revoke(jti, until));
  const connectionsEnded = before - connections.size;
  yield* (yield* Outbox).flush();
  return { revoked: jti, connectionsEnded };
});
