import { refuse, type StatusError } from "@berth/protocol/error";
import {
  RESOURCES,
  type Resource,
  type ResourceKind,
  resourceNameFault,
  type ServiceName,
} from "@berth/protocol/resource";
import { Effect } from "effect";
import type { Hono } from "hono";
import { infoOf } from "../capability/capability.ts";
import { signingSecret, verifyPeerToken } from "../capability/tokens.ts";
import { describeDefect, log } from "../log.ts";
import type { ObjectKind } from "../object/host.ts";
import { unreachable } from "../object/peers.ts";
import type { Address, Platform } from "../ports.ts";
import { createApp, decodeSegment, pathOf, requestIdOf } from "./app.ts";
import { CAPABILITIES_PATH, routeCapabilityRequest } from "./capability-route.ts";
import { authenticate, credentialOf, isUpgrade } from "./credentials.ts";
import { atEdge } from "./edge.ts";
import { json } from "./object-routes.ts";

export interface FrontEnv {
  readonly Bindings: Platform;
}

/** One service, ready for any host: a stateless front, and the kinds of object behind it. */
export interface Service {
  readonly name: ServiceName;
  readonly objects: readonly ObjectKind[];
  fetch(request: Request, platform: Platform): Promise<Response>;
}

export interface ServiceDefinition {
  /** The kind of resource that the service serves. */
  readonly resource: ResourceKind;
  readonly objects: readonly ObjectKind[];
  /** Adds routes that are answered before any object. They must authenticate by themselves. */
  readonly front?: (app: Hono<FrontEnv>) => void;
}

/** The resource that a path of the form `/v1/{collection}/{name}...` names. */
export const resourceAt = Effect.fnUntraced(function* (
  kind: ResourceKind,
  request: Request,
): Effect.fn.Return<Resource, StatusError> {
  const name = yield* decodeSegment(pathOf(request).split("/")[3] ?? "", "INVALID_ARGS");
  const fault = resourceNameFault(name);
  return fault === undefined ? { kind, name } : yield* refuse("INVALID_ARGS", fault);
});

/** Sends the request on to an object. One that is restarting or overloaded gives a 503, which clients retry. */
export function forward(
  { objects }: Platform,
  address: Address,
  request: Request,
): Effect.Effect<Response, StatusError> {
  return Effect.tryPromise({
    try: () => objects.fetch(address, request),
    catch: (thrown) => {
      log("warn", "object failed", { ...address, requestId: requestIdOf(request), defect: describeDefect(thrown) });
      return unreachable(address);
    },
  });
}

export function defineService({ resource: kind, objects, front }: ServiceDefinition): Service {
  const { collection, service: name } = RESOURCES[kind];

  /** A bad token is turned away here, so that it cannot wake or create an object. */
  const toObject = Effect.fnUntraced(function* (request: Request, platform: Platform) {
    const resource = yield* resourceAt(kind, request);
    const sendsTokenLater = isUpgrade(request) && credentialOf(request) === undefined;
    yield* sendsTokenLater ? signingSecret(platform.config) : authenticate(platform.config, request, resource);
    return yield* forward(platform, resource, request);
  });

  const toCapabilities = Effect.fnUntraced(function* (original: Request, platform: Platform) {
    const capability = yield* authenticate(platform.config, original);
    const { resource, request } = yield* routeCapabilityRequest(original);
    if (resource?.kind === kind) return yield* forward(platform, resource, request);
    if (resource !== undefined) return yield* refuse("NOT_FOUND", `this service has no ${resource.kind} resources`);
    if (request.method === "GET" && pathOf(request) === CAPABILITIES_PATH) return json(infoOf(capability));
    return yield* refuse(
      "INVALID_ARGS",
      "name one resource in `res`; a * token cannot be revoked, so let it expire or change the secret",
    );
  });

  const toPeer = Effect.fnUntraced(function* (request: Request, platform: Platform, objectKind: string) {
    const address = {
      kind: objectKind,
      name: yield* decodeSegment(pathOf(request).split("/")[3] ?? "", "INVALID_ARGS"),
    };
    yield* verifyPeerToken(platform.config, credentialOf(request)?.token ?? "", address);
    return yield* forward(platform, address, request);
  });

  const app = createApp<FrontEnv>();
  const run = Effect.runPromise;
  app.get("/health", ({ env }) => run(Effect.as(signingSecret(env.config), json({ ok: true, service: name }))));
  app.all(`${CAPABILITIES_PATH}/*`, ({ req, env }) => run(toCapabilities(req.raw, env)));
  for (const object of objects)
    app.post(`/peer/${object.kind}/*`, ({ req, env }) => run(toPeer(req.raw, env, object.kind)));
  front?.(app);
  app.all(`/v1/${collection}/*`, ({ req, env }) => run(toObject(req.raw, env)));

  return {
    name,
    objects,
    fetch: (request, platform) => atEdge(name, platform.config, request, (tagged) => app.fetch(tagged, platform)),
  };
}
