import type { Reason, Status } from "@berth/protocol/status";
import { Data, Effect } from "effect";
import { BerthError as Thrown } from "../error.ts";

/** Every failure of the SDK, with the fields of the promise SDK's error, which is its `cause`. */
export class BerthError extends Data.TaggedError("BerthError")<{
  readonly status: Status;
  readonly reason: Reason | undefined;
  /** The nearest POSIX code, such as `ENOENT`. */
  readonly code: string;
  readonly message: string;
  readonly cause: unknown;
}> {}

/** What the SDK itself threw is a failure. Anything else, such as a throw in the caller's callback, is a defect. */
export function failWith(cause: unknown): Effect.Effect<never, BerthError> {
  if (!(cause instanceof Thrown)) return Effect.die(cause);
  const { status, reason, code, message } = cause;
  return Effect.fail(new BerthError({ status, reason, code, message, cause }));
}
