import { refuse, type StatusError } from "@berth/protocol/error";
import { parseResource, type Resource, resourcePath } from "@berth/protocol/resource";
import { Effect, Predicate } from "effect";
import { decodeJwt } from "jose";
import { jsonOf, readSmallBody } from "./body.ts";
import { credentialOf } from "./credentials.ts";

export const CAPABILITIES_PATH = "/v1/capabilities";

const textAt = (value: unknown, key: string): string | undefined =>
  Predicate.hasProperty(value, key) && Predicate.isString(value[key]) ? value[key] : undefined;

/** Unverified, so good only for routing. */
function claimedResource(token: string | undefined): Resource | undefined {
  try {
    return parseResource(textAt(decodeJwt(token ?? ""), "res") ?? "");
  } catch {
    return undefined;
  }
}

/**
 * Finds the resource whose object must answer a request to `/v1/capabilities`, and readdresses the request to it.
 * There is none if the token is malformed, or is the operator's and the request names no resource.
 */
export const routeCapabilityRequest = Effect.fnUntraced(function* (
  request: Request,
): Effect.fn.Return<{ resource: Resource | undefined; request: Request }, StatusError> {
  const url = new URL(request.url);
  const hasBody = request.method !== "GET" && request.method !== "HEAD";
  const bytes = hasBody ? yield* readSmallBody(request) : undefined;
  const body = bytes && (yield* jsonOf(bytes));
  const named = textAt(body, "res") ?? url.searchParams.get("res") ?? undefined;
  if (named !== undefined && parseResource(named) === undefined) {
    return yield* refuse("INVALID_ARGS", "`res` must be volume:NAME, terminal:NAME, blobs:NAME or scene:NAME");
  }
  const resource =
    claimedResource(credentialOf(request)?.token) ??
    parseResource(named ?? "") ??
    claimedResource(textAt(body, "token"));
  if (resource !== undefined) url.pathname = url.pathname.replace("/v1", () => resourcePath(resource));
  const headers = new Headers(request.headers);
  headers.delete("content-length");
  headers.delete("transfer-encoding");
  const init = { method: request.method, headers, body: bytes?.slice() };
  return { resource, request: new Request(url, init) };
});
