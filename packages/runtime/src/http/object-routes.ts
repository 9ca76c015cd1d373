import { DeriveRequest, RevokeRequest } from "@berth/protocol/capability";
import { decodeCbor, encodeCbor, encodeJson, MEDIA_TYPE } from "@berth/protocol/codec";
import { refuse, StatusError } from "@berth/protocol/error";
import type { Answer } from "@berth/protocol/frame";
import { LIMITS, MiB } from "@berth/protocol/limits";
import { Revoke } from "@berth/protocol/peer";
import { validator } from "@berth/protocol/schema";
import { type Context, Effect, type Scope } from "effect";
import type { Hono, Context as HonoContext } from "hono";
import type { Capability } from "../capability/capability.ts";
import { Grants } from "../capability/grants.ts";
import { derive, inspect, listGrants, revoke } from "../capability/operations.ts";
import { verifyPeerToken } from "../capability/tokens.ts";
import { decodeFrame, parseBody } from "../frame/decode.ts";
import { Frames } from "../frame/frames.ts";
import { Domain, noteRefusal } from "../object/domain.ts";
import type { Foundation, Serving } from "../object/layers.ts";
import { Outbox } from "../object/outbox.ts";
import { servePeer } from "../object/peers.ts";
import type { SocketGate } from "../object/socket-gate.ts";
import type { ObjectPorts } from "../ports.ts";
import { Sql } from "../storage/sql.ts";
import { createApp, requestIdOf } from "./app.ts";
import { encodingOf, jsonOf, readBody, readSmallBody } from "./body.ts";
import { authenticate, credentialOf, isUpgrade } from "./credentials.ts";

const PEER_BODY_BYTES = 32 * MiB;
/** How long a revocation waits to be passed on. It is short, as objects in a ring would wait for each other. */
const PASS_ON_MS = 1000;

export type ObjectServices<R> = Foundation | Domain | R | Serving;

export interface ObjectAccess<R> {
  readonly ports: ObjectPorts;
  readonly gate: SocketGate;
  /** Starts the object if need be. With no capability, it gets its tables even if it does not exist. */
  enter(capability: Capability | undefined): Context.Context<ObjectServices<R>>;
}

export interface ObjectEnv<R> {
  readonly Bindings: ObjectAccess<R>;
}

type RouteEffect<R> = Effect.Effect<Response, StatusError, ObjectServices<R> | Scope.Scope>;

/** A Hono handler for a route of an object. The token is verified; only the handler can tell whether it was revoked. */
export function route<R>(
  handler: (request: Request, capability: Capability) => RouteEffect<R>,
  { evenIfAbsent = false }: { readonly evenIfAbsent?: boolean } = {},
): (c: HonoContext<ObjectEnv<R>>) => Promise<Response> {
  return async ({ req, env }) => {
    const capability = await Effect.runPromise(authenticate(env.ports.config, req.raw, env.ports.address));
    const effect = Effect.tapError(Effect.scoped(handler(req.raw, capability)), (failure) =>
      Effect.map(Domain, (domain) => noteRefusal(domain, capability, `${req.method} ${req.path}`, failure)),
    );
    return Effect.runPromiseWith(env.enter(evenIfAbsent ? undefined : capability))(effect);
  };
}

export function json(value: unknown, init: { status?: number; headers?: Record<string, string> } = {}): Response {
  const headers = { "content-type": MEDIA_TYPE.json, "cache-control": "no-store", "x-content-type-options": "nosniff" };
  return new Response(`${encodeJson(value)}\n`, { status: init.status, headers: { ...headers, ...init.headers } });
}

function cbor(value: unknown): Response {
  return new Response(encodeCbor(value), { headers: { "content-type": MEDIA_TYPE.cbor, "cache-control": "no-store" } });
}

