/** Bits of a rights mask. All but ADMIN have Fuchsia's values. Masks are stored, so the values never change. */
export const RIGHT = {
  CONNECT: 0x1,
  READ_BYTES: 0x2,
  WRITE_BYTES: 0x4,
  EXECUTE: 0x8,
  GET_ATTRIBUTES: 0x10,
  UPDATE_ATTRIBUTES: 0x20,
  ENUMERATE: 0x40,
  TRAVERSE: 0x80,
  MODIFY_DIRECTORY: 0x100,
  ADMIN: 0x200,
} as const;

export const PRESET = { r: 0xd3, w: 0x1e5, x: 0xc9 } as const;

export type Right = keyof typeof RIGHT;
export type Preset = keyof typeof PRESET;
/** A mask of `RIGHT` bits. The wire carries names, never masks. */
export type Rights = number;

export const RIGHT_NAMES = Object.keys(RIGHT) as readonly Right[];
export const PRESET_NAMES = Object.keys(PRESET) as readonly Preset[];
const BITS: Readonly<Record<Right | Preset, Rights>> = { ...RIGHT, ...PRESET };

export function rightsOf(names: readonly (Right | Preset)[]): Rights {
  return names.reduce((mask, name) => mask | BITS[name], 0);
}

export function namesOf(rights: Rights): Right[] {
  return RIGHT_NAMES.filter((name) => (rights & RIGHT[name]) !== 0);
}

export function holds(held: Rights, needed: Rights): boolean {
  return (needed & ~held) === 0;
}

/** The rights of `needed` that `held` lacks, as text for a message. */
export function missing(held: Rights, needed: Rights): string {
  return namesOf(needed & ~held).join(", ");
}
