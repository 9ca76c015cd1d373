import { refuse, StatusError } from "@berth/protocol/error";
import type { Call, HandleEvent } from "@berth/protocol/frame";
import { LIMITS } from "@berth/protocol/limits";
import type { Method } from "@berth/protocol/method";
import { holds, missing, type Rights, rightsOf } from "@berth/protocol/rights";
import { validator } from "@berth/protocol/schema";
import { type Failure, quote } from "@berth/protocol/status";
import { Cause, Context, Effect, Exit, Layer } from "effect";
import type { Connection } from "../connection/connection.ts";
import type { Connections } from "../connection/connections.ts";
import type { Handle } from "../connection/handle.ts";
import { Handles } from "../connection/handles.ts";
import { failureOf } from "../failure.ts";
import { Domain } from "../object/domain.ts";
import { Ports } from "../ports.ts";
import { Sql, settleIn } from "../storage/sql.ts";
import { builtInHandlers } from "./built-in.ts";
import { AnnouncedError, type Handled, type Implementation, type Invocation, Leaving, Waiting } from "./handlers.ts";
import { syncRunner } from "./run-sync.ts";

/** What one attempt at a call came to. */
export type Step =
  | { readonly type: "done"; readonly result: unknown; readonly changedMemory: boolean }
  | { readonly type: "failed"; readonly failure: Failure }
  | { readonly type: "waiting"; readonly key: string; readonly handle: Handle }
  /** Run `work`, then the function that it gives inside a transaction. */
  | { readonly type: "leaving"; readonly work: Effect.Effect<() => Step> };

/** What the frame around a call allows it. */
export interface CallScope extends Partial<Pick<Invocation, "seq" | "resumed" | "replyBytes" | "credit">> {
  readonly key: string;
  readonly requestId?: string;
  /** Receives what the call announces. */
  readonly events: HandleEvent[];
  /** Where the call is, if it can neither wait nor leave there. */
  readonly refuseWaiting?: string;
  /** Why the call may not wait, although it could here. */
  noRoomToWait?(): StatusError | undefined;
  /** The frame is a resend that later changes have overtaken: it changed nothing then, and must not now. */
  readonly overtaken?: boolean;
}

interface Row {
  readonly method: Method;
  readonly needs: Rights;
  readonly decode: (args: unknown) => Effect.Effect<unknown, StatusError>;
  readonly handler: Implementation["handlers"][string];
}

export const OVERTAKEN =
  "the call changed nothing when its frame first ran, and was not applied now: later frames have been";

function compile({ protocol, handlers }: Implementation, builtIn: Implementation["handlers"]): Map<string, Row> {
  return new Map(
    Object.entries(protocol.methods).map(([name, method]): [string, Row] => {
      const handler = handlers[name] ?? builtIn[name];
      if (handler === undefined) throw new Error(`${protocol.name}.${name} has no handler`);
      return [name, { method, handler, needs: rightsOf(method.rights ?? []), decode: validator(method.args, "args") }];
    }),
  );
}

/** Why the call cannot start, whatever its arguments. */
function refusalOf(call: Call, handle: Handle, { method, needs }: Row, scope: CallScope): StatusError | undefined {
  if ((scope.replyBytes ?? 0) > LIMITS.replyBytes) {
    return refuse(
      "BUFFER_TOO_SMALL",
      `the replies to one frame hold at most ${LIMITS.replyBytes} bytes; send the rest apart`,
    );
  }
  if (call.as === undefined ? method.opens && !method.opensOptionally : !method.opens) {
    return refuse(
      "INVALID_ARGS",
      `${call.method} ${method.opens ? "needs `as`, a number for the new" : "opens no"} handle`,
    );
  }
  if (!holds(handle.rights, needs)) {
    const message = `${call.method} needs ${missing(handle.rights, needs)}, which handle ${call.on} lacks`;
    return refuse(method.denied ?? "ACCESS_DENIED", message);
  }
  // A call that waits is overtaken as a matter of course, and must be taken up again on a new socket.
  return scope.overtaken && method.mutates === "memory" && !method.waits ? refuse("CANCELED", OVERTAKEN) : undefined;
}

/** Takes a call from its table row to its handler: validation, rights, and the undoing of a failure. */
export class Dispatch extends Context.Service<
  Dispatch,
  {
    /** True if a method of this name may write, on any protocol. */
    mayWrite(method: string): boolean;
    sourceOf(handle: Handle): Implementation["source"];
    /** Call inside a transaction. */
    run(connection: Connection, call: Call, scope: CallScope): Step;
  }
