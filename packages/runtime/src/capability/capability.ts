import type { Claims, TokenInfo } from "@berth/protocol/capability";
import { refuse, type StatusError } from "@berth/protocol/error";
import { namesOf, type Rights, rightsOf } from "@berth/protocol/rights";

/** A verified token. Connections store it as JSON. */
export interface Capability extends Omit<Claims, "rights" | "anc"> {
  readonly rights: Rights;
  readonly anc: readonly string[];
}

export function capabilityOf(claims: Claims): Capability {
  return { ...claims, rights: rightsOf(claims.rights), anc: claims.anc ?? [] };
}

export function infoOf({ anc, ...capability }: Capability): TokenInfo {
  return { ...capability, rights: namesOf(capability.rights), ...(anc.length > 0 && { anc }) };
}

/** The ids whose revocation ends this token. The operator's key has none. */
export function lineage(capability: Capability): readonly string[] {
  return capability.res === "*" ? [] : [...capability.anc, capability.jti];
}

export function hasExpired(capability: Capability): boolean {
  return capability.exp * 1000 <= Date.now();
}

export function expired(capability: Capability): StatusError {
  const when = new Date(Math.max(0, capability.exp * 1000)).toISOString();
  return refuse("ACCESS_DENIED", `the token expired at ${when}`, "TOKEN_EXPIRED");
}

export function revoked(): StatusError {
  return refuse("ACCESS_DENIED", "the token, or one that it was derived from, has been revoked", "TOKEN_REVOKED");
}
