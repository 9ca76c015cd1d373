import { Data } from "effect";
import type { Failure, Reason, Status } from "./status.ts";

/** The one typed error of the services. Its message names the cause and is shown to the caller. */
export class StatusError extends Data.TaggedError("StatusError")<Failure> {
  get failure(): Failure {
    const { status, message, reason } = this;
    return reason === undefined ? { status, message } : { status, message, reason };
  }
}

/** A `StatusError`. It is also an Effect that fails with itself: `return yield* refuse(...)`. */
export function refuse(status: Status, message: string, reason?: Reason): StatusError {
  return new StatusError({ status, message, reason });
}
