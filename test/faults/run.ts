import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { RESOURCE_KINDS, type Resource } from "@berth/protocol/resource";
import type { Host } from "../support/hosts.ts";
import { FaultyLink } from "../support/proxy.ts";
import { Server } from "../support/server.ts";
import { audit } from "./audit.ts";
import { Saboteur } from "./saboteur.ts";
import { check, PATIENCE_MS, Tally, Trial } from "./trial.ts";
import { blobs } from "./workloads/blobs.ts";
import { files, mountedName } from "./workloads/files.ts";
import { links } from "./workloads/links.ts";
import { locks } from "./workloads/locks.ts";
import { pointer } from "./workloads/pointer.ts";
import { terminal } from "./workloads/terminal.ts";

const WORKLOADS = { files, locks, blobs, links, terminal, pointer };
export type WorkloadName = keyof typeof WORKLOADS;
export const WORKLOAD_NAMES = Object.keys(WORKLOADS) as WorkloadName[];

/** Every client must get somewhere in each life of the server that has such a number. The others end early. */
const FULL_LIFE_EVERY = 10;
/** In the middle of each such run of lives, the clients pause while every object is evicted. */
const LULL_EVERY = 10;
const LONG_RUN_KILLS = 20;

export interface RunOptions {
  readonly seed: number;
  readonly kills: number;
  readonly workloads?: readonly WorkloadName[];
  /** See `Conditions`. */
  readonly plant?: string;
  /** Ends the faults early. The checks are still made. */
  readonly signal?: AbortSignal;
  readonly onKill?: (report: Report) => void;
}

export interface Report {
  /** Acknowledged, by workload. */
  readonly operations: Record<string, number>;
  readonly faults: Record<string, number>;
  readonly refusals: Record<string, number>;
}

export function startFaultyServer(host: Host): Promise<Server> {
  return Server.start(host, { wrapper: join(import.meta.dirname, "faulty-ports.ts") });
}

/** Runs the workloads under faults, and then checks what is stored. Throws a `Violation` if a promise was broken. */
export async function runFaults(server: Server, options: RunOptions): Promise<Report> {
  const { seed, kills, workloads: names = WORKLOAD_NAMES } = options;
  await using stack = new AsyncDisposableStack();
  const network = await Promise.all([1, 2, 3].map(async () => stack.use(await FaultyLink.to(server.url))));
  const token = await server.mint({ exp: Math.floor(Date.now() / 1000) + 7 * 86_400 });
  const trial = stack.use(new Trial(seed, token, network, kills >= LONG_RUN_KILLS));
  const saboteur = new Saboteur(server, network, trial.random("faults"), options.plant);
  const objects: Resource[] = RESOURCE_KINDS.map((kind) => ({ kind, name: trial.id }));
  objects.push({ kind: "volume", name: mountedName(trial) });
  const operations = new Tally();
  const report = (): Report => ({
    operations: Object.fromEntries(operations),
    faults: Object.fromEntries([...saboteur.faults].sort()),
    refusals: Object.fromEntries(trial.refusals),
  });

  await saboteur.restorePorts(); // A run that failed on this server has left its faults on.
  const workloads = await Promise.all(names.map(async (name) => ({ name, ...(await WORKLOADS[name](trial)) })));
  const clients = workloads.flatMap(({ name, steps }) => steps.map((step, n) => ({ name, id: `${name} ${n}`, step })));
  /** The clients that have finished no operation in this life of the server. */
  let idle = new Set<string>();
  let isStopping = false;
  let lull: Promise<void> | undefined;
  const loops = clients.map(({ name, id, step }) =>
    trial.background(id, async () => {
      for (const pace = trial.random(id); !isStopping && !trial.isOver; await sleep(pace.between(0, 40))) {
        await lull;
        if ((await step()) === false) continue;
        operations.add(name);
        idle.delete(id);
      }
    }),
  );

  for (let life = 0; ; life++) {
    const isLast = life === kills || options.signal?.aborted;
    const plan = trial.random(`life ${life}`);
    await saboteur.failPorts();
    idle = new Set(clients.map(({ id }) => id));
    const mayIdle = life % FULL_LIFE_EVERY === 0 || isLast ? 0 : plan.between(1, clients.length);
    const stalled = (): string => `no progress by ${[...idle].join(", ")}`;
    await trial.unlessFailed(trial.eventually(() => idle.size <= mayIdle, stalled));
    if (life % LULL_EVERY === LULL_EVERY / 2) {
      lull = saboteur.evictAll(objects);
      await trial.unlessFailed(lull);
      idle = new Set(clients.map(({ id }) => id));
      await trial.unlessFailed(trial.eventually(() => idle.size === 0, stalled));
    }
    for (let left = plan.between(1, 8); left > 0; left--) {
      await saboteur.disturb(objects);
      await trial.unlessFailed(sleep(plan.between(0, 120)));
    }
    if (isLast) break;
    await saboteur.kill();
    options.onKill?.(report());
  }

  isStopping = true;
  await saboteur.stop();
  const ended = Promise.all(loops).then(() => true);
  const timeout = sleep(PATIENCE_MS, false, { ref: false });
  check(await trial.unlessFailed(Promise.race([ended, timeout])), "an operation never ended");
  await trial.unlessFailed(Promise.all(workloads.map(({ name, verify }) => trial.background(name, verify))));
  await trial.unlessFailed(trial.background("the audit", () => audit(trial)));
  return report();
}

/** The lines at error level, by which a server reports a defect of its own. */
export const errorsIn = (log: string): string[] => log.split("\n").filter((line) => line.includes('"level":"error"'));
