import type { Side } from "./side.ts";

/** In `ms` less is better. The others are rates. */
export type Unit = "files/s" | "entries/s" | "writes/s" | "MiB/s" | "ms";

export interface Workload {
  /** The figures that one run gives. */
  readonly units: Readonly<Record<string, Unit>>;
  readonly rounds: number;
  /** One run on new resources. `scale` multiplies its size. It throws if any result is wrong. */
  run(side: Side, scale: number): Promise<Readonly<Record<string, number>>>;
}

export const scaled = (size: number, scale: number): number => Math.max(1, Math.round(size * scale));

export async function timed<A>(work: () => Promise<A>): Promise<[seconds: number, result: A]> {
  const start = performance.now();
  const result = await work();
  return [(performance.now() - start) / 1000, result];
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (index: number): number => sorted[index] ?? Number.NaN;
  return (at((sorted.length - 1) >> 1) + at(sorted.length >> 1)) / 2;
}

/** The median of `count` turns, one after another, in milliseconds. */
export async function latency(count: number, turn: (index: number) => Promise<void>): Promise<number> {
  const times: number[] = [];
  for (let index = 0; index < count; index++) times.push((await timed(() => turn(index)))[0] * 1000);
  return median(times);
}
