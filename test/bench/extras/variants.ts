import { MiB } from "@berth/protocol/limits";
import { type Comparison, compare, type Sizing, sidesOf, startServer } from "../compare.ts";
import { comparisonTable } from "../report.ts";
import { baselineSide } from "../sides/baseline.ts";
import type { Workload } from "../workload.ts";
import { watching } from "../workloads/files.ts";
import { echo, output } from "../workloads/live.ts";

/** A crowded terminal, and the peer's watcher made to poll as fast as it can. */
export async function variants({ scale, rounds = 3 }: Sizing): Promise<string> {
  await using server = await startServer();
  const comparisons: Comparison[] = [];
  const add = async (variant: string, workload: Workload, sides = sidesOf(server)): Promise<void> => {
    for (const each of await compare(workload, sides, { scale, rounds })) {
      comparisons.push({ ...each, name: `${each.name}, ${variant}` });
    }
  };
  await add("100 viewers", echo(100, 200));
  await add("100 viewers", output(100, 2 * MiB));
  await add("peer polling each 1 ms", watching, {
    ...sidesOf(server),
    baseline: baselineSide(server.url, { pollMs: 1 }),
  });
  return comparisonTable(comparisons);
}
