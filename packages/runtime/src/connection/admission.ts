import { refuse, StatusError } from "@berth/protocol/error";
import { DEFAULT_LEASE_MS, LIMITS } from "@berth/protocol/limits";
import { holds } from "@berth/protocol/rights";
import { Context, Effect, Layer } from "effect";
import type { Capability } from "../capability/capability.ts";
import { Grants } from "../capability/grants.ts";
import { Domain } from "../object/domain.ts";
import { Lifecycle } from "../object/lifecycle.ts";
import { Sql } from "../storage/sql.ts";
import type { Connection } from "./connection.ts";
import { Connections, type Lease } from "./connections.ts";
import { Leases } from "./leases.ts";

export interface Arrival {
  readonly id: string;
  /** False for a request that only makes sense on a connection that exists. */
  readonly mayStart: boolean;
  readonly leaseMs?: number;
  readonly overSocket: boolean;
}

const isSameToken = (a: Capability, b: Capability): boolean =>
  a === b ||
  (a.jti === b.jti &&
    a.exp === b.exp &&
    a.rights === b.rights &&
    a.res === b.res &&
    a.path === b.path &&
    a.sub === b.sub);

/** Decides which connection a token may use. */
export class Admission extends Context.Service<
  Admission,
  {
    /** A connection for one frame or request. The caller must end it. */
    once(capability: Capability): Effect.Effect<Connection, StatusError>;
    /** Finds or starts the connection, and renews its lease. It is eager: run the effect at once. */
    join(capability: Capability, arrival: Arrival): Effect.Effect<Connection, StatusError>;
  }
>()("berth/Admission") {
  static readonly layer: Layer.Layer<Admission, never, Sql | Grants | Domain | Lifecycle | Connections | Leases> =
    Layer.effect(
      Admission,
      Effect.gen(function* () {
        const sql = yield* Sql;
        const grants = yield* Grants;
        const domain = yield* Domain;
        const lifecycle = yield* Lifecycle;
        const connections = yield* Connections;
        const leases = yield* Leases;

        const start = Effect.fnUntraced(
          function* (capability: Capability, lease?: Lease): Effect.fn.Return<Connection, StatusError> {
            yield* lifecycle.admit(capability);
            const connection = yield* connections.start(capability, yield* domain.root(capability), lease);
            connection.seenAt = Date.now();
            if (lease !== undefined) leases.watch(connection);
            return connection;
          },
          (effect) => sql.transact(effect),
        );

        const takeOver = Effect.fnUntraced(function* (
          connection: Connection,
          fresh: Capability,
        ): Effect.fn.Return<void, StatusError> {
          const old = connection.capability;
          yield* grants.check(fresh);
          const fits = fresh.res === old.res && fresh.sub === old.sub && holds(fresh.rights, old.rights);
          if (!fits || (yield* domain.root(fresh)).id !== connection.root) {
            const rule = "a fresh token needs the same resource, root and `sub`, and at least the same rights";
            return yield* refuse("ACCESS_DENIED", `this connection belongs to another token; ${rule}`);
          }
          connection.capability = fresh;
          connections.save(connection);
          leases.watch(connection);
          for (const link of [...connection.links]) link.tokenChanged(fresh);
        });

        const begin = Effect.fnUntraced(function* (
          capability: Capability,
          { id, mayStart, leaseMs = DEFAULT_LEASE_MS, overSocket }: Arrival,
        ): Effect.fn.Return<Connection, StatusError> {
          const ended = connections.ending(id)?.failure;
          if (ended !== undefined) return yield* new StatusError(ended);
          if (mayStart) return yield* start(capability, leases.begin(id, leaseMs, overSocket));
          yield* grants.check(capability);
          const cause = `it never sent frame 1, or it ended over ${LIMITS.rememberMs / 3_600_000} hours ago`;
          return yield* refuse("PEER_CLOSED", `connection ${id} is unknown: ${cause}`, "CONNECTION_CLOSED");
        });

        const join = (capability: Capability, arrival: Arrival): Effect.Effect<Connection, StatusError> => {
          const connection = connections.get(arrival.id);
          if (connection === undefined) return begin(capability, arrival);
          const ended = leases.check(connection);
          if (ended !== undefined) return new StatusError(ended);
          const renew = (): Effect.Effect<Connection> => {
            leases.renew(connection, arrival.overSocket);
            return Effect.succeed(connection);
          };
          if (isSameToken(capability, connection.capability)) return renew();
          return Effect.flatMap(takeOver(connection, capability), renew);
        };

        return { once: (capability) => start(capability), join };
      }),
    );
}
