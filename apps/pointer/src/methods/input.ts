import { refuse, type StatusError } from "@berth/protocol/error";
import type { ArgsOf } from "@berth/protocol/method";
import type { Device } from "@berth/protocol/scene/device";
import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import type { Batch, TouchSource } from "@berth/protocol/scene/sources";
import {
  type Chunk,
  type Handle,
  type Handled,
  type Implementation,
  type Invocation,
  implement,
  Sql,
  Waiting,
} from "@berth/runtime";
import { Effect } from "effect";
import { Checkpoints } from "../input/checkpoints.ts";
import type { Origin, Owed } from "../input/inbox.ts";
import { inboxKey, type Receivers } from "../input/receivers.ts";
import { Router } from "../input/router.ts";
import { DeviceKind, type DeviceState, MouseKind, ObserverKind, TouchKind } from "../kinds.ts";

type Responses = NonNullable<ArgsOf<typeof TouchSource, "Watch">["responses"]>;

/** About what an event takes on the wire, with its view's parameters. */
const EVENT_BYTES = 512;

const done = (fault: StatusError | undefined): Handled<Record<never, never>> => fault ?? Effect.succeed({});

function faultIn(responses: Responses, owed: readonly Owed[]): StatusError | undefined {
  if (responses.length !== owed.length) {
    return refuse(
      "INVALID_ARGS",
      `the last batch had ${owed.length} events, but there are ${responses.length} responses`,
    );
  }
  const at = responses.findIndex(({ responseType }, index) => (responseType === undefined) !== (owed[index] === null));
  if (at < 0) return undefined;
  const rule = owed[at] ? "an event with a sample needs a responseType" : "an event with no sample takes {}";
  return refuse("INVALID_ARGS", `responses.${at}: ${rule}`);
}

/** A Watch stops waiting when its socket or POST goes, so only the links can tell. A resent one is not another. */
function isAnotherWaiting({ connection, handle, key }: Invocation): boolean {
  return [...connection.links].some((link) =>
    link.waits().some(([id, wait]) => id !== key && "call" in wait && wait.call.on === handle.number),
  );
}

/** Devices, and the three kinds of receiver. */
export const inputImplementations: Effect.Effect<Implementation[], never, Sql | Router | Checkpoints> = Effect.gen(
  function* () {
    const sql = yield* Sql;
    const router = yield* Router;
    const checkpoints = yield* Checkpoints;
    /** Sources whose Watch has begun to wait in the frame that is running. */
    const parking = new Set<Handle>();

    const inject = ({ events }: ArgsOf<typeof Device, "Inject">, { handle, seq }: Invocation<DeviceState>) => {
      checkpoints.changed();
      return done(router.inject(handle, events, seq));
    };

    const watch = <E extends Origin>(
      receivers: Receivers<E>,
      call: Invocation,
      respond?: (owed: readonly Owed[]) => StatusError | undefined,
    ): Handled<Batch<E>> => {
      const { handle } = call;
      const inbox = receivers.inbox(handle.id);
      if (!call.resumed) {
        if (call.seq !== undefined && inbox.answered?.call === call.key) return Effect.succeed(inbox.answered.batch);
        if (parking.has(handle) || isAnotherWaiting(call)) return refuse("BAD_STATE", "another Watch is waiting");
        const { owed } = inbox;
        inbox.owed = null;
        inbox.answered = undefined;
        if (owed?.length) checkpoints.changed();
        const fault = owed === null ? undefined : respond?.(owed);
        if (fault !== undefined) return fault;
      }
      if (!inbox.hasNews) {
        parking.add(handle);
        sql.whenSettled(() => parking.delete(handle));
        return Effect.succeed(new Waiting(inboxKey(handle.id)));
      }
      const taken = receivers.take(handle.id, SCENE_LIMITS.watchEvents);
      inbox.owed = taken.owed;
      inbox.answered = { call: call.key, batch: taken.batch };
      checkpoints.changed(taken);
      return Effect.succeed(taken.batch);
    };

    /** Pushed events are not kept. A client that asks from another position has lost some, and is told so. */
    const push = <E extends Origin>(
      receivers: Receivers<E>,
      [handle, position, credit]: readonly [Handle, number, number],
      sent?: (owed: NonNullable<Owed>) => void,
    ): Effect.Effect<Chunk | Waiting> => {
      const inbox = receivers.inbox(handle.id);
      if (position !== inbox.position) receivers.cutOff(handle.id, true);
      if (!inbox.hasNews) return Effect.succeed(new Waiting(inboxKey(handle.id)));
      const taken = receivers.take(handle.id, credit);
      const { events, reset } = taken.batch;
      const next = position + Math.max(1, events.length);
      inbox.position = next;
      for (const owed of taken.owed) if (owed !== null) sent?.(owed);
      checkpoints.changed(taken);
      const event = { on: handle.number, event: "OnEvents", args: { events, reset, next } };
      return Effect.succeed({ event, next, bytes: (next - position) * EVENT_BYTES });
    };

    const { touch, mouse, observers } = router;
    const respond = (source: string, responses: Responses, owed: readonly Owed[]): StatusError | undefined => {
      const fault = faultIn(responses, owed);
      if (fault !== undefined) return fault;
      for (const [index, { responseType }] of responses.entries()) {
        if (owed[index] && responseType) touch.respond(source, owed[index], responseType);
      }
      return undefined;
    };

    return [
      implement(DeviceKind, { Inject: inject, InjectEvents: inject }),
      implement(
        TouchKind,
        {
          Watch: ({ responses = [] }, call) => watch(touch, call, (owed) => respond(call.handle.id, responses, owed)),
          UpdateResponse({ interaction, response }, { handle }) {
            checkpoints.changed();
            return done(touch.replaceHold(handle.id, interaction, response.responseType));
          },
        },
        (...at) => push(touch, at, (owed) => touch.respond(at[0].id, owed, at[0].state.response)),
      ),
      implement(MouseKind, { Watch: (_, call) => watch(mouse, call) }, (...at) => push(mouse, at)),
      implement(ObserverKind, { Watch: (_, call) => watch(observers, call) }, (...at) => push(observers, at)),
    ];
  },
);
