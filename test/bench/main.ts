// `pnpm bench`. docs/performance.md gives the method.
import { cpus, loadavg } from "node:os";
import { parseArgs } from "node:util";
import { type Comparison, compare, type Sizing, sidesOf, startServer } from "./compare.ts";
import { EXTRAS } from "./extras/index.ts";
import { comparisonTable, rounded } from "./report.ts";
import { WORKLOADS } from "./workloads/index.ts";

const NAMES = WORKLOADS.flatMap(({ units }) => Object.keys(units));

const USAGE = `Usage: pnpm bench [--json] [--scale N] [--rounds N] [NAME...]
       pnpm bench --extras [--scale N] [EXTRA...]

Runs Berth and its baselines in turn on one local workerd. A ratio above 1 means that Berth is better.

  --json      print only an array of {name, unit, berth, baseline, ratio}
  --scale N   multiply every size by N (default 1)
  --rounds N  measure each side N times (default 3 to 9, by workload)
  --extras    run the slower measurements instead

Names:  ${NAMES.join(" ")}
Extras: ${Object.keys(EXTRAS).join(" ")}`;

interface Options extends Sizing {
  readonly names: readonly string[];
  readonly json: boolean;
  readonly extras: boolean;
  readonly help: boolean;
}

function readOptions(): Options {
  const [flag, text] = [{ type: "boolean", default: false }, { type: "string" }] as const;
  const options = { json: flag, extras: flag, help: flag, scale: text, rounds: text };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const known = values.extras ? Object.keys(EXTRAS) : NAMES;
  const unknown = positionals.find((name) => !known.includes(name));
  const [scale, rounds] = [Number(values.scale ?? 1), values.rounds === undefined ? undefined : Number(values.rounds)];
  if (unknown !== undefined) throw new Error(`no benchmark is called ${JSON.stringify(unknown)}`);
  if (!(scale > 0 && scale <= 10)) throw new Error("--scale takes a number above 0 and at most 10");
  if (rounds !== undefined && !(Number.isInteger(rounds) && rounds > 0)) throw new Error("--rounds takes a count");
  if (values.json && values.extras) throw new Error("the extras have no --json form");
  return { ...values, scale, rounds, names: positionals.length > 0 ? positionals : known };
}

async function runWorkloads(options: Options): Promise<void> {
  await using server = await startServer();
  // Its files come to several GiB.
  process.once("SIGINT", () => server.stop().then(() => process.exit(130)));
  const comparisons: Comparison[] = [];
  for (const workload of WORKLOADS) {
    const names = Object.keys(workload.units).filter((name) => options.names.includes(name));
    if (names.length === 0) continue;
    if (!options.json) console.error(`measuring ${names.join(", ")}`);
    comparisons.push(...(await compare(workload, sidesOf(server), options)).filter(({ name }) => names.includes(name)));
  }
  const rows = comparisons.map(({ name, unit, berth, baseline, ratio }) => {
    return { name, unit, berth: rounded(berth), baseline: rounded(baseline), ratio: rounded(ratio) };
  });
  console.log(options.json ? JSON.stringify(rows, null, 2) : comparisonTable(comparisons));
}

async function runExtras(options: Options): Promise<void> {
  for (const name of options.names) console.log(`${name}:\n\n${await EXTRAS[name]?.(options)}\n`);
}

let options: Options;
try {
  options = readOptions();
} catch (error) {
  console.error(`${error instanceof Error ? error.message : error}\n\n${USAGE}`);
  process.exit(2);
}

if (options.help) console.log(USAGE);
else {
  const machine = `${cpus().length} x ${cpus()[0]?.model}, Node ${process.versions.node}`;
  if (!options.json) console.log(`${machine}, load average ${loadavg()[0]?.toFixed(2)} at the start\n`);
  await (options.extras ? runExtras(options) : runWorkloads(options));
}
