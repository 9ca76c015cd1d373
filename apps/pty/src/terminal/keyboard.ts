import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { Wakeups } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { Checkpoints } from "../store/checkpoints.ts";
import { CONTROL_KEYS } from "./discipline.ts";
import { State } from "./state.ts";
import { WAKE } from "./wake.ts";

const { fifoBytes } = TERMINAL_LIMITS;

/** Each client's input. The caller asks for the checkpoint. */
export class Keyboard extends Context.Service<
  Keyboard,
  {
    /** How many more bytes a plain Write may leave with the client. */
    room(client: number): number;
    /** Adds `source`'s next piece. For a cooked client, its control keys become events. */
    type(client: number, source: number, data: Uint8Array): void;
    consume(client: number, position: number): void;
  }
>()("berth/pty/Keyboard") {
  static readonly layer: Layer.Layer<Keyboard, never, Wakeups | Checkpoints | State> = Layer.effect(
    Keyboard,
    Effect.gen(function* () {
      const wakeups = yield* Wakeups;
      const checkpoints = yield* Checkpoints;
      const state = yield* State;
      const { traffic } = checkpoints;

      const withoutControls = (data: Uint8Array): Uint8Array => {
        const events = [...CONTROL_KEYS].flatMap(([key, event]) => (data.includes(key) ? [event] : []));
        if (events.length === 0) return data;
        // Stored with the sender's offset, so that no resend raises an event again.
        checkpoints.now();
        for (const event of events) state.raise(event);
        return data.filter((key) => !CONTROL_KEYS.has(key));
      };

      return Keyboard.of({
        room(client) {
          const input = traffic().input(client);
          return fifoBytes - input.read(input.tail, fifoBytes).data.length;
        },
        type(client, source, keys) {
          const { typists } = traffic();
          const input = traffic().input(client);
          const offset = typists.of(source).accepted;
          const end = offset + keys.length;
          typists.accept(source, end);
          const data = state.get().raw.includes(client) ? keys : withoutControls(keys);
          if (data.length > 0) input.push({ position: input.head, data, source, offset, end, at: 0, size: undefined });
          wakeups.wake(WAKE.client(client));
          wakeups.wake(WAKE.io);
        },
        consume(client, position) {
          traffic().input(client).trim(position);
          wakeups.wake(WAKE.senders);
          wakeups.wake(WAKE.io);
        },
      });
    }),
  );
}
