import { refuse, type StatusError } from "@berth/protocol/error";
import { BEARER_SUBPROTOCOL, LIMITS } from "@berth/protocol/limits";
import { holds, PRESET } from "@berth/protocol/rights";
import { Effect } from "effect";
import type { Capability } from "../capability/capability.ts";
import { invalidToken, signingSecret, verifyToken, verifyTokenFor } from "../capability/tokens.ts";
import type { Config } from "../config.ts";
import type { Address } from "../ports.ts";

const FILE_ROUTE = /^\/v1\/volumes\/[^/]+\/files(\/|$)/;
const NO_QUERY_ROUTE = /^\/v1\/([^/]+\/[^/]+\/)?(rpc|capabilities)(\/|$)/;

export function isUpgrade(request: Request): boolean {
  return request.headers.get("upgrade")?.toLowerCase() === "websocket";
}

export function subprotocolsOf(request: Request): string[] {
  return request.headers.get("sec-websocket-protocol")?.split(/\s*,\s*/) ?? [];
}

function basicPassword(encoded: string): string {
  try {
    const pair = atob(encoded);
    return pair.slice(pair.indexOf(":") + 1);
  } catch {
    return encoded;
  }
}

/** The request's token, from wherever its route allows one. */
export function credentialOf(request: Request): { token: string; inQuery: boolean } | undefined {
  const url = new URL(request.url);
  const [, scheme = "", value = ""] = /^(\w+)\s+(.+)$/.exec(request.headers.get("authorization") ?? "") ?? [];
  if (scheme.toLowerCase() === "bearer") return { token: value, inQuery: false };
  if (isUpgrade(request)) {
    const offered = subprotocolsOf(request).find((name) => name.startsWith(BEARER_SUBPROTOCOL));
    return offered === undefined ? undefined : { token: offered.slice(BEARER_SUBPROTOCOL.length), inQuery: false };
  }
  const token = url.searchParams.get("token");
  const isRead = request.method === "GET" || request.method === "HEAD";
  if (token !== null && isRead && !NO_QUERY_ROUTE.test(url.pathname)) return { token, inQuery: true };
  const isBasic = scheme.toLowerCase() === "basic" && FILE_ROUTE.test(url.pathname);
  return isBasic ? { token: basicPassword(value), inQuery: false } : undefined;
}

/** The challenge for a 401. Basic is offered only where it would not make a browser prompt over an app's page. */
export function challengeFor(request: Request): string {
  const url = new URL(request.url);
  const usedOther = /^bearer/i.test(request.headers.get("authorization") ?? "") || url.searchParams.has("token");
  return FILE_ROUTE.test(url.pathname) && !usedOther ? 'Basic realm="Berth", charset="UTF-8"' : 'Bearer realm="Berth"';
}

/** Verifies the request's token, and that it opens `address` if one is given. */
export const authenticate = Effect.fnUntraced(function* (
  config: Config,
  request: Request,
  address?: Address,
): Effect.fn.Return<Capability, StatusError> {
  yield* signingSecret(config);
  const credential = credentialOf(request);
  if (credential === undefined) {
    return yield* refuse(
      "ACCESS_DENIED",
      "no token was sent; use the header `Authorization: Bearer TOKEN`",
      "TOKEN_INVALID",
    );
  }
  const { token, inQuery } = credential;
  const capability = yield* address === undefined ? verifyToken(config, token) : verifyTokenFor(config, token, address);
  const isLink = holds(PRESET.r, capability.rights) && capability.exp <= Date.now() / 1000 + LIMITS.downloadSeconds;
  if (inQuery && (!isLink || capability.res === "*")) {
    const rule = `one in a URL must be read-only and expire within ${LIMITS.downloadSeconds} seconds`;
    return yield* invalidToken(`${rule}; derive a download link`);
  }
  return capability;
});