const postFrame = Effect.fnUntraced(function* (
  request: Request,
  capability: Capability,
): Effect.fn.Return<Response, StatusError, Frames> {
  const encoding = encodingOf(request);
  const body = yield* readBody(request, "a frame", LIMITS.frameBytes);
  const frame = yield* decodeFrame(yield* parseBody(body, encoding));
  const frames = yield* Frames;
  const arrived = { capability, frame, bytes: body.length };
  const answer = yield* Effect.promise(
    () => new Promise<Answer>((done) => frames.poll(requestIdOf(request), arrived, done)),
  );
  if (answer.error !== undefined) return yield* new StatusError(answer.error);
  return encoding === "cbor" ? cbor(answer) : json(answer);
});

const answerPeer = Effect.fnUntraced(function* (
  request: Request,
  op: string,
): Effect.fn.Return<Response, StatusError, Domain | Sql | Grants | Outbox> {
  const sql = yield* Sql;
  const grants = yield* Grants;
  const outbox = yield* Outbox;
  const revokeHere = servePeer(Revoke, ({ jti, until }) =>
    Effect.suspend(() => {
      sql.transaction(() => grants.revoke(jti, until));
      return Effect.as(outbox.flush(PASS_ON_MS), {});
    }),
  );
  const handler = [revokeHere, ...((yield* Domain).peerHandlers ?? [])].find(({ name }) => name === op);
  // During a rollout the caller may be newer, so it should try again.
  if (handler === undefined)
    return yield* refuse("NOT_SUPPORTED", `this object has no call ${op}`, "SERVICE_UNAVAILABLE");
  return cbor(yield* handler.run(decodeCbor(yield* readBody(request, "a call between objects", PEER_BODY_BYTES))));
});

const decodeDerive = validator(DeriveRequest, "body");
const decodeRevoke = validator(RevokeRequest, "body");

/** The routes that every object has, and then those of its service. */
export function objectRoutes<R>(addRoutes: ((app: Hono<ObjectEnv<R>>) => void) | undefined): Hono<ObjectEnv<R>> {
  const root = createApp<ObjectEnv<R>>();
  root.post("/peer/:kind/:name/:op", async ({ req, env }) => {
    const { config, address } = env.ports;
    await Effect.runPromise(verifyPeerToken(config, credentialOf(req.raw)?.token ?? "", address));
    return Effect.runPromiseWith(env.enter(undefined))(answerPeer(req.raw, req.param("op")));
  });

  const app = root.basePath("/v1/:collection/:name");
  app.post("/rpc", route<R>(postFrame));
  app.get("/rpc", async ({ req, env }) => {
    if (!isUpgrade(req.raw)) throw refuse("INVALID_ARGS", "POST a frame here, or upgrade to a WebSocket");
    const { config, address } = env.ports;
    const capability = credentialOf(req.raw) && (await Effect.runPromise(authenticate(config, req.raw, address)));
    return env.gate.accept(req.raw, capability, requestIdOf(req.raw));
  });

  const deriving = Effect.fnUntraced(function* (request: Request, parent: Capability) {
    const body = yield* readSmallBody(request);
    // A body that got lost must not yield a token with all of the parent's rights.
    if (body.length === 0)
      return yield* refuse("INVALID_ARGS", "the body is empty; send {} for a token as wide as its parent");
    const wanted = yield* decodeDerive(yield* jsonOf(body));
    return json(yield* derive(parent, wanted, new URL(request.url).origin), { status: 201 });
  });
  const revoking = Effect.fnUntraced(function* (request: Request, holder: Capability) {
    const wanted = yield* decodeRevoke(yield* jsonOf(yield* readSmallBody(request)));
    return json(yield* revoke(holder, wanted));
  });
  const listing = (request: Request, holder: Capability): RouteEffect<R> =>
    Effect.map(listGrants(holder, new URL(request.url).searchParams.get("after") ?? ""), json);

  app.post("/capabilities", route<R>(deriving));
  app.get(
    "/capabilities",
    route<R>((_, token) => Effect.map(inspect(token), json), { evenIfAbsent: true }),
  );
  app.delete("/capabilities", route<R>(revoking, { evenIfAbsent: true }));
  app.get("/capabilities/grants", route<R>(listing));
  addRoutes?.(app);
  return root;
}
