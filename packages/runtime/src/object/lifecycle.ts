import { refuse, type StatusError } from "@berth/protocol/error";
import { formatResource } from "@berth/protocol/resource";
import type { Rights } from "@berth/protocol/rights";
import { Size } from "@berth/protocol/schema";
import { quote } from "@berth/protocol/status";
import { Context, Effect, Layer, Schema } from "effect";
import type { Capability } from "../capability/capability.ts";
import { Grants } from "../capability/grants.ts";
import { Connections } from "../connection/connections.ts";
import { type Address, Ports } from "../ports.ts";
import { Cells } from "../storage/cells.ts";

/** A derived token is pinned to something that once existed, so it never brings an object into being. */
export function mayCreate(capability: Capability, creators: Rights): boolean {
  return capability.pin === undefined && (capability.rights & creators) !== 0;
}

export function doesNotExist(address: Address): StatusError {
  const name = quote(formatResource(address));
  return refuse("NOT_FOUND", `${name} does not exist; it comes into being when a token that can change it is used`);
}

/** Whether the object exists, and the ids that it has handed out. Use it inside a transaction. */
export class Lifecycle extends Context.Service<
  Lifecycle,
  {
    exists(): boolean;
    /** Checks that the token is live and the object exists, creating it if the token may. */
    admit(capability: Capability): Effect.Effect<void, StatusError>;
    /** A number that this object has never given out, not even before a Destroy. */
    nextId(): number;
    /** The first id of the object's present life. A pin below it is from before a Destroy. */
    firstId(): number;
    /** Ends every connection and leaves the tombstone. */
    destroy(): void;
    onCreate(listener: () => void): void;
    onDestroy(listener: () => void): void;
  }
>()("berth/Lifecycle") {
  /** A token with any of the rights in `creators` may create the object. */
  static layer(creators: Rights): Layer.Layer<Lifecycle, never, Ports | Cells | Grants | Connections> {
    return Layer.effect(
      Lifecycle,
      Effect.gen(function* () {
        const { address } = yield* Ports;
        const cells = yield* Cells;
        const grants = yield* Grants;
        const connections = yield* Connections;
        const exists = cells.make("exists", Schema.Boolean, false);
        const lastId = cells.make("lastId", Size, 0);
        const firstId = cells.make("firstId", Size, 1);
        const onCreate: (() => void)[] = [];
        const onDestroy: (() => void)[] = [];
        const destroyed = refuse("PEER_CLOSED", `${quote(formatResource(address))} was destroyed`, "DESTROYED");

        const nextId = (): number => {
          lastId.set(lastId.get() + 1);
          return lastId.get();
        };

        return Lifecycle.of({
          exists: exists.get,
          firstId: firstId.get,
          nextId,
          admit: Effect.fnUntraced(function* (capability) {
            yield* grants.check(capability);
            if (exists.get()) return;
            if (!mayCreate(capability, creators)) {
              return yield* capability.pin === undefined ? doesNotExist(address) : destroyed;
            }
            exists.set(true);
            firstId.set(nextId());
            for (const listener of onCreate) listener();
          }),
          destroy() {
            for (const connection of connections.all()) connections.end(connection, destroyed.failure);
            exists.set(false);
            firstId.set(lastId.get() + 1);
            for (const listener of onDestroy) listener();
          },
          onCreate: (listener) => void onCreate.push(listener),
          onDestroy: (listener) => void onDestroy.push(listener),
        });
      }),
    );
  }
}
