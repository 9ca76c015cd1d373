import { refuse, StatusError } from "@berth/protocol/error";
import type { ArgsOf, MethodName, Protocol, ResultOf } from "@berth/protocol/method";
import type { Failure } from "@berth/protocol/status";
import { Context, Effect, Layer, type Scope } from "effect";
import type { Capability } from "../capability/capability.ts";
import { Dispatch } from "../frame/dispatch.ts";
import { Sql } from "../storage/sql.ts";
import { Admission } from "./admission.ts";
import type { Connection } from "./connection.ts";
import { Connections } from "./connections.ts";
import type { Handle, NewHandle } from "./handle.ts";
import { Handles } from "./handles.ts";
import { Leases } from "./leases.ts";

export const FRAME_OVER: Failure = refuse("CANCELED", "the handle ended with its frame or request").failure;

/** The handles of one HTTP request. Revocation, expiry and Destroy end a session as they end any connection. */
export interface Session {
  readonly connection: Connection;
  readonly root: Handle;
  /** Runs a synchronous effect as a transaction, unless the session has ended. */
  transact<A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E | StatusError, R>;
  /** Opens a handle that lasts as long as the session. */
  open<State>(handle: NewHandle<State>): Effect.Effect<Handle<State>, StatusError>;
  /** Makes a call that does not wait, through the same validation and rights checks as a frame's. */
  call<P extends Protocol, M extends MethodName<P>>(
    protocol: P,
    on: Handle,
    method: M,
    args: ArgsOf<P, M>,
  ): Effect.Effect<{ readonly result: ResultOf<P, M>; readonly opened: Handle | undefined }, StatusError>;
  close(): void;
}

export class Sessions extends Context.Service<
  Sessions,
  {
    /** The caller must close it; use this for a response that streams on after its handler returns. */
    open(capability: Capability): Effect.Effect<Session, StatusError>;
    scoped(capability: Capability): Effect.Effect<Session, StatusError, Scope.Scope>;
  }
>()("berth/Sessions") {
  static readonly layer: Layer.Layer<Sessions, never, Sql | Admission | Connections | Handles | Leases | Dispatch> =
    Layer.effect(
      Sessions,
      Effect.gen(function* () {
        const sql = yield* Sql;
        const admission = yield* Admission;
        const connections = yield* Connections;
        const handles = yield* Handles;
        const leases = yield* Leases;
        const dispatch = yield* Dispatch;

        const open = Effect.fnUntraced(function* (capability: Capability): Effect.fn.Return<Session, StatusError> {
          const connection = yield* admission.once(capability);
          const root = connection.handles.get(0);
          if (root === undefined) return yield* Effect.die("a new connection has no handle 0");
          let last = 0;
          const transact: Session["transact"] = (effect) =>
            Effect.suspend(() => {
              const ended = leases.check(connection);
              return Effect.andThen(ended === undefined ? Effect.void : new StatusError(ended), sql.transact(effect));
            });
          return {
            connection,
            root,
            transact,
            open: (handle) => transact(handles.open(connection, ++last, handle)),
            call: (protocol, on, method, args) =>
              transact(
                Effect.suspend(() => {
                  const as = protocol.methods[method]?.opens === undefined ? undefined : ++last;
                  const call = { id: 0, on: on.number, method, as, args };
                  const step = dispatch.run(connection, call, {
                    key: "",
                    events: [],
                    refuseWaiting: "an HTTP request",
                  });
                  if (step.type === "failed") return new StatusError(step.failure);
                  if (step.type !== "done") return Effect.die("a call waited although it may not");
                  return Effect.succeed({ result: step.result, opened: connection.handles.get(as ?? -1) });
                }),
              ),
            close: () => sql.transaction(() => connections.end(connection, FRAME_OVER)),
          };
        });

        return Sessions.of({
          open,
          scoped: (capability) => Effect.acquireRelease(open(capability), (session) => Effect.sync(session.close)),
        });
      }),
    );
}
