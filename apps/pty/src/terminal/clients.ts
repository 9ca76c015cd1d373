import { refuse, type StatusError } from "@berth/protocol/error";
import { RIGHT } from "@berth/protocol/rights";
import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { Connections, type Handle, Handles, type Invocation, Wakeups } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { Checkpoints } from "../store/checkpoints.ts";
import { ClientKind, HOLD } from "./kinds.ts";
import { Screen } from "./screen.ts";
import { BLANK, State } from "./state.ts";
import { hasLeft, takeOver } from "./takeover.ts";
import { WAKE } from "./wake.ts";

export const hungUp = (): StatusError => refuse("PEER_CLOSED", "the terminal was hung up");

/** How clients come and go. */
export class Clients extends Context.Service<
  Clients,
  {
    open(call: Invocation, id: number, session: string | undefined): Effect.Effect<void, StatusError>;
    activate(id: number): Effect.Effect<void, StatusError>;
    hangUp(): void;
  }
>()("berth/pty/Clients") {
  static readonly layer: Layer.Layer<Clients, never, Connections | Handles | Wakeups | Checkpoints | State | Screen> =
    Layer.effect(
      Clients,
      Effect.gen(function* () {
        const connections = yield* Connections;
        const handles = yield* Handles;
        const wakeups = yield* Wakeups;
        const checkpoints = yield* Checkpoints;
        const state = yield* State;
        const screen = yield* Screen;

        const dropInputs = (matches: (client: number) => boolean): void => {
          checkpoints.traffic().dropInputs(matches);
          checkpoints.now();
        };

        handles.onClose((handle, epitaph) => {
          if (!ClientKind.is(handle)) return;
          const { id } = handle.state;
          if (handles.holding(HOLD.client(id)).size > 0) return;
          const { clients, raw, active, events, session } = state.get();
          const others = (ids: readonly number[]): number[] => ids.filter((other) => other !== id);
          const tellsControl = id === active && id !== 0 && clients.includes(0);
          const rest = events.filter((event) => event !== "HANGUP" || id !== 0);
          state.change({
            clients: others(clients),
            raw: others(raw),
            active: id === active ? undefined : active,
            events: rest,
          });
          if (tellsControl) state.raise("HANGUP");
          // A host that names its session comes back for what was typed while it was away.
          if (session === undefined || epitaph?.reason !== "LEASE_LAPSED") dropInputs((client) => client === id);
        });

        const clientHandles = (): Handle[] =>
          state.get().clients.flatMap((id) => [...handles.holding(HOLD.client(id))]);

        /** A host that was killed would otherwise keep its terminal until its lease lapses. */
        const replaceAbsentHost = (id: number, session: string | undefined): Effect.Effect<void, StatusError> => {
          const { clients, session: last } = state.get();
          const isRival = clients.includes(id) && session !== undefined && last !== undefined && session !== last;
          const hosts = clientHandles().map(({ connection }) => connection);
          return isRival && hosts.every(hasLeft) ? takeOver(connections, hosts) : Effect.void;
        };

        /** Nothing of the last run is shown to the next, or typed into it. */
        const startAfresh = (): void => {
          for (const handle of clientHandles()) handles.close(handle, hungUp().failure);
          dropInputs(() => true);
          screen.clear();
          state.change({ ...BLANK, size: state.get().size });
        };

        return Clients.of({
          activate: Effect.fnUntraced(function* (id) {
            const { clients, active, events } = state.get();
            if (state.get().hungUp) return yield* hungUp();
            if (!clients.includes(id)) return yield* refuse("NOT_FOUND", `no client has the id ${id}`);
            if (active !== id) state.change({ active: id, events: events.filter((event) => event !== "HANGUP") });
          }),
          hangUp() {
            state.change({ hungUp: true, active: undefined, exit: state.get().exit ?? {} });
            for (const id of state.get().clients) wakeups.wake(WAKE.client(id));
          },
          open: Effect.fnUntraced(function* (call, id, session) {
            yield* replaceAbsentHost(id, session);
            const before = state.get();
            const isSameRun = session !== undefined && session === before.session;
            if (before.hungUp && isSameRun) return yield* hungUp();
            if (!before.hungUp && before.clients.includes(id)) {
              return yield* refuse("INVALID_ARGS", `client id ${id} is in use`);
            }
            if (!before.hungUp && before.clients.length >= TERMINAL_LIMITS.clients) {
              return yield* refuse("NO_RESOURCES", `a terminal has at most ${TERMINAL_LIMITS.clients} clients`);
            }
            const isFirst = before.hungUp || before.clients.length === 0;
            const isOver = before.exit !== undefined || session !== before.session;
            if (isFirst && isOver && !isSameRun) {
              startAfresh();
              // Events from before any program ran are still news.
              state.change({ session, events: before.exit === undefined ? before.events : [] });
            }
            // EXECUTE is the right to all I/O on a client.
            const rights = call.handle.rights | RIGHT.READ_BYTES | RIGHT.WRITE_BYTES;
            yield* call.open(ClientKind.init({ rights, state: { id }, holds: [HOLD.client(id)] }));
            // Its input is stored while still empty, so that a wake skips its positions.
            checkpoints.traffic().input(id);
            checkpoints.now();
            const { clients, active, events } = state.get();
            state.change({
              clients: [...clients, id],
              active: active ?? id,
              events: events.filter((event) => event !== "HANGUP"),
            });
          }),
        });
      }),
    );
}
