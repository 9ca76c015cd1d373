import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { Chores, type Handle, Handles, Ports, Wakeups } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { Checkpoints } from "../store/checkpoints.ts";
import { HOLD } from "./kinds.ts";
import { WAKE } from "./wake.ts";

const { viewerLagBytes, stallMs, awayMs } = TERMINAL_LIMITS;

interface Progress {
  /** What it has been sent. Its credit bounds how much less it has received. */
  position: number;
  movedAt: number;
  /** It is not waited for until it has caught up. */
  passedOver: boolean;
}

/** Makes the program wait for viewers that keep reading, and for no others. */
export class Pace extends Context.Service<
  Pace,
  {
    moved(viewer: Handle, position: number): void;
    /** True if no live viewer is `lag` or more behind. If not, senders are woken when that may have changed. */
    hasRoom(lag?: number): boolean;
  }
>()("berth/pty/Pace") {
  static readonly layer: Layer.Layer<Pace, never, Ports | Chores | Handles | Wakeups | Checkpoints> = Layer.effect(
    Pace,
    Effect.gen(function* () {
      const chores = yield* Chores;
      const handles = yield* Handles;
      const wakeups = yield* Wakeups;
      const { traffic } = yield* Checkpoints;
      const hibernated = (yield* Ports).sockets.all().length > 0;
      const known = new WeakMap<Handle, Progress>();
      let isBlocked = false;
      let isTimed = false;

      const unblock = (): void => {
        if (!isBlocked) return;
        isBlocked = false;
        wakeups.wake(WAKE.senders);
        wakeups.wake(WAKE.io);
      };
      const lookAgain = Effect.map(Effect.sleep(stallMs / 4), () => {
        isTimed = false;
        unblock();
      });
      handles.onClose(unblock);

      /** A viewer not heard from since the wake had read all if the object was idle, and after a restart may need anything. */
      const progressOf = (viewer: Handle): Progress => {
        const progress = known.get(viewer) ?? {
          position: hibernated ? traffic().wokeAt : 0,
          movedAt: Date.now(),
          passedOver: false,
        };
        known.set(viewer, progress);
        return progress;
      };

      return Pace.of({
        moved(viewer, position) {
          const progress = progressOf(viewer);
          progress.position = position;
          progress.movedAt = Date.now();
          if (progress.passedOver && traffic().output.backlog(position) === 0) progress.passedOver = false;
          unblock();
        },
        hasRoom(lag = viewerLagBytes) {
          const { output } = traffic();
          if (output.backlog() < lag) return true;
          const live = [...handles.holding(HOLD.viewer)].filter((viewer) => !progressOf(viewer).passedOver);
          const behind = live.filter((viewer) => output.backlog(progressOf(viewer).position) >= lag);
          let hasRoom = true;
          for (const viewer of behind) {
            const progress = progressOf(viewer);
            const holdsOthersUp = behind.length < live.length && viewer.connection.links.size > 0;
            progress.passedOver = Date.now() - progress.movedAt >= (holdsOthersUp ? stallMs : awayMs);
            hasRoom &&= progress.passedOver;
          }
          if (hasRoom) return true;
          if (!isTimed) chores.fork("pace", lookAgain);
          isBlocked = isTimed = true;
          return false;
        },
      });
    }),
  );
}
