import { type Encoding, parseCbor, parseJson, TooManyValues } from "@berth/protocol/codec";
import { refuse, type StatusError } from "@berth/protocol/error";
import { Frame } from "@berth/protocol/frame";
import { LIMITS } from "@berth/protocol/limits";
import { validator } from "@berth/protocol/schema";
import { longerThan } from "@berth/protocol/text";
import { Effect, Predicate } from "effect";

const validate = validator(Frame, "frame");

export function tooLarge(what: string, limit: number, unit = "bytes"): StatusError {
  return refuse("OUT_OF_RANGE", `${what} holds at most ${limit} ${unit}`, "TOO_LARGE");
}

/** Parses a frame or another request body, with no look at its shape. */
export function parseBody(body: string | Uint8Array, encoding: Encoding): Effect.Effect<unknown, StatusError> {
  const isTooLarge = typeof body === "string" ? longerThan(body, LIMITS.frameBytes) : body.length > LIMITS.frameBytes;
  if (isTooLarge) return tooLarge("a frame", LIMITS.frameBytes);
  try {
    return Effect.succeed(encoding === "cbor" && typeof body !== "string" ? parseCbor(body) : parseJson(body));
  } catch (error) {
    if (error instanceof TooManyValues) return tooLarge("a frame", LIMITS.frameValues, "values");
    const cause = error instanceof RangeError ? "it is nested too deeply" : error instanceof Error ? error.message : "";
    return refuse("INVALID_ARGS", `the body is not valid ${encoding.toUpperCase()}: ${cause}`);
  }
}

export function decodeFrame(value: unknown): Effect.Effect<Frame, StatusError> {
  const calls = Predicate.hasProperty(value, "calls") ? value.calls : undefined;
  if (Array.isArray(calls) && calls.length > LIMITS.frameCalls) return tooLarge("a frame", LIMITS.frameCalls, "calls");
  return validate(value);
}
