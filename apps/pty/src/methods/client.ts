import { refuse, type StatusError } from "@berth/protocol/error";
import { quote } from "@berth/protocol/status";
import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { type Chunk, type Handle, implement, Waiting } from "@berth/runtime";
import { Effect } from "effect";
import { Checkpoints } from "../store/checkpoints.ts";
import { PLAIN } from "../store/marks.ts";
import { Clients, hungUp } from "../terminal/clients.ts";
import { Keyboard } from "../terminal/keyboard.ts";
import { ClientKind, type ClientState } from "../terminal/kinds.ts";
import { Pace } from "../terminal/pace.ts";
import { Screen } from "../terminal/screen.ts";
import { State } from "../terminal/state.ts";
import { WAKE } from "../terminal/wake.ts";
import { checkSize, deviceHandlers, pieceOf, settled } from "./device.ts";

const { outputPieceBytes, snapshotBytes, viewerLagBytes } = TERMINAL_LIMITS;
const EVENT_ORDER = ["HANGUP", "INTERRUPT", "SUSPEND", "WINDOW_SIZE"] as const;

function requireControl({ state }: Handle<ClientState>, method: string): Effect.Effect<void, StatusError> {
  return state.id === 0
    ? Effect.void
    : refuse("ACCESS_DENIED", `${method} is for client 0, and this is client ${state.id}`);
}

/** A program's side. */
export const clientMethods = Effect.gen(function* () {
  const checkpoints = yield* Checkpoints;
  const state = yield* State;
  const screen = yield* Screen;
  const keyboard = yield* Keyboard;
  const clients = yield* Clients;
  const pace = yield* Pace;
  const { traffic } = checkpoints;

  const requireServer = Effect.suspend(() => (state.get().hungUp ? hungUp() : Effect.void));
  const mayPrint = (id: number, lag?: number): boolean => state.get().active === id && pace.hasRoom(lag);

  const device = deviceHandlers<ClientState>(({ state: { id } }) => {
    const { active, events, hungUp } = state.get();
    return {
      READABLE: traffic().input(id).backlog() > 0,
      OOB: id === 0 && events.length > 0,
      WRITABLE: mayPrint(id),
      HANGUP: hungUp || (id === 0 && active === undefined),
    };
  });

  return implement(
    ClientKind,
    {
      ...device,
      Clone: (_, call) => Effect.as(call.open(ClientKind.init(call.handle)), {}),
      OpenClient: Effect.fnUntraced(function* ({ id, session }, call) {
        yield* requireControl(call.handle, "OpenClient");
        yield* requireServer;
        yield* clients.open(call, id, session);
        return {};
      }),
      MakeActive: Effect.fnUntraced(function* ({ clientPtyId }, { handle }) {
        yield* requireControl(handle, "MakeActive");
        yield* clients.activate(clientPtyId);
        return {};
      }),
      ReadEvents: Effect.fnUntraced(function* (_, { handle }) {
        yield* requireControl(handle, "ReadEvents");
        const { events, active } = state.get();
        if (events.length > 0) state.change({ events: [] });
        return {
          events: EVENT_ORDER.filter((event) => (event === "HANGUP" ? active === undefined : events.includes(event))),
        };
      }),
      ClrSetFeature: Effect.fnUntraced(function* ({ clr = [], set = [] }, { handle }) {
        const unknown = [...clr, ...set].find((feature) => feature !== "RAW");
        if (unknown !== undefined)
          return yield* refuse("NOT_SUPPORTED", `${quote(unknown)} is not a feature; RAW is the only one`);
        const { id } = handle.state;
        const { raw } = state.get();
        const isRaw = set.length > 0 || (raw.includes(id) && clr.length === 0);
        if (isRaw !== raw.includes(id))
          state.change({ raw: isRaw ? [...raw, id] : raw.filter((other) => other !== id) });
        return { features: isRaw ? (["RAW"] as const) : [] };
      }),
      GetWindowSize: () => Effect.sync(() => ({ size: state.get().size })),
      SetWindowSize: ({ size }) =>
        Effect.as(
          Effect.sync(() => screen.resize(size)),
          {},
        ),
      Read: Effect.fnUntraced(function* ({ count }, { handle }) {
        yield* checkSize("Read", count);
        const input = traffic().input(handle.state.id);
        const { data, next } = input.read(input.tail, count);
        if (count === 0) return { data };
        if (data.length === 0)
          return yield* state.get().hungUp ? hungUp() : refuse("SHOULD_WAIT", "there is no input; wait for READABLE");
        keyboard.consume(handle.state.id, next);
        checkpoints.now();
        return { data };
      }),
      Write: Effect.fnUntraced(function* ({ data }, { handle }) {
        const { id } = handle.state;
        yield* checkSize("Write", data.length);
        yield* requireServer;
        if (state.get().active !== id)
          return yield* refuse("SHOULD_WAIT", `client ${id} is not active; wait for WRITABLE`);
        if (data.length === 0) return { actualCount: 0 };
        if (!pace.hasRoom()) return yield* refuse("SHOULD_WAIT", "a viewer is behind; wait for WRITABLE");
        screen.print(id, PLAIN, data);
        checkpoints.now();
        return { actualCount: data.length };
      }),
      Send: ({ source, offset, data }, { handle }) =>
        Effect.mapEager(checkSize("Send", data.length, outputPieceBytes), () => {
          const isNext = data.length > 0 && offset === traffic().programs.of(source).accepted;
          // Twice the lag at which Settle holds a sender back, for what it had on its way by then.
          if (!isNext || !mayPrint(handle.state.id, 2 * viewerLagBytes)) return {};
          screen.print(handle.state.id, source, data);
          checkpoints.soon();
          return {};
        }),
      Settle: (args, { handle }) =>
        Effect.map(requireServer, () => {
          const { programs } = traffic();
          if (programs.trust(args.source, args.kept)) screen.cutBefore(args.source);
          if (args.hurry) checkpoints.catchUp();
          return settled(programs.of(args.source), args, () => mayPrint(handle.state.id));
        }),
      Consume: ({ position }, { handle }) =>
        Effect.sync(() => {
          if (position <= traffic().input(handle.state.id).tail) return {};
          keyboard.consume(handle.state.id, position);
          checkpoints.soon();
          return {};
        }),
      SetSnapshot: ({ source, offset, size, data }) =>
        Effect.map(checkSize("a snapshot", data.length, snapshotBytes), () => {
          screen.setSnapshot(source, offset, size, data);
          return {};
        }),
      Exit: ({ code }) =>
        Effect.as(
          Effect.sync(() => state.get().hungUp || state.change({ exit: { code } })),
          {},
        ),
    },
    (handle, position): Effect.Effect<Chunk | Waiting, StatusError> => {
      const input = traffic().input(handle.state.id);
      const from = Math.max(position, input.tail);
      const entry = input.at(from);
      if (entry === undefined)
        return state.get().hungUp ? hungUp() : Effect.succeed(new Waiting(WAKE.client(handle.state.id)));
      const piece = pieceOf(entry, from);
      return Effect.succeed({ event: ClientKind.event(handle, "OnInput", piece), next: piece.next });
    },
  );
});
