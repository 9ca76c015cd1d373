import { type Capability, holderTrace } from "@berth/runtime";

const tokenKey = (jti: string): string => `token ${jti}`;
const viaKey = (trace: string): string => `via ${trace}`;
const holderKeys = (sub: string | undefined): string[] => (sub === undefined ? [] : [viaKey(holderTrace(sub))]);

/**
 * What a ban on this token's holder is stored under. Their `sub` outlasts a renewal. If a volume handed the token
 * out, so does the token that they opened it with, from which they could get another.
 */
export function namesOf({ jti, sub, via = [] }: Capability, isHandedOut: boolean): string[] {
  return [tokenKey(jti), ...holderKeys(sub), ...(isHandedOut ? via.slice(-1).map(viaKey) : [])];
}

/** Every name under which a ban reaches this token. */
export function keysOf({ anc, jti, sub, via = [] }: Capability): string[] {
  return [...[...anc, jti].map(tokenKey), ...holderKeys(sub), ...via.map(viaKey)];
}
