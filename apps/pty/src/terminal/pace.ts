import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { Chores, type Handle, Handles, Ports, Wakeups } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { Checkpoints } from "../store/checkpoints.ts";
import { HOLD } from "./kinds.ts";
import { WAKE } from "./wake.ts";

const { viewerLagBytes, stallMs, awayMs } = TERMINAL_LIMITS;
/** Less than this does not count as moving, or a trickle could hold everybody to its pace. */
const STRIDE_BYTES = viewerLagBytes / 4;
/** For this long after it was passed over, a reader may hold up no other. */
const PROBATION_MS = 60_000;

interface Progress {
  /** What it has been sent. Its credit bounds how much less it has received. */
  position: number;
  /** How far it has come since `movedAt`. */
  stride: number;
  movedAt: number;
  /** It is not waited for until it has caught up. */
  passedOver: boolean;
  passedAt: number;
}

const isOutOfCredit = ({ connection, number }: Handle): boolean =>
  [...connection.links].some((link) =>
    link.waits().some(([, wait]) => "on" in wait && wait.on === number && wait.key === undefined),
  );

/** Makes the program wait for readers that keep reading, and for no others. A reader is a viewer, or has called Read. */
export class Pace extends Context.Service<
  Pace,
  {
    moved(reader: Handle, position: number): void;
    /** True if no live reader is `lag` or more behind. If not, senders are woken when that may have changed. */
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
      const known = new Map<Handle, Progress>();
      let isBlocked = false;
      let isTimed = false;

      const unblock = (): void => {
        if (!isBlocked) return;
        isBlocked = false;
        wakeups.wake(WAKE.senders);
        wakeups.wake(WAKE.io);
      };
      const lookAgain = Effect.map(Effect.sleep(stallMs / 10), () => {
        isTimed = false;
        unblock();
      });
      handles.onClose((handle) => {
        known.delete(handle);
        unblock();
      });

      /** A viewer not heard from since the wake had read all if the object was idle, and after a restart may need anything. */
      const progressOf = (reader: Handle): Progress => {
        const progress = known.get(reader) ?? {
          position: hibernated ? traffic().wokeAt : 0,
          stride: 0,
          movedAt: Date.now(),
          passedOver: false,
          passedAt: 0,
        };
        known.set(reader, progress);
        return progress;
      };

      /** The time counts only while there is output for it, so an idle terminal uses up nobody's. */
      const isOverdue = (reader: Handle, { position, movedAt, passedAt }: Progress, othersWait: boolean): boolean => {
        const now = Date.now();
        const waited = now - Math.max(movedAt, traffic().output.at(position)?.at ?? 0);
        if (!othersWait) return waited >= awayMs;
        return now - passedAt < PROBATION_MS || waited >= (reader.connection.links.size > 0 ? stallMs : awayMs);
      };

      return Pace.of({
        moved(reader, position) {
          const progress = progressOf(reader);
          const hasCaughtUp = traffic().output.backlog(position) === 0;
          progress.stride += Math.abs(position - progress.position);
          progress.position = position;
          if (hasCaughtUp || progress.stride >= STRIDE_BYTES) {
            progress.stride = 0;
            progress.movedAt = Date.now();
          }
          if (hasCaughtUp) progress.passedOver = false;
          unblock();
        },
        hasRoom(lag = viewerLagBytes) {
          const { output } = traffic();
          if (output.backlog() < lag) return true;
          for (const viewer of handles.holding(HOLD.viewer)) {
            // One that has had no credit since before the object slept has had its time.
            if (!known.has(viewer)) progressOf(viewer).passedOver = isOutOfCredit(viewer);
          }
          const live = [...known].filter(([, { passedOver }]) => !passedOver);
          const behind = live.filter(([, { position }]) => output.backlog(position) >= lag);
          for (const [reader, progress] of behind) {
            progress.passedOver = isOverdue(reader, progress, behind.length < live.length);
            if (progress.passedOver) progress.passedAt = Date.now();
          }
          if (behind.every(([, { passedOver }]) => passedOver)) return true;
          if (!isTimed) chores.fork("pace", lookAgain);
          isBlocked = isTimed = true;
          return false;
        },
      });
    }),
  );
}
