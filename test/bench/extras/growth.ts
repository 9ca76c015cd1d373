import { readdirSync, readFileSync } from "node:fs";
import { MiB } from "@berth/protocol/limits";
import { Server } from "../../support/server.ts";
import type { Sizing } from "../compare.ts";
import { figure, table } from "../report.ts";
import { berthSide } from "../sides/berth.ts";
import type { Workload } from "../workload.ts";
import { blobIngest } from "../workloads/blobs.ts";
import { largeFile, smallFiles } from "../workloads/files.ts";
import { output, pointerMoves } from "../workloads/live.ts";

const CASES: readonly [sizes: string, workload: Workload, scale: number][] = [
  ["5,000 and 50,000 files", smallFiles, 1],
  ["256 MiB and 2.5 GiB", largeFile, 1],
  ["205 MiB and 2 GiB", { ...blobIngest, units: { ...blobIngest.units, "blob-read": "MiB/s" } }, 0.8],
  ["64 and 640 MiB", output(1, 64 * MiB), 1],
  ["1,000 and 10,000 views", pointerMoves, 1],
];

/** The most that the server's workerd has had resident, in MiB. Only Linux tells. */
function peakMemory({ pid }: Server): string {
  if (process.platform !== "linux") return "unknown";
  const tasks = `/proc/${pid}/task`;
  const children = readdirSync(tasks).flatMap((task) => readFileSync(`${tasks}/${task}/children`, "utf8").split(" "));
  const statuses = children.filter(Boolean).map((child) => readFileSync(`/proc/${child}/status`, "utf8"));
  const status = statuses.find((text) => /^Name:\s+workerd/.test(text));
  return figure(Number(status?.match(/^VmHWM:\s+(\d+)/m)?.[1]) / 1024);
}

/** Berth alone, once at the usual size and once at ten times it, each on a new server. */
export async function growth({ scale }: Sizing): Promise<string> {
  const rows = [["Name", "Sizes", "Unit", "Usual", "Ten times", "Peak MiB, usual", "Peak MiB, ten times"]];
  for (const [sizes, workload, base] of CASES) {
    const measure = async (times: number): Promise<{ figures: Readonly<Record<string, number>>; peak: string }> => {
      await using server = await Server.start("workerd");
      await workload.run(berthSide(server), scale * base * 0.25);
      return { figures: await workload.run(berthSide(server), scale * base * times), peak: peakMemory(server) };
    };
    const runs = [await measure(1), await measure(10)];
    for (const [name, unit] of Object.entries(workload.units)) {
      const figures = runs.map((run) => figure(run.figures[name] ?? Number.NaN));
      rows.push([name, scale === 1 ? sizes : "scaled", unit, ...figures, ...runs.map(({ peak }) => peak)]);
    }
  }
  return table(rows);
}
