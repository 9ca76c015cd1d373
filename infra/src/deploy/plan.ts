import { GATEWAY, standalone, type Worker, workerOf } from "../workers.ts";

export interface DeployOptions {
  /** A named environment has Workers, objects and buckets of its own. */
  readonly env?: string;
  /** Update only these Workers of the environment. */
  readonly only?: readonly string[];
  /** Deploy this one service, public, as a deployment of its own. */
  readonly alone?: string;
  /** A host name in one of the account's zones, to serve on in place of workers.dev. */
  readonly domain?: string;
  /** Plain settings for every Worker. */
  readonly vars?: Readonly<Record<string, string>>;
}

export interface Plan {
  readonly buckets: readonly string[];
  /** Each comes after those that it binds. */
  readonly workers: readonly Worker[];
}

const ALONE = "alone";
/** With it, every name stays within the 63 characters of a DNS label and of a bucket's name. */
const ENV_NAME = /^[a-z\d]([a-z\d-]{0,30}[a-z\d])?$/;

function check({ env, only, alone, domain }: DeployOptions): void {
  if (env !== undefined && (!ENV_NAME.test(env) || env.split("-")[0] === ALONE)) {
    const rule = `up to 32 lower-case letters, digits and inner hyphens, and not "${ALONE}"`;
    throw new Error(`an environment's name is ${rule}; ${JSON.stringify(env)} will not do`);
  }
  if (domain !== undefined && !/^([a-z\d-]+\.)+[a-z\d-]+$/i.test(domain)) {
    throw new Error(`the domain must be a bare host name such as berth.example.com, not ${JSON.stringify(domain)}`);
  }
  if (only !== undefined && alone !== undefined) throw new Error("give --only or --alone, not both");
  if (domain !== undefined && only !== undefined && !only.includes(GATEWAY)) {
    throw new Error(`the domain belongs to the ${GATEWAY}; add that to --only, or leave --domain out`);
  }
}

/** Cloudflare refuses a Worker that binds one that does not exist yet. */
function inDependencyOrder(workers: readonly Worker[]): Worker[] {
  const isReady = ({ config }: Worker): boolean =>
    !config.services?.some(({ service }) => workers.some((other) => other.config.name === service));
  const ready = workers.filter(isReady);
  if (ready.length === workers.length) return ready;
  if (ready.length === 0) throw new Error(`${workers.map(({ app }) => app).join(", ")} bind each other in a circle`);
  return [...ready, ...inDependencyOrder(workers.filter((worker) => !isReady(worker)))];
}

/** Says what a deployment is, from the Workers' own configurations. */
export function planDeployment(all: readonly Worker[], options: DeployOptions): Plan {
  check(options);
  const { env, only, alone, domain, vars } = options;
  const chosen = alone === undefined ? (only?.map((app) => workerOf(all, app)) ?? all) : [standalone(all, alone)];
  const named = (name: string): string => [name, alone && ALONE, env].filter(Boolean).join("-");

  const workers = inDependencyOrder([...new Set(chosen)]).map(({ app, config }): Worker => {
    const isFront = app === (alone ?? GATEWAY);
    return {
      app,
      config: {
        ...config,
        name: named(config.name),
        workers_dev: isFront && domain === undefined,
        preview_urls: false,
        routes: isFront && domain !== undefined ? [{ pattern: domain, custom_domain: true }] : undefined,
        services: config.services?.map((binding) => ({ ...binding, service: named(binding.service) })),
        r2_buckets: config.r2_buckets?.map((binding) => ({ ...binding, bucket_name: named(binding.bucket_name) })),
        vars: { ...config.vars, ...vars },
      },
    };
  });
  const buckets = workers.flatMap(({ config }) => (config.r2_buckets ?? []).map(({ bucket_name }) => bucket_name));
  return { buckets: [...new Set(buckets)], workers };
}

export const isPublic = ({ config }: Worker): boolean => config.workers_dev === true || config.routes !== undefined;

export const holdsSecret = ({ app }: Worker): boolean => app !== GATEWAY;
