import { bundleConsole } from "@berth/infra/console";
import { findWorkers, standalone } from "@berth/infra/workers";
import { type Command, Option } from "commander";
import { denoHost } from "../dev/deno-host.ts";
import { serve } from "../dev/serve.ts";
import { workersHost } from "../dev/workers-host.ts";
import { examples } from "../support/output.ts";

interface DevOptions {
  readonly port?: string;
  readonly alone?: string;
  readonly deno?: boolean;
}

export function registerDev(program: Command): void {
  program
    .command("dev")
    .description("serve Berth on this machine, with no account")
    .option("--port <port>", "the port on 127.0.0.1; 0 is any free one (default: BERTH_PORT, or 8787)")
    .option("--alone <service>", "serve one service alone, without the gateway")
    .addOption(new Option("--deno", "serve on Deno, with data of its own, instead of workerd").conflicts("alone"))
    .addHelpText("after", examples("berth dev", "BERTH_STATE_DIR=/tmp/scratch berth dev --port 9000"))
    .action(async ({ port, alone, deno }: DevOptions, command: Command) => {
      await bundleConsole();
      if (deno) return serve(command, denoHost, port);
      const workers = alone === undefined ? findWorkers() : [standalone(findWorkers(), alone)];
      return serve(command, workersHost(workers), port);
    });
}
