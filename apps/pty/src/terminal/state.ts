import { Size } from "@berth/protocol/schema";
import { Exit, type PtyEvent, PtyEvents, WindowSize } from "@berth/protocol/terminal/device";
import { Cells, Wakeups } from "@berth/runtime";
import { Context, Effect, Layer, Schema } from "effect";
import { Checkpoints } from "../store/checkpoints.ts";
import { WAKE } from "./wake.ts";

const Stored = Schema.Struct({
  size: WindowSize,
  clients: Schema.Array(Size),
  /** Those of the clients that are raw. */
  raw: Schema.Array(Size),
  active: Schema.optional(Size),
  /** HANGUP here only raises OOB: whether it is reported depends on `active`. */
  events: PtyEvents,
  session: Schema.optional(Schema.String),
  exit: Schema.optional(Exit),
  hungUp: Schema.Boolean,
});
export type TerminalState = typeof Stored.Type;

export const BLANK: TerminalState = {
  size: { width: 0, height: 0 },
  clients: [],
  raw: [],
  active: undefined,
  events: [],
  session: undefined,
  exit: undefined,
  hungUp: false,
};

/** All that a terminal knows apart from its bytes. */
export class State extends Context.Service<
  State,
  {
    get(): TerminalState;
    /** Also stores the traffic so far, so that a restart cannot move bytes across the change. */
    change(changes: Partial<TerminalState>): void;
    raise(event: PtyEvent): void;
  }
>()("berth/pty/State") {
  static readonly layer: Layer.Layer<State, never, Cells | Wakeups | Checkpoints> = Layer.effect(
    State,
    Effect.gen(function* () {
      const wakeups = yield* Wakeups;
      const checkpoints = yield* Checkpoints;
      const cell = (yield* Cells).make("terminal", Stored, BLANK);

      const change = (changes: Partial<TerminalState>): void => {
        cell.set({ ...cell.get(), ...changes });
        checkpoints.catchUp();
        for (const key of [WAKE.state, WAKE.io, WAKE.senders, WAKE.viewers]) wakeups.wake(key);
      };

      return State.of({
        get: cell.get,
        change,
        raise: (event) => change({ events: [...new Set([...cell.get().events, event])] }),
      });
    }),
  );
}
