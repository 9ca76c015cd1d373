import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { APPS } from "./layout.ts";

/** The fields of a `wrangler.json` that are read or rewritten here. Any other is passed on as it is. */
export interface WranglerConfig {
  readonly name: string;
  readonly main: string;
  readonly workers_dev?: boolean;
  readonly preview_urls?: boolean;
  readonly routes?: readonly { readonly pattern: string; readonly custom_domain: boolean }[];
  readonly services?: readonly { readonly binding: string; readonly service: string }[];
  readonly durable_objects?: { readonly bindings: readonly { readonly class_name: string }[] };
  readonly r2_buckets?: readonly { readonly binding: string; readonly bucket_name: string }[];
  readonly assets?: { readonly directory: string };
  readonly build?: { readonly command: string; readonly cwd?: string; readonly watch_dir?: string | string[] };
  readonly vars?: Readonly<Record<string, string>>;
  readonly secrets?: { readonly required: readonly string[] };
}

export interface Worker {
  /** Its folder in `apps`. */
  readonly app: string;
  /** Its paths are absolute, so it means the same wherever it is written. */
  readonly config: WranglerConfig;
}

export const GATEWAY = "gateway";

/** The settings that are not secret. The services' secrets are `SECRETS`; the gateway gets none. */
export const SETTINGS = ["BERTH_CORS_ORIGINS", "BERTH_LOG"] as const;
export const SECRETS = ["BERTH_SECRET", "BERTH_PREVIOUS_SECRET"] as const;

/** Those of `names` that `env` sets. */
export function pick(env: NodeJS.ProcessEnv, names: readonly string[]): Record<string, string> {
  return Object.fromEntries(names.flatMap((name) => (env[name] === undefined ? [] : [[name, env[name]]])));
}

function readWorker(app: string): Worker {
  const at = (path: string): string => resolve(APPS, app, path);
  const { main, assets, build, ...rest }: WranglerConfig = JSON.parse(readFileSync(at("wrangler.json"), "utf8"));
  const config = {
    ...rest,
    main: at(main),
    assets: assets && { ...assets, directory: at(assets.directory) },
    build: build && { ...build, cwd: at(build.cwd ?? "."), watch_dir: [build.watch_dir ?? "src"].flat().map(at) },
  };
  return { app, config };
}

/** Every app that has a `wrangler.json`, the gateway first. */
export function findWorkers(): Worker[] {
  const services = readdirSync(APPS).filter((app) => app !== GATEWAY && existsSync(join(APPS, app, "wrangler.json")));
  return [GATEWAY, ...services.sort()].map(readWorker);
}

export function workerOf(workers: readonly Worker[], app: string): Worker {
  const worker = workers.find((candidate) => candidate.app === app);
  if (worker !== undefined) return worker;
  throw new Error(`${JSON.stringify(app)} is not one of ${workers.map((each) => each.app).join(", ")}`);
}

/** One service as a whole deployment: public, and bound to no other. */
export function standalone(workers: readonly Worker[], service: string): Worker {
  const services = workers.filter(({ app }) => app !== GATEWAY);
  const { app, config } = workerOf(services, service);
  return { app, config: { ...config, workers_dev: true, services: undefined } };
}

/** Writes a Worker's configuration under `directory`. Wrangler keeps its scratch files beside it. Gives the path. */
export function stage({ app, config }: Worker, directory: string): string {
  const path = join(directory, app, "wrangler.json");
  mkdirSync(join(directory, app), { recursive: true });
  writeFileSync(path, `${JSON.stringify(config, null, 2)}\n`);
  return path;
}
