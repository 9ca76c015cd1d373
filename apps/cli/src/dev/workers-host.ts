import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { IS_BUILT } from "@berth/infra/layout";
import { GATEWAY, pick, SECRETS, SETTINGS, stage, type Worker } from "@berth/infra/workers";
import { wrangler } from "@berth/infra/wrangler";
import { LOOPBACK } from "./port.ts";
import type { DevHost } from "./serve.ts";

/** Loaded into Wrangler, so that it never outlives the process that holds the state directory's lock. */
const END_WITH_PARENT = `
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.stdin.on("end", () => process.kill(process.pid, "SIGTERM")).resume().unref();`;

const DEV_SETTINGS = {
  // With either of these on, each message is several times slower.
  X_LOCAL_OBSERVABILITY: "false",
  X_LOCAL_EXPLORER: "false",
  CLOUDFLARE_CF_FETCH_ENABLED: "false", // It would be fetched from Cloudflare.
  WRANGLER_DISABLE_REQUEST_BODY_DRAINING: "true", // The runtime does it, with a time limit.
};

/** Writes an entry point that serves the Worker through the shim, and gives its path. */
function shimmed({ app, config }: Worker, directory: string): string {
  const shim = join(import.meta.dirname, IS_BUILT ? "proxy-shim.js" : "proxy-shim.ts");
  const lines = [
    `import { shimWorker } from ${JSON.stringify(shim)};`,
    `import worker from ${JSON.stringify(config.main)};`,
    `export * from ${JSON.stringify(config.main)};`,
    "export default shimWorker(worker);",
  ];
  const path = join(directory, `${app}.js`);
  writeFileSync(path, lines.join("\n"));
  return path;
}

/** `wrangler dev` over `workers`, of which the first is the public one. */
export function workersHost(workers: readonly Worker[]): DevHost {
  return async (port, state) => {
    // All that Wrangler would share between two servers, or leave behind after a kill, goes here.
    const scratch = join(state.directory, "wrangler-scratch");
    rmSync(scratch, { recursive: true, force: true });
    mkdirSync(scratch);

    const vars = { BERTH_DEV: "1", BERTH_LOG: "warn", ...pick(process.env, SETTINGS) };
    // Wrangler takes the secrets that a configuration requires from its environment: no file, no command line.
    const secrets = { ...pick(process.env, SECRETS), BERTH_SECRET: state.secret };
    const configs = workers.flatMap(({ app, config }, index) => {
      const main = index === 0 ? shimmed({ app, config }, scratch) : config.main;
      const required = app === GATEWAY ? [] : Object.keys(secrets);
      return ["--config", stage({ app, config: { ...config, main, vars, secrets: { required } } }, scratch)];
    });

    const base = await wrangler(scratch, [`--import=data:text/javascript,${encodeURIComponent(END_WITH_PARENT)}`]);
    const args = [
      ...["dev", ...configs, "--local", "--show-interactive-dev-session=false"],
      ...["--ip", LOOPBACK, "--port", String(port), "--inspector-ip", LOOPBACK, "--inspector-port", "0"],
      ...["--persist-to", join(state.directory, "workers"), "--log-level", vars.BERTH_LOG === "info" ? "info" : "warn"],
    ];
    const places = { TMPDIR: scratch, XDG_CONFIG_HOME: scratch, WRANGLER_REGISTRY_PATH: join(scratch, "registry") };
    return { ...base, args: [...base.args, ...args], env: { ...base.env, ...DEV_SETTINGS, ...places, ...secrets } };
  };
}
