import { refuse, type StatusError } from "@berth/protocol/error";
import { Size } from "@berth/protocol/schema";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { Cells, Lifecycle } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";

/** What a node and an entry count against the quota besides content, so that empty files fill a volume too. */
export const NODE_BYTES = 128;
export const ENTRY_BYTES = 128;

/** The quota and what is used of it. */
export class Space extends Context.Service<
  Space,
  {
    usedBytes(): number;
    usedNodes(): number;
    quota(): number;
    setQuota(bytes: number): Effect.Effect<void, StatusError>;
    /** Fails with NO_SPACE unless `bytes` more would fit. */
    check(bytes: number): Effect.Effect<void, StatusError>;
    /** Checks, then counts. Giving space back never fails. */
    charge(bytes: number, nodes?: number): Effect.Effect<void, StatusError>;
    release(bytes: number, nodes?: number): void;
  }
>()("berth/filesystem/Space") {
  static readonly layer: Layer.Layer<Space, never, Cells | Lifecycle> = Layer.effect(
    Space,
    Effect.gen(function* () {
      const cells = yield* Cells;
      const usedBytes = cells.make("usedBytes", Size, 0);
      const usedNodes = cells.make("usedNodes", Size, 0);
      const quota = cells.make("quota", Size, VOLUME_LIMITS.volumeBytes);

      (yield* Lifecycle).onDestroy(() => {
        usedBytes.set(0);
        usedNodes.set(0);
        quota.set(VOLUME_LIMITS.volumeBytes);
      });

      const release = (bytes: number, nodes = 0): void => {
        usedBytes.set(Math.max(0, usedBytes.get() - bytes));
        usedNodes.set(Math.max(0, usedNodes.get() - nodes));
      };
      const check = (bytes: number): Effect.Effect<void, StatusError> =>
        Effect.suspend(() => {
          if (bytes <= 0 || usedBytes.get() + bytes <= quota.get()) return Effect.void;
          const state = `${usedBytes.get()} of its ${quota.get()} bytes are used, and this needs ${bytes} more`;
          return refuse("NO_SPACE", `the volume is full: ${state}`);
        });

      return Space.of({
        usedBytes: usedBytes.get,
        usedNodes: usedNodes.get,
        quota: quota.get,
        setQuota: (bytes) =>
          bytes > VOLUME_LIMITS.volumeBytes
            ? refuse("OUT_OF_RANGE", `a volume stores at most ${VOLUME_LIMITS.volumeBytes} bytes`)
            : Effect.sync(() => quota.set(bytes)),
        check,
        charge: (bytes, nodes = 0) => Effect.map(check(bytes), () => release(-bytes, -nodes)),
        release,
      });
    }),
  );
}
