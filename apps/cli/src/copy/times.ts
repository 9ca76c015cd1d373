const microseconds = (ns: bigint): bigint => (ns < 0n ? 0n : ns / 1000n);

/** Node sets times to the microsecond, and a volume has none before 1970, so finer differences are not changes. */
export function isSameTime(a: bigint | undefined, b: bigint | undefined): boolean {
  return a !== undefined && b !== undefined && microseconds(a) === microseconds(b);
}

/** Seconds for `utimes`. A double is too coarse for nanoseconds, so it aims where rounding stays in the microsecond. */
export function toSeconds(ns: bigint): number {
  const fraction = Number(ns % 1_000_000_000n);
  const withinMicrosecond = fraction % 1000;
  const aimed = fraction === 0 ? 0 : fraction - withinMicrosecond + Math.min(700, Math.max(300, withinMicrosecond));
  return Number(ns / 1_000_000_000n) + aimed / 1e9;
}
