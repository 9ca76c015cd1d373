import assert from "node:assert/strict";
import { RESOURCE_KINDS } from "@berth/protocol/resource";
import type { TestResource } from "../../support/api.ts";
import { Server } from "../../support/server.ts";
import type { Sizing } from "../compare.ts";
import { figure, table } from "../report.ts";
import { median, timed } from "../workload.ts";

const ROUNDS = 5;

async function firstAnswer(resource: TestResource): Promise<number> {
  const [seconds, { replies }] = await timed(() => resource.rpc({ calls: [{ id: 1, on: 0, method: "GetMetrics" }] }));
  assert(replies[0] !== undefined && "ok" in replies[0], `${resource.res} did not answer`);
  return seconds * 1000;
}

/** One POST through the gateway, at each stage of an object's life. */
export async function coldStart({ rounds = ROUNDS }: Sizing): Promise<string> {
  const times = RESOURCE_KINDS.map((kind) => ({ kind, runs: [] as number[][] }));
  for (let round = 0; round < rounds; round++) {
    await using server = await Server.start("workerd");
    await (await fetch(`${server.url}/health`)).arrayBuffer();
    for (const { kind, runs } of times) {
      const resource = await server.fresh(kind);
      const run = [await firstAnswer(await server.fresh(kind)), await firstAnswer(resource)];
      await resource.evict();
      runs.push([...run, await firstAnswer(resource), await firstAnswer(resource)]);
    }
  }
  const stages = ["First in its isolate, ms", "New object, ms", "Evicted object, ms", "Awake, ms"];
  const rows = times.map(({ kind, runs }) => [
    kind,
    ...stages.map((_, at) => figure(median(runs.map((run) => run[at] ?? 0)))),
  ]);
  return table([["Object", ...stages], ...rows]);
}
