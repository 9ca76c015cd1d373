import { refuse, type StatusError } from "@berth/protocol/error";
import { codesOf, quote } from "@berth/protocol/status";
import { Effect } from "effect";
import { type Env, Hono } from "hono";
import { failureOfThrown } from "../failure.ts";
import { REQUEST_ID } from "../log.ts";
import { challengeFor } from "./credentials.ts";
import { problem } from "./problem.ts";

export function pathOf(request: Request): string {
  return new URL(request.url).pathname;
}

export function requestIdOf(request: Request): string {
  return request.headers.get(REQUEST_ID) ?? "";
}

/** A Hono app that routes on the path as it was sent, and turns whatever is thrown into a problem document. */
export function createApp<E extends Env>(): Hono<E> {
  const app = new Hono<E>({ getPath: pathOf });
  app.notFound(({ req }) =>
    problem({ status: "NOT_FOUND", message: `there is no route ${req.method} ${quote(req.path)}` }),
  );
  app.onError((thrown, { req }) => {
    const failure = failureOfThrown(thrown, { requestId: requestIdOf(req.raw), path: req.path });
    return problem(failure, codesOf(failure).http === 401 ? { "www-authenticate": challengeFor(req.raw) } : {});
  });
  return app;
}

/** Decodes one segment of a URL's path. */
export function decodeSegment(
  segment: string,
  status: "BAD_PATH" | "INVALID_ARGS",
): Effect.Effect<string, StatusError> {
  return Effect.try({
    try: () => decodeURIComponent(segment),
    catch: () => refuse(status, `${quote(segment)} is not percent-encoded UTF-8; a literal % is written %25`),
  });
}
