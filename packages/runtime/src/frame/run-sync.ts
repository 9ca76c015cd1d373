import { Effect, Exit } from "effect";

/** Makes an effect and runs it to its end. A throw from `make` is a defect, like one from the effect. */
export type RunSync = <A, E>(make: () => Effect.Effect<A, E>) => Exit.Exit<A, E>;

/** An effect that is already a result needs no fiber, so code on a keystroke's path uses Effect's eager forms. */
export const syncRunner: Effect.Effect<RunSync> = Effect.map(Effect.context<never>(), (context) => {
  const run = Effect.runSyncExitWith(context);
  return (make) => {
    try {
      return run(make());
    } catch (thrown) {
      return Exit.die(thrown);
    }
  };
});
