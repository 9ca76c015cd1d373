// Runs Berth's Workers, from their own Wrangler configurations, on workerd. `server.ts` starts it.
import type { ChildProcess } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { flushCompileCache } from "node:module";
import { dirname, join, resolve } from "node:path";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { bundleWorker } from "./bundle.ts";
import { wrappedWorker } from "./wrapped.ts";

interface WranglerConfig {
  readonly name: string;
  readonly main: string;
  readonly compatibility_date: string;
  readonly compatibility_flags?: string[];
  readonly durable_objects?: { bindings: { name: string; class_name: string }[] };
  readonly services?: { binding: string; service: string }[];
  readonly r2_buckets?: { binding: string; bucket_name: string }[];
}

const {
  BERTH_PORT,
  BERTH_STATE_DIR = "",
  TEST_CONTROL_PORT,
  TEST_INSPECTOR_PORT,
  TEST_WORKERS,
  TEST_WRAPPER,
} = process.env;
const apps = resolve(import.meta.dirname, "../../apps");
const everyApp = ["gateway", ...readdirSync(apps).filter((app) => app !== "gateway")];
const settings = Object.entries(process.env).flatMap(([name, value]) =>
  name.startsWith("BERTH_") && value ? [[name, value]] : [],
);

/** The first Worker is the public one. */
const configs = (TEST_WORKERS?.split(",") ?? everyApp)
  .map((app) => resolve(apps, app, "wrangler.json"))
  .filter(existsSync)
  .map((file): WranglerConfig => {
    const config: WranglerConfig = JSON.parse(readFileSync(file, "utf8"));
    return { ...config, main: join(dirname(file), config.main) };
  });

const workers = configs.map(async (config) => {
  const objects = config.durable_objects?.bindings ?? [];
  const services = (config.services ?? []).filter(({ service }) => configs.some(({ name }) => name === service));
  return {
    name: config.name,
    modules: true,
    script: await bundleWorker(TEST_WRAPPER ? wrappedWorker(config.main, TEST_WRAPPER) : config.main),
    compatibilityDate: config.compatibility_date,
    compatibilityFlags: config.compatibility_flags,
    bindings: Object.fromEntries(settings),
    durableObjects: Object.fromEntries(
      objects.map(({ name, class_name }) => [name, { className: class_name, useSQLite: true }]),
    ),
    serviceBindings: Object.fromEntries(services.map(({ binding, service }) => [binding, service])),
    r2Buckets: Object.fromEntries((config.r2_buckets ?? []).map(({ binding, bucket_name }) => [binding, bucket_name])),
  };
});

const children: ChildProcess[] = [];
subscribe("child_process", (message) => children.push((message as { process: ChildProcess }).process));
let restarted = (): void => {};

const miniflare = new Miniflare(
  convertV4MiniflareOptions({
    host: "127.0.0.1",
    port: Number(BERTH_PORT),
    cf: false,
    inspectorPort: TEST_INSPECTOR_PORT === undefined ? undefined : Number(TEST_INSPECTOR_PORT),
    logRequests: false,
    unsafeHandleRuntimeRestart: () => restarted(),
    resourcePersistencePath: BERTH_STATE_DIR,
    resourceTmpPath: join(BERTH_STATE_DIR, "tmp"),
    workers: await Promise.all(workers),
  }),
);
await miniflare.ready;
// This process ends by SIGKILL, which would never write the cache.
flushCompileCache();

async function evict(query: URLSearchParams): Promise<void> {
  const webSockets = query.get("sockets") === "close" ? "close" : "hibernate";
  for (const { name, durable_objects } of configs) {
    const binding = durable_objects?.bindings.find((each) => each.name === query.get("kind")?.toUpperCase());
    if (binding)
      await miniflare.unsafeEvictDurableObject(name, binding.class_name, { name: query.get("name") ?? "", webSockets });
  }
}

/** Miniflare starts workerd again by itself. */
function crash(): Promise<void> {
  return new Promise((resolve) => {
    restarted = resolve;
    if (!children.findLast(({ spawnfile }) => spawnfile.includes("workerd"))?.kill("SIGKILL"))
      throw new Error("workerd is not running");
  });
}

const COMMANDS: Record<string, (query: URLSearchParams) => Promise<void>> = { "/evict": evict, "/crash": crash };

createServer((request, response) => {
  const url = new URL(request.url ?? "", "http://control");
  (COMMANDS[url.pathname]?.(url.searchParams) ?? Promise.resolve()).then(
    () => response.end(),
    (error: unknown) => response.writeHead(/not currently running/.test(String(error)) ? 200 : 500).end(String(error)),
  );
}).listen(Number(TEST_CONTROL_PORT), "127.0.0.1");

// The test that started this is gone.
process.stdin.on("close", () => process.kill(-process.pid, "SIGKILL")).resume();
