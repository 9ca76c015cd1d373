import { refuse } from "@berth/protocol/error";
import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { Handles, type Invocation, implement, Lifecycle, Ports } from "@berth/runtime";
import { Effect } from "effect";
import { Checkpoints } from "../store/checkpoints.ts";
import { PLAIN } from "../store/marks.ts";
import { asciicast } from "../terminal/asciicast.ts";
import { Clients } from "../terminal/clients.ts";
import { CONTROL_KEYS } from "../terminal/discipline.ts";
import { Keyboard } from "../terminal/keyboard.ts";
import { HOLD, type ServerState, TerminalKind, ViewerKind } from "../terminal/kinds.ts";
import { Pace } from "../terminal/pace.ts";
import { muted, People } from "../terminal/people.ts";
import { Screen } from "../terminal/screen.ts";
import { State } from "../terminal/state.ts";
import { checkSize, deviceHandlers, settled } from "./device.ts";
import { presenceHandlers } from "./presence.ts";

const { fifoBytes, inputPieceBytes, inputBacklogBytes } = TERMINAL_LIMITS;

/** The screen and the keyboard. */
export const serverMethods = Effect.gen(function* () {
  const { address } = yield* Ports;
  const handles = yield* Handles;
  const lifecycle = yield* Lifecycle;
  const checkpoints = yield* Checkpoints;
  const state = yield* State;
  const screen = yield* Screen;
  const keyboard = yield* Keyboard;
  const clients = yield* Clients;
  const people = yield* People;
  const pace = yield* Pace;
  const { traffic } = checkpoints;

  const isMuted = ({ connection }: Invocation): boolean => people.standingOf(connection.capability) !== "WELCOME";
  const isOver = (): boolean => state.get().hungUp || state.get().clients.length === 0;
  /** The active client, if its unread input is below `backlog`. */
  const listener = (backlog: number): number | undefined => {
    const { active } = state.get();
    return active !== undefined && traffic().input(active).backlog() < backlog ? active : undefined;
  };

  const device = deviceHandlers<ServerState>(({ state: { cursor } }) => {
    const { active } = state.get();
    return {
      READABLE: isOver() || traffic().output.read(cursor, 1).data.length > 0,
      WRITABLE: active !== undefined && keyboard.room(active) > 0,
      HANGUP: isOver(),
    };
  });

  return implement(TerminalKind, {
    ...device,
    ...(yield* presenceHandlers),
    Clone: (_, call) => Effect.as(call.open(TerminalKind.init(call.handle)), {}),
    View: (_, call) =>
      Effect.as(call.open(ViewerKind.init({ rights: call.handle.rights, state: null, holds: [HOLD.viewer] })), {}),
    OpenClient: ({ id, session }, call) => Effect.as(clients.open(call, id, session), {}),
    Switch: ({ clientPtyId }) => Effect.as(clients.activate(clientPtyId), {}),
    SetWindowSize: ({ size }, call) =>
      isMuted(call)
        ? muted()
        : Effect.as(
            Effect.sync(() => screen.resize(size)),
            {},
          ),
    Read: Effect.fnUntraced(function* ({ count }, { handle }) {
      yield* checkSize("Read", count);
      const { output } = traffic();
      const { cursor } = handle.state;
      const { data, next } = output.read(cursor, count);
      if (count > 0 && handle.connection.durable) pace.moved(handle, next);
      if (data.length === 0) {
        return count === 0 || isOver()
          ? { data }
          : yield* refuse("SHOULD_WAIT", "there is no output; wait for READABLE");
      }
      // What Read has given out must be stored, because its caller cannot tell a piece that comes again.
      checkpoints.catchUp();
      handles.update(handle, { ...handle.state, cursor: next });
      return cursor !== 0 && cursor < output.tail ? { data, gap: true as const } : { data };
    }),
    Write: Effect.fnUntraced(function* ({ data }, call) {
      yield* checkSize("Write", data.length);
      if (isMuted(call)) return yield* muted();
      const { active, raw } = state.get();
      if (active === undefined) return yield* refuse("PEER_CLOSED", "no client is active");
      if (data.length === 0) return { actualCount: 0 };
      const room = keyboard.room(active);
      if (room === 0) return yield* refuse("SHOULD_WAIT", `the input of client ${active} is full; wait for WRITABLE`);
      const control = raw.includes(active) ? -1 : data.subarray(0, fifoBytes).findIndex((key) => CONTROL_KEYS.has(key));
      // A control key takes no room, but counts only once all before it has fitted.
      const actualCount = control >= 0 && control <= room ? control + 1 : Math.min(room, data.length);
      keyboard.type(active, PLAIN, data.slice(0, actualCount));
      checkpoints.now();
      return { actualCount };
    }),
    Send: ({ source, offset, data }, call) =>
      Effect.flatMapEager(checkSize("Send", data.length, inputPieceBytes), () => {
        const { typists } = traffic();
        if (data.length === 0 || offset !== typists.of(source).accepted) return Effect.succeed({});
        if (isMuted(call)) {
          // Counted as taken, or it would be typed once they are unmuted.
          typists.accept(source, offset + data.length);
          checkpoints.later();
          return muted();
        }
        // Twice the backlog at which Settle holds a sender back, for what it had on its way by then.
        const client = listener(2 * inputBacklogBytes);
        if (client !== undefined) {
          keyboard.type(client, source, data);
          checkpoints.soon();
        }
        return Effect.succeed({});
      }),
    Settle: (args) =>
      Effect.suspend(() => {
        const { typists } = traffic();
        typists.trust(args.source, args.kept);
        const mark = typists.of(args.source);
        const hasEnded = state.get().exit !== undefined;
        // Keys that went on waiting would be typed into the next session.
        if (hasEnded && mark.accepted < args.sent) return refuse("PEER_CLOSED", "the terminal's programs have ended");
        if (args.hurry) checkpoints.catchUp();
        return Effect.succeed(settled(mark, args, () => hasEnded || listener(inputBacklogBytes) !== undefined));
      }),
    GetRecording: () =>
      Effect.sync(() => ({ cast: asciicast(address.name, traffic().oldestSize, traffic().output.from(0)) })),
    HangUp: () => Effect.as(Effect.sync(clients.hangUp), {}),
    Destroy: () =>
      Effect.as(
        Effect.sync(() => lifecycle.destroy()),
        {},
      ),
  });
});
