import { StatusError } from "@berth/protocol/error";
import type { Failure } from "@berth/protocol/status";
import { randomId } from "@berth/protocol/text";
import { Cause, Predicate } from "effect";
import { describeDefect, log } from "./log.ts";

/**
 * What the caller is told of something thrown. A defect is logged with `fields` and told only by its id,
 * because its text is not meant for callers.
 */
export function failureOfThrown(thrown: unknown, fields: Readonly<Record<string, unknown>>): Failure {
  if (thrown instanceof StatusError) return thrown.failure;
  const defect = describeDefect(thrown);
  if (/SQLITE_FULL|database or disk is full/.test(defect)) {
    return { status: "NO_SPACE", message: "the object's database is full" };
  }
  const requestId = Predicate.isString(fields.requestId) ? fields.requestId : randomId();
  log("error", "defect", { ...fields, requestId, defect });
  return { status: "INTERNAL", message: `internal error; the server's log has the cause under ${requestId}` };
}

export function failureOf(cause: Cause.Cause<unknown>, fields: Readonly<Record<string, unknown>>): Failure {
  return failureOfThrown(Cause.squash(cause), fields);
}
