import { codesOf, type Failure } from "@berth/protocol/status";

/** An RFC 9457 problem document. `error` has the shape that a failed call's reply has. */
export function problem(failure: Failure, headers: HeadersInit = {}, status: number = codesOf(failure).http): Response {
  const { message, reason } = failure;
  const body = { title: failure.status, status, detail: message, error: { status: failure.status, message, reason } };
  const response = new Response(`${JSON.stringify(body)}\n`, { status, headers });
  response.headers.set("content-type", "application/problem+json");
  response.headers.set("cache-control", "no-store");
  response.headers.set("x-content-type-options", "nosniff");
  return response;
}
