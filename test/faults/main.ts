// The long run: `pnpm faults --host deno --kills 200 --seed 1`.
import { parseArgs } from "node:util";
import { HOSTS } from "../support/hosts.ts";
import { errorsIn, type Report, runFaults, startFaultyServer, WORKLOAD_NAMES } from "./run.ts";

function usage(): never {
  console.error(`usage: pnpm faults [--host ${HOSTS.join("|")}] [--kills N] [--seed N] [--plant TABLE|bucket]
                   [--only ${WORKLOAD_NAMES.join("|")}]...`);
  process.exit(2);
}

function readArguments() {
  const text = { type: "string" } as const;
  try {
    const only = { ...text, multiple: true } as const;
    return parseArgs({ options: { host: text, kills: text, seed: text, plant: text, only } }).values;
  } catch {
    return usage();
  }
}

const whole = (text: string): number => (/^\d{1,9}$/.test(text) ? Number(text) : usage());
const oneOf = <A>(choices: readonly A[], text: string): A => choices.find((each) => each === text) ?? usage();

const given = readArguments();
const host = oneOf(HOSTS, given.host ?? "workerd");
const kills = whole(given.kills ?? "200");
const seed = whole(given.seed ?? String(Date.now() % 1_000_000));
const workloads = given.only?.map((name) => oneOf(WORKLOAD_NAMES, name));

const started = Date.now();
const server = await startFaultyServer(host);
let report: Report | undefined;
let failure: unknown;
const onKill = (latest: Report): void => {
  report = latest;
  const operations = Object.values(latest.operations).reduce((sum, count) => sum + count, 0);
  console.error(`${host}, seed ${seed}: kill ${latest.faults.kills} of ${kills}, ${operations} operations`);
};
const interruption = new AbortController();
for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => interruption.abort());
try {
  report = await runFaults(server, { seed, kills, workloads, plant: given.plant, onKill, signal: interruption.signal });
} catch (error) {
  failure = error;
}

const errors = errorsIn(server.output);
const passed = failure === undefined && errors.length === 0;
const seconds = Math.round((Date.now() - started) / 1000);
console.log(JSON.stringify({ host, seed, passed, seconds, ...report, serverErrors: errors.length }, null, 2));
if (passed) await server.stop();
else {
  await server.kill();
  console.error(failure ?? "", ...errors.slice(0, 10), `\nThe server's state is kept in ${server.stateDir}`);
}
process.exit(passed ? 0 : 1);
