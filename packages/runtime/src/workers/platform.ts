import { refuse } from "@berth/protocol/error";
import { RESOURCE_KINDS, RESOURCES } from "@berth/protocol/resource";
import type { R2Bucket } from "@cloudflare/workers-types";
import { readConfig } from "../config.ts";
import type { Bucket, Objects, Platform } from "../ports.ts";

export interface Fetcher {
  fetch(request: Request): Promise<Response>;
}

/**
 * Bindings go by name, in capitals: a Durable Object namespace by its kind (`VOLUME`), another service by its
 * own name (`PTY`), and R2 as `BUCKET`.
 */
export type WorkerEnv = Readonly<Record<string, unknown>>;

/** `Binding` is what the Worker's Wrangler configuration puts under that name. */
export function bindingOf<Binding>(env: WorkerEnv, name: string): Binding | undefined {
  return env[name.toUpperCase()] as Binding | undefined;
}

function objectsOf(env: WorkerEnv): Objects {
  return {
    async fetch({ kind, name }, request) {
      const namespace = bindingOf<{ getByName(name: string): Fetcher }>(env, kind);
      const resource = RESOURCE_KINDS.find((candidate) => candidate === kind);
      const target = namespace?.getByName(name) ?? (resource && bindingOf<Fetcher>(env, RESOURCES[resource].service));
      if (target === undefined) throw new Error(`this Worker has no binding that reaches a ${kind}`);
      return target.fetch(request);
    },
  };
}

function bucketOf(env: WorkerEnv): Bucket {
  const r2 = (): R2Bucket => {
    const bucket = bindingOf<R2Bucket>(env, "bucket");
    if (bucket === undefined) throw refuse("UNAVAILABLE", "this Worker has no BUCKET binding", "SERVICE_UNAVAILABLE");
    return bucket;
  };
  return {
    put: async (key, bytes) => void (await r2().put(key, bytes)),
    async get(key, range) {
      const object = await r2().get(key, { range });
      return object === null ? undefined : new Uint8Array(await object.arrayBuffer());
    },
    delete: (keys) => r2().delete([...keys]),
    async list(prefix) {
      let page = await r2().list({ prefix });
      // R2 may give fewer keys than there are, and only `truncated` tells.
      while (page.truncated && page.objects.length === 0) page = await r2().list({ prefix, cursor: page.cursor });
      return page.objects.map(({ key }) => key);
    },
  };
}

const platforms = new WeakMap<WorkerEnv, Platform>();

export function platformOf(env: WorkerEnv): Platform {
  const platform = platforms.get(env) ?? { config: readConfig(env), objects: objectsOf(env), bucket: bucketOf(env) };
  platforms.set(env, platform);
  return platform;
}
