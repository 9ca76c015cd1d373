import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";

interface Binding {
  readonly type: string;
  readonly name: string;
  readonly text?: string;
  readonly service?: string;
  readonly bucket_name?: string;
}

interface Script {
  bindings: Binding[];
  migrationTag?: string;
  subdomain?: { enabled: boolean; previews_enabled: boolean };
}

const FORBIDDEN = 10_003;

class ApiError extends Error {
  readonly code: number;
  constructor(code: number, message: string) {
    super(message);
    this.code = code;
  }
}

/**
 * As much of Cloudflare's API as the pinned Wrangler calls in a deploy, on loopback. It refuses what the real one is
 * documented to refuse: a binding to a Worker or bucket that is not there, and a migration that does not follow on.
 */
export class MockCloudflare implements AsyncDisposable {
  accounts = [{ id: "account-1", name: "One" }];
  readonly buckets = new Set<string>();
  readonly scripts = new Map<string, Script>();
  requests = 0;
  /** Requests that it has no answer for. */
  readonly unknown: string[] = [];
  /** The name of a Worker whose upload fails. */
  failing: string | undefined;
  /** As for an API token with no right to R2. */
  hidesBuckets = false;
  readonly #server = createServer((request, response) => {
    this.requests++;
    this.#answer(request)
      .then(
        (result) => ({ success: true, errors: [], messages: [], result }),
        ({ code, message }: ApiError) => ({ success: false, errors: [{ code, message }], messages: [], result: null }),
      )
      .then((body) => {
        const refusal = body.errors[0]?.code === FORBIDDEN ? 403 : 400;
        response.writeHead(body.success ? 200 : refusal).end(JSON.stringify(body));
      });
  });

  /** The settings that point Wrangler at this mock, and away from any login kept on the machine. */
  async start(home: string): Promise<Record<string, string | undefined>> {
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    const inherited = Object.keys(process.env).filter((name) => /^(CLOUDFLARE|CF)_|_PROXY$/i.test(name));
    return {
      ...Object.fromEntries(inherited.map((name) => [name, undefined])),
      HOME: home,
      XDG_CONFIG_HOME: home,
      CLOUDFLARE_AUTH_USE_KEYRING: "false",
      CLOUDFLARE_API_TOKEN: "a-token-for-the-mock",
      CLOUDFLARE_API_BASE_URL: `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`,
    };
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#server[Symbol.asyncDispose]();
  }

  async #answer(request: IncomingMessage): Promise<unknown> {
    const headers = { "content-type": request.headers["content-type"] ?? "" };
    const body = new Response(new Uint8Array(await buffer(request)), { headers });
    const path = new URL(request.url ?? "", "http://mock").pathname.replace(/^\/accounts\/[^/]+/, "");
    const [, name = ""] = /\/(berth-[^/]+)/.exec(path) ?? [];
    const route = `${request.method} ${name ? path.replace(name, ":name") : path}`;
    switch (route) {
      case "GET /user":
      case "GET /user/tokens/verify":
      case "POST /graphql":
        return {};
      case "GET /accounts":
        return this.accounts;
      case "GET /memberships":
        return this.accounts.map((account) => ({ account }));
      case "GET /workers/subdomain":
        return { subdomain: "mock" };
      case "POST /r2/buckets":
        return this.#createBucket((await body.json()).name);
      case "GET /r2/buckets/:name":
        if (this.hidesBuckets) throw new ApiError(FORBIDDEN, "the mock hides its buckets");
        if (!this.buckets.has(name)) throw new ApiError(10_006, "no such bucket");
        return { name };
      case "PUT /workers/scripts/:name":
      case "POST /workers/scripts/:name/versions":
        return this.#upload(name, await body.formData());
    }
    const script = this.scripts.get(name);
    if (name && script === undefined) throw new ApiError(10_007, "no such Worker");
    switch (route) {
      case "GET /workers/services/:name":
        return { default_environment: { script: { tag: name, migration_tag: script?.migrationTag } } };
      case "GET /workers/scripts/:name/settings":
        return { bindings: script?.bindings };
      case "GET /workers/scripts/:name/secrets":
        return script?.bindings.filter(({ type }) => type === "secret_text");
      case "GET /workers/scripts/:name/deployments":
        return { deployments: [] };
      case "POST /workers/scripts/:name/deployments":
      case "PATCH /workers/scripts/:name/script-settings":
        return {};
      case "GET /workers/workers/:name":
        return { subdomain: { enabled: false, previews_enabled: false, ...script?.subdomain } };
      case "POST /workers/scripts/:name/subdomain":
        return Object.assign(script ?? {}, { subdomain: await body.json() }).subdomain;
    }
    this.unknown.push(route);
    throw new ApiError(7003, `no route for ${route}`);
  }

  #createBucket(name: string): object {
    if (this.buckets.has(name)) throw new ApiError(10_004, "the bucket exists");
    this.buckets.add(name);
    return { name };
  }

  #upload(name: string, form: FormData): object {
    if (name === this.failing) throw new ApiError(10_013, "the mock refuses this Worker");
    const metadata: { bindings: Binding[]; keep_bindings?: string[]; migrations?: Record<string, string> } = JSON.parse(
      String(form.get("metadata")),
    );
    const { bindings, keep_bindings = [], migrations } = metadata;
    for (const { service, bucket_name } of bindings) {
      if (service && !this.scripts.has(service)) throw new ApiError(10_143, `there is no Worker ${service}`);
      if (bucket_name && !this.buckets.has(bucket_name)) throw new ApiError(10_085, `there is no ${bucket_name}`);
    }
    const old = this.scripts.get(name);
    if (migrations && migrations.old_tag !== old?.migrationTag) throw new ApiError(10_079, "wrong migration tag");
    const kept = (old?.bindings ?? []).filter(
      (binding) => keep_bindings.includes(binding.type) && !bindings.some((fresh) => fresh.name === binding.name),
    );
    const migrationTag = migrations?.new_tag ?? old?.migrationTag;
    this.scripts.set(name, { ...old, bindings: [...kept, ...bindings], migrationTag });
    const id = randomUUID();
    return { id, deployment_id: id, resources: { script: {} } };
  }
}
