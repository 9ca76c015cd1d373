import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { HOSTS } from "../support/hosts.ts";
import type { Server } from "../support/server.ts";
import { errorsIn, runFaults, startFaultyServer, WORKLOAD_NAMES } from "./run.ts";
import { Violation } from "./trial.ts";

const TIMEOUT_MS = 400_000;
/** A run ends at its first violation. About one kill in four shows a lost lock, so this many never all miss. */
const UNTIL_CAUGHT = 150;

it.each(HOSTS)("on %s, every promise holds under faults", { timeout: TIMEOUT_MS, retry: 0 }, async (host) => {
  await using server = await startFaultyServer(host);
  const { operations, faults } = await runFaults(server, { seed: 1, kills: 3 });
  expect(Object.keys(operations).sort()).toEqual([...WORKLOAD_NAMES].sort());
  expect([faults.kills, faults.cuts > 0]).toEqual([3, true]);
  expect(Object.keys(faults).join()).toMatch(/-to-object/);
  expect(errorsIn(server.output)).toEqual([]);
});

describe("the harness catches a server that", { timeout: TIMEOUT_MS }, () => {
  let server: Server;
  beforeAll(async () => {
    server = await startFaultyServer("deno");
  });
  afterAll(() => server.stop());

  // Which check fails first depends on the call that the fault hits. Without a plant, the runs above show that none does.
  it.each([
    ["forgets its replies", "berth_frames", "files"],
    ["forgets its locks", "locks", "locks"],
    ["acknowledges segments that it has not stored", "bucket", "blobs"],
  ])("%s", async (_, plant, workload) => {
    const run = runFaults(server, { seed: 1, kills: UNTIL_CAUGHT, workloads: [workload], plant });
    await expect(run).rejects.toThrow(Violation);
    await expect(run).rejects.not.toThrow(/no progress|never ended/);
  });
});
