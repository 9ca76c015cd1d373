import type { Capability } from "@berth/runtime";

/** A short name for any text, 36 bits of FNV-1a. It hides nothing that can be guessed. */
export function digest(text: string): string {
  let [low, high] = [0x811c9dc5, 0x050c5d1f];
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ (low >>> 7), 0x01000193);
  }
  return (((high >>> 28) * 2 ** 32 + (low >>> 0)) % 36 ** 7).toString(36).padStart(7, "0");
}

/** A pin is the terminal's life, then a digest of the `sub` of each ancestor, so a new `sub` sheds no ban. */
export function pinFor(life: number, parent: Capability): string {
  return `${life}.${holdersOf(parent).join("")}`;
}

export const lifeOf = (pin: string): number => Number.parseInt(pin, 10);

function holdersOf({ pin = "", sub }: Capability): string[] {
  const earlier = pin.split(".")[1]?.match(/.{7}/g) ?? [];
  return [...new Set(sub === undefined ? earlier : [...earlier, digest(sub)])];
}

export const tokenKey = (jti: string): string => `token ${jti}`;
export const holderKey = (sub: string): string => `holder ${digest(sub)}`;

/** Every name under which a ban reaches this token. */
export function keysOf(capability: Capability): string[] {
  const holders = holdersOf(capability).map((holder) => `holder ${holder}`);
  return [...[...capability.anc, capability.jti].map(tokenKey), ...holders];
}
