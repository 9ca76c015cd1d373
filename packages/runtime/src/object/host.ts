import type { Rights } from "@berth/protocol/rights";
import type { Failure } from "@berth/protocol/status";
import { Context, Effect, Layer, Scope } from "effect";
import type { Hono } from "hono";
import type { Capability } from "../capability/capability.ts";
import { Grants } from "../capability/grants.ts";
import { failureOfThrown } from "../failure.ts";
import { Sockets } from "../frame/sockets.ts";
import { drain } from "../http/drain.ts";
import { type ObjectAccess, type ObjectEnv, objectRoutes } from "../http/object-routes.ts";
import type { ObjectPorts, Socket } from "../ports.ts";
import { hasTables, type Migration, migrate } from "../storage/migrations.ts";
import { RUNTIME_MIGRATIONS } from "../storage/tables.ts";
import { Chores } from "./chores.ts";
import { Domain, noteRefusal } from "./domain.ts";
import { type Foundation, objectLayer, type Serving } from "./layers.ts";
import { doesNotExist, mayCreate } from "./lifecycle.ts";
import { SocketGate } from "./socket-gate.ts";

const ERASE_RETRY_MS = 5000;

/** One object in memory. A host calls it for each event, and may drop it whenever nothing is in flight. */
export interface ObjectHost {
  fetch(request: Request): Promise<Response>;
  message(socket: Socket, data: string | Uint8Array): Promise<void> | undefined;
  /** Only for a socket that its client closed or lost, not for one that the host's own shutdown ends. */
  closed(socket: Socket): void;
  alarm(): Promise<void>;
}

export interface ObjectKind {
  readonly kind: string;
  start(ports: ObjectPorts): ObjectHost;
}

export interface ObjectDefinition<R> {
  readonly kind: string;
  readonly migrations: readonly Migration[];
  /** A token with any of these rights brings the object into being. */
  readonly creators: Rights;
  /** Built synchronously, each time that the object wakes. */
  readonly layer: Layer.Layer<Domain | R, never, Foundation>;
  /** Adds routes under `/v1/{collection}/{name}`. */
  readonly routes?: (app: Hono<ObjectEnv<R>>) => void;
}

export function defineObject<R>(definition: ObjectDefinition<R>): ObjectKind {
  const app = objectRoutes(definition.routes);
  return { kind: definition.kind, start: (ports) => startObject(definition, app, ports) };
}

function startObject<R>(definition: ObjectDefinition<R>, app: Hono<ObjectEnv<R>>, ports: ObjectPorts): ObjectHost {
  type Services = Context.Context<Foundation | Domain | R | Serving>;
  let running: Services | undefined;
  let sockets: Sockets["Service"] | undefined;
  let requests = 0;

  const start = (): Services => {
    if (running !== undefined) return running;
    migrate(ports.sql, { runtime: RUNTIME_MIGRATIONS, [definition.kind]: definition.migrations });
    const layer = objectLayer(ports, definition.creators, definition.layer);
    // The scope is never closed: an object is dropped without notice, so no layer may need a finalizer.
    const services = Effect.runSync(Layer.buildWithScope(layer, Scope.makeUnsafe()));
    Context.get(services, Sockets).resume();
    Context.get(services, Domain).resumed?.();
    running = services;
    sockets = Context.get(services, Sockets);
    return services;
  };

  /** An object that does not exist gets no tables from a token that cannot create it. */
  const enter = (capability: Capability | undefined): Services => {
    const isAbsent = running === undefined && !hasTables(ports.sql);
    if (isAbsent && capability && !mayCreate(capability, definition.creators)) throw doesNotExist(ports.address);
    return start();
  };

  const gate = new SocketGate(ports, {
    running: () => running && sockets,
    enter(capability) {
      const services = enter(capability);
      const note = (failure: Failure): Effect.Effect<void> =>
        Effect.sync(() => noteRefusal(Context.get(services, Domain), capability, "a socket", failure));
      Effect.runSync(Effect.tapError(Context.get(services, Grants).check(capability), note));
      return Context.get(services, Sockets);
    },
  });
  const access: ObjectAccess<R> = { ports, gate, enter };

  try {
    if (hasTables(ports.sql)) start();
  } catch (thrown) {
    // Each request tries again and reports the cause, which a throw here would hide.
    failureOfThrown(thrown, { ...ports.address });
  }

  return {
    async fetch(request) {
      requests++;
      try {
        const response = await app.fetch(request, access);
        if (response.status !== 101) await drain(request);
        return response;
      } finally {
        requests--;
      }
    },
    message: (socket, data) => gate.message(socket, data),
    closed: (socket) => gate.closed(socket),
    async alarm() {
      if (running === undefined) return;
      const [chores, domain] = [Context.get(running, Chores), Context.get(running, Domain)];
      await Effect.runPromiseWith(running)(chores.runAll);
      if (!domain.isSpent?.()) return;
      if (requests > 0) return chores.request(Date.now() + ERASE_RETRY_MS);
      running = undefined;
      await ports.sql.erase();
    },
  };
}
