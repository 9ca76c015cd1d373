import { formatBytes } from "@berth/client";
import { bundleConsole } from "@berth/infra/console";
import { deploy, type Step } from "@berth/infra/deploy/deploy";
import { type DeployOptions, type Plan, planDeployment } from "@berth/infra/deploy/plan";
import { findWorkers, pick, SETTINGS } from "@berth/infra/workers";
import { secretFault } from "@berth/protocol/secret";
import type { Command } from "commander";
import { UsageError } from "../support/errors.ts";
import { examples, print, wantsJson } from "../support/output.ts";

function planOf(options: DeployOptions): Plan {
  const workers = findWorkers();
  try {
    return planDeployment(workers, { ...options, vars: pick(process.env, SETTINGS) });
  } catch (cause) {
    throw cause instanceof Error ? new UsageError(cause.message) : cause;
  }
}

function describe(step: Step, dryRun: boolean): string {
  if (step.kind === "bucket") {
    if (dryRun) return `create the bucket ${step.name}, unless it exists`;
    if (step.unchecked) return `could not look up the bucket ${step.name}, and went on: ${step.unchecked}`;
    return `${step.created ? "created" : "kept"} the bucket ${step.name}`;
  }
  const traits = [
    `${formatBytes(step.bytes)} (${formatBytes(step.gzipBytes)} gzipped)`,
    step.public ? `public${step.url ? ` at ${step.url}` : ""}` : "private",
    ...(step.secret ? ["with the secret"] : []),
    ...(step.binds.length > 0 ? [`binds ${step.binds.join(", ")}`] : []),
  ];
  return `${dryRun ? "deploy" : "deployed"} ${step.name}: ${traits.join("; ")}`;
}

async function run(
  { dryRun = false, ...options }: DeployOptions & { dryRun?: boolean },
  command: Command,
): Promise<void> {
  const steps: Step[] = [];
  const plan = planOf(options);
  const fault = dryRun ? undefined : secretFault(process.env);
  if (fault !== undefined) throw new Error(fault);
  await bundleConsole();
  for await (const step of deploy(plan, dryRun)) {
    steps.push(step);
    if (!wantsJson(command)) print(command, step, `${steps.length}. ${describe(step, dryRun)}`);
  }
  const url = steps.flatMap((step) => (step.kind === "worker" && step.url) || [])[0];
  const done = url === undefined ? "Deployed." : `Berth is deployed at ${url}`;
  print(command, { dryRun, url, steps }, dryRun ? "This was a dry run: nothing was sent." : done);
}

export function registerDeploy(program: Command): void {
  program
    .command("deploy")
    .description("deploy to your Cloudflare account, with the secret in BERTH_SECRET")
    .option("--env <name>", "a named environment, with Workers and data of its own")
    .option("--domain <host>", "serve on this host name in place of workers.dev")
    .option("--only <workers>", "update only these Workers, such as blob,gateway", (list) => list.split(","))
    .option("--alone <service>", "deploy one service, public, as a deployment of its own")
    .option("--dry-run", "bundle every Worker offline and print the steps")
    .addHelpText("after", examples("berth deploy --dry-run", "berth deploy --env staging"))
    .action(run);
}