>()("berth/Dispatch") {
  static readonly layer: Layer.Layer<Dispatch, never, Ports | Sql | Handles | Connections | Domain> = Layer.effect(
    Dispatch,
    Effect.gen(function* () {
      const { address } = yield* Ports;
      const sql = yield* Sql;
      const handles = yield* Handles;
      const { implementations } = yield* Domain;
      const builtIn = yield* builtInHandlers;
      const runSync = yield* syncRunner;
      const tables = new Map(implementations.map((each) => [each.protocol.name, compile(each, builtIn)]));
      const sources = new Map(implementations.map((each) => [each.protocol.name, each.source]));
      const rows = [...tables.values()].flatMap((table) => [...table]);
      const writers = new Set(rows.filter(([, row]) => row.method.mutates === true).map(([name]) => name));
      const real = <A>(body: () => A): A => sql.transaction(body);
      const light = <A>(body: () => A): A => sql.lightTransaction(body);

      const fail = (connection: Connection, call: Call, failure: Failure): Step => {
        if (connection.ended !== undefined) return { type: "failed", failure };
        if (call.as !== undefined && !connection.handles.has(call.as)) handles.setEpitaph(connection, call.as, failure);
        return { type: "failed", failure };
      };

      const attempt = (
        call: Call,
        handle: Handle,
        method: Method,
        scope: CallScope,
        body: () => Handled<unknown>,
      ): Step => {
        const announced = scope.events.length;
        const { changes } = sql;
        const exit = settleIn(method.mutates === true ? real : light, () => {
          const exit = runSync(body);
          if (Exit.isFailure(exit)) return exit;
          if (scope.refuseWaiting !== undefined && (exit.value instanceof Waiting || exit.value instanceof Leaving)) {
            const why = exit.value instanceof Waiting ? "wait" : "leave the object";
            return Exit.fail(
              refuse("NOT_SUPPORTED", `${call.method} would have to ${why}, which it cannot in ${scope.refuseWaiting}`),
            );
          }
          const noRoom = exit.value instanceof Waiting ? scope.noRoomToWait?.() : undefined;
          if (noRoom !== undefined) return Exit.fail(noRoom);
          return scope.overtaken && !method.waits && sql.changes !== changes
            ? Exit.fail(refuse("CANCELED", OVERTAKEN))
            : exit;
        });
        if (Exit.isFailure(exit)) {
          scope.events.length = announced;
          const thrown = Cause.squash(exit.cause);
          if (thrown instanceof AnnouncedError && call.as !== undefined)
            scope.events.push({ on: call.as, ...thrown.announcement });
          const failure = failureOf(exit.cause, { ...address, method: call.method, requestId: scope.requestId });
          if (method.fatal) handles.close(handle, failure);
          return fail(handle.connection, call, failure);
        }
        const { value } = exit;
        if (value instanceof Waiting) return { type: "waiting", key: value.key, handle };
        if (!(value instanceof Leaving))
          return { type: "done", result: value, changedMemory: method.mutates === "memory" };
        const finish = (left: Exit.Exit<Handled<unknown>, StatusError>) => (): Step => {
          const gone = handle.closed ? new StatusError(whyGone(handle.connection, call.on, "CANCELED")) : undefined;
          return attempt(call, handle, method, scope, () => gone ?? Effect.flatten(left));
        };
        return { type: "leaving", work: Effect.map(Effect.exit(value.work), finish) };
      };

      const invocation = (call: Call, handle: Handle, scope: CallScope): Invocation => ({
        handle,
        connection: handle.connection,
        key: scope.key,
        seq: scope.seq,
        resumed: scope.resumed ?? false,
        overtaken: scope.overtaken ?? false,
        opens: call.as !== undefined,
        replyBytes: scope.replyBytes ?? 0,
        open: (init) =>
          call.as === undefined ? Effect.die("the call has no `as`") : handles.open(handle.connection, call.as, init),
        announce: (event) => void scope.events.push(event),
        credit: scope.credit ?? (() => refuse("NOT_SUPPORTED", "a stream cannot start here")),
      });

      return Dispatch.of({
        mayWrite: (method) => writers.has(method),
        sourceOf: (handle) => sources.get(handle.kind),
        run(connection, call, scope) {
          const handle = connection.handles.get(call.on);
          if (handle === undefined) {
            const failure = whyGone(connection, call.on, "BAD_HANDLE");
            if (call.method === "Close" && !connection.ended) handles.setEpitaph(connection, call.on, undefined);
            return fail(connection, call, failure);
          }
          const row = tables.get(handle.kind)?.get(call.method);
          if (row === undefined) {
            const message = `handle ${call.on} speaks ${handle.kind}, which has no method ${quote(call.method)}`;
            return fail(connection, call, { status: "NOT_SUPPORTED", message });
          }
          const args = refusalOf(call, handle, row, scope) ?? row.decode(call.args ?? {});
          return attempt(call, handle, row.method, scope, () =>
            Effect.flatMapEager(args, (decoded) => row.handler(decoded, invocation(call, handle, scope))),
          );
        },
      });
    }),
  );
}

/** What a call on a handle that is not open reports: its epitaph, or else `status`. */
export function whyGone(connection: Connection, number: number, status: "BAD_HANDLE" | "CANCELED"): Failure {
  const message =
    status === "CANCELED" ? `handle ${number} was closed while the call waited` : `handle ${number} is not open`;
  return connection.ended ?? connection.epitaphs.get(number) ?? { status, message };
}
