import { refuse } from "@berth/protocol/error";
import { RESOURCE_KINDS, RESOURCES, type ServiceName } from "@berth/protocol/resource";
import {
  atEdge,
  CAPABILITIES_PATH,
  type Config,
  createApp,
  describeDefect,
  json,
  log,
  REQUEST_ID,
  routeCapabilityRequest,
} from "@berth/runtime";
import { Effect } from "effect";
import { serveAsset, servePage } from "./console.ts";

export interface Upstream {
  fetch(request: Request): Promise<Response>;
}

/** The gateway holds no secret. It only routes; each service checks the capability itself. */
export interface GatewayPlatform {
  readonly config: Config;
  readonly services: Readonly<Partial<Record<ServiceName, Upstream>>>;
}

async function relay({ services }: GatewayPlatform, name: ServiceName, request: Request): Promise<Response> {
  const upstream = services[name];
  if (upstream === undefined) throw refuse("NOT_FOUND", `the ${name} service is not part of this deployment`);
  try {
    return await upstream.fetch(request);
  } catch (thrown) {
    log("warn", "service failed", { name, requestId: request.headers.get(REQUEST_ID), defect: describeDefect(thrown) });
    throw refuse("UNAVAILABLE", `the ${name} service did not answer; try again`, "SERVICE_UNAVAILABLE");
  }
}

const SERVICE_NAMES = RESOURCE_KINDS.map((kind) => RESOURCES[kind].service);
const deployed = ({ services }: GatewayPlatform): ServiceName[] => SERVICE_NAMES.filter((name) => services[name]);

async function healthOf(
  platform: GatewayPlatform,
  name: ServiceName,
  request: Request,
): Promise<{ ok: boolean; detail?: string }> {
  const answer = await relay(platform, name, new Request(request.url, { headers: request.headers })).catch(
    () => undefined,
  );
  if (answer?.ok) return { ok: true };
  const body: { detail?: string } | undefined = await answer?.json().catch(() => undefined);
  return { ok: false, detail: body?.detail ?? "it did not answer" };
}

const app = createApp<{ Bindings: GatewayPlatform }>();

app.get("/health", async ({ req, env }) => {
  const checks = deployed(env).map(async (name) => [name, await healthOf(env, name, req.raw)] as const);
  const services = await Promise.all(checks);
  const ok = services.length > 0 && services.every(([, health]) => health.ok);
  return json({ ok, services: Object.fromEntries(services) }, { status: ok ? 200 : 503 });
});

// Loaded on first use, so that no other request's cold start pays for every method table.
let description: string | undefined;
app.get("/openapi.json", async () => {
  description ??= JSON.stringify((await import("./openapi/document.ts")).openApiDocument());
  return new Response(description, { headers: { "content-type": "application/json", "cache-control": "max-age=300" } });
});

app.get("/", () => servePage("console"));
app.get("/docs", () => servePage("reference"));
app.get("/assets/:name", ({ req }) => serveAsset(req.param("name")));

app.all(`${CAPABILITIES_PATH}/*`, async ({ req, env }) => {
  const { resource, request } = await Effect.runPromise(routeCapabilityRequest(req.raw));
  // Any service can answer for the operator's token, or say what is wrong with a malformed one.
  return relay(env, resource ? RESOURCES[resource.kind].service : (deployed(env)[0] ?? "filesystem"), request);
});

for (const { collection, service } of Object.values(RESOURCES)) {
  app.all(`/v1/${collection}/*`, ({ req, env }) => relay(env, service, req.raw));
}

export function serveGateway(request: Request, platform: GatewayPlatform): Promise<Response> {
  return atEdge("gateway", platform.config, request, (tagged) => app.fetch(tagged, platform));
}
