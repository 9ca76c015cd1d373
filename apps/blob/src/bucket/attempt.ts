import { StatusError } from "@berth/protocol/error";
import { Effect } from "effect";

/** Brings the byte-moving code, which is plain promises, into Effect: a `StatusError` fails, and all else is a defect. */
export function attempt<A>(work: () => Promise<A>): Effect.Effect<A, StatusError> {
  return Effect.catchDefect(Effect.promise(work), (thrown) =>
    thrown instanceof StatusError ? Effect.fail(thrown) : Effect.die(thrown),
  );
}
