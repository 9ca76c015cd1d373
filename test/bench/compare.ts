import { join } from "node:path";
import { Server } from "../support/server.ts";
import type { Sides } from "./side.ts";
import { baselineSide } from "./sides/baseline.ts";
import { berthSide } from "./sides/berth.ts";
import { median, type Unit, type Workload } from "./workload.ts";

const WARM_UP_SCALE = 0.25;

export interface Comparison {
  readonly name: string;
  readonly unit: Unit;
  /** Medians of the rounds. */
  readonly berth: number;
  readonly baseline: number;
  /** Above 1, Berth is better. */
  readonly ratio: number;
  readonly rounds: Record<keyof Sides, readonly number[]>;
}

export interface Sizing {
  readonly scale: number;
  /** Default: the workload's own number. */
  readonly rounds?: number;
}

/** One workerd with Berth and the baselines in it. */
export function startServer(): Promise<Server> {
  const own = (name: string): string => join(import.meta.dirname, "workers", name);
  return Server.start("workerd", {
    workers: [own("gateway"), own("baseline"), "filesystem", "pty", "blob", "pointer"],
  });
}

export const sidesOf = (server: Server): Sides => ({ berth: berthSide(server), baseline: baselineSide(server.url) });

/** After a warm-up that is not counted, the sides take turns, and take turns to go first. */
export async function compare(workload: Workload, sides: Sides, { scale, rounds }: Sizing): Promise<Comparison[]> {
  const order: (keyof Sides)[] = ["berth", "baseline"];
  const runs: Record<keyof Sides, Readonly<Record<string, number>>[]> = { berth: [], baseline: [] };
  for (const side of order) await workload.run(sides[side], scale * WARM_UP_SCALE);
  for (let round = 0; round < (rounds ?? workload.rounds); round++) {
    for (const side of order) runs[side].push(await workload.run(sides[side], scale));
    order.reverse();
  }
  return Object.entries(workload.units).map(([name, unit]) => {
    const figures = (side: keyof Sides): number[] => runs[side].map((run) => run[name] ?? Number.NaN);
    const all = { berth: figures("berth"), baseline: figures("baseline") };
    const [berth, baseline] = [median(all.berth), median(all.baseline)];
    return { name, unit, berth, baseline, ratio: unit === "ms" ? baseline / berth : berth / baseline, rounds: all };
  });
}
