import type { PtyEvent } from "@berth/protocol/terminal/device";

const [LF, CR] = [0x0a, 0x0d];

/** The keys that a cooked client gets as events. */
export const CONTROL_KEYS: ReadonlyMap<number, PtyEvent> = new Map([
  [0x03, "INTERRUPT"],
  [0x1a, "SUSPEND"],
]);

/** A cooked client's output: each LF as CR LF. */
export function cook(data: Uint8Array): Uint8Array {
  const cooked = new Uint8Array(data.reduce((length, byte) => length + Number(byte === LF), data.length));
  let at = 0;
  for (const byte of data) {
    if (byte === LF) cooked[at++] = CR;
    cooked[at++] = byte;
  }
  return cooked;
}
