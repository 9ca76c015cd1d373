import { codesOf, type Failure, type Reason, type Status } from "@berth/protocol/status";

/** Every error of the SDK. */
export class BerthError extends Error implements Failure {
  override readonly name = "BerthError";
  readonly status: Status;
  /** Tells causes of one status apart, such as an expired token from a missing right. */
  readonly reason: Reason | undefined;
  /** The nearest POSIX code, such as `ENOENT`. */
  readonly code: string;

  constructor(failure: Failure, options?: ErrorOptions) {
    super(failure.message, options);
    this.status = failure.status;
    this.reason = failure.reason;
    this.code = codesOf(failure).code;
  }
}

export function hasStatus(error: unknown, status: Status): error is BerthError {
  return error instanceof BerthError && error.status === status;
}

export function hasReason(error: unknown, reason: Reason): error is BerthError {
  return error instanceof BerthError && error.reason === reason;
}
