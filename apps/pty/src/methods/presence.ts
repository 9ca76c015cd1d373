import { refuse, type StatusError } from "@berth/protocol/error";
import { namesOf, RIGHT, type Rights } from "@berth/protocol/rights";
import type { Terminal, TerminalStatus } from "@berth/protocol/terminal/terminal";
import { digest } from "@berth/protocol/text";
import { Events, type Handle, type Handlers, Handles, Sql, Waiting, Wakeups } from "@berth/runtime";
import { Effect } from "effect";
import { type ServerState, TerminalKind } from "../terminal/kinds.ts";
import { idOf, People } from "../terminal/people.ts";
import { State } from "../terminal/state.ts";
import { WAKE } from "../terminal/wake.ts";

type PresenceHandlers = Pick<Handlers<Terminal, ServerState>, "GetStatus" | "Introduce" | "Moderate" | "Offer">;

function requireEither(handle: Handle, rights: Rights, method: string): Effect.Effect<void, StatusError> {
  if ((handle.rights & rights) !== 0) return Effect.void;
  return refuse(
    "ACCESS_DENIED",
    `${method} needs ${namesOf(rights).join(" or ")}, which handle ${handle.number} lacks`,
  );
}

export const presenceHandlers: Effect.Effect<
  PresenceHandlers,
  never,
  Sql | Handles | Events | Wakeups | State | People
> = Effect.gen(function* () {
  const sql = yield* Sql;
  const handles = yield* Handles;
  const events = yield* Events;
  const wakeups = yield* Wakeups;
  const state = yield* State;
  const people = yield* People;
  /** Built once for all the calls that one change wakes. */
  let shared: Omit<TerminalStatus, "you"> | undefined;

  handles.onClose(({ connection }) => connection.durable && wakeups.wake(WAKE.state));

  const describe = (): Omit<TerminalStatus, "you"> => {
    const { size, clients, active, exit } = state.get();
    const status = {
      size,
      hosted: clients.length > 0 && exit === undefined,
      clients,
      active,
      exit,
      people: people.list(),
    };
    return { version: digest(JSON.stringify(status)), ...status };
  };
  const unshare = (): void => {
    shared = undefined;
  };
  wakeups.listen(WAKE.state, unshare);

  return {
    GetStatus: ({ after }, { handle, connection, resumed }) =>
      Effect.map(requireEither(handle, RIGHT.READ_BYTES | RIGHT.EXECUTE, "GetStatus"), () => {
        const status = (resumed && shared) || describe();
        shared = status;
        sql.whenSettled(unshare);
        return status.version === after ? new Waiting(WAKE.state) : { ...status, you: idOf(connection) };
      }),
    Introduce: ({ name }, { connection }) =>
      Effect.sync(() => {
        const root = connection.handles.get(0);
        if (root !== undefined && TerminalKind.is(root)) handles.update(root, { ...root.state, name });
        wakeups.wake(WAKE.state);
        return {};
      }),
    Moderate: Effect.fnUntraced(function* ({ person, standing }, { handle, connection }) {
      yield* requireEither(handle, RIGHT.EXECUTE | RIGHT.ADMIN, "Moderate");
      yield* people.moderate(connection.capability, person, standing);
      return {};
    }),
    Offer: Effect.fnUntraced(function* ({ person, token }, { handle }) {
      yield* requireEither(handle, RIGHT.EXECUTE | RIGHT.ADMIN, "Offer");
      const isSent = events.emit(yield* people.find(person), { on: 0, event: "OnToken", args: { token } });
      return isSent ? {} : yield* refuse("NO_RESOURCES", "this person has too many unread events");
    }),
  } satisfies PresenceHandlers;
});
