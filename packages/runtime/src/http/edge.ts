import { randomId } from "@berth/protocol/text";
import type { Config } from "../config.ts";
import { log, REQUEST_ID } from "../log.ts";
import { pathOf } from "./app.ts";
import { drain } from "./drain.ts";

const EXPOSED_HEADERS = "*";
const PREFLIGHT_SECONDS = "7200";

/** The origin to name in a CORS answer, if this request's is allowed. Credentials never are. */
function allowedOrigin({ corsOrigins }: Config, request: Request): string | undefined {
  if (corsOrigins.includes("*")) return "*";
  const origin = request.headers.get("origin");
  return origin !== null && corsOrigins.includes(origin.toLowerCase()) ? origin : undefined;
}

/** A WebDAV or tus OPTIONS is no preflight, and goes on to its route. */
function preflight(request: Request): Response | undefined {
  const method = request.headers.get("access-control-request-method");
  if (request.method !== "OPTIONS" || method === null) return undefined;
  const headers = {
    "access-control-allow-methods": method,
    "access-control-allow-headers": request.headers.get("access-control-request-headers") ?? "authorization",
    "access-control-max-age": PREFLIGHT_SECONDS,
  };
  return new Response(null, { status: 204, headers });
}

/** The request with an id. A caller's own is kept if it is plain, so that its logs and ours can be joined. */
function withRequestId(request: Request): Request {
  if (/^[\w.-]{1,64}$/.test(request.headers.get(REQUEST_ID) ?? "")) return request;
  const headers = new Headers(request.headers);
  headers.set(REQUEST_ID, randomId());
  return new Request(request, { headers });
}

/** What every public request gets, whichever Worker is the public one: an id, CORS and one line of log. */
export async function atEdge(
  service: string,
  config: Config,
  original: Request,
  handle: (request: Request) => Response | Promise<Response>,
): Promise<Response> {
  const request = withRequestId(original);
  const requestId = request.headers.get(REQUEST_ID) ?? "";
  const started = Date.now();
  const answer = preflight(request) ?? (await handle(request));
  const { status } = answer;
  if (config.logLevel === "info" || (config.logLevel === "warn" && status >= 500)) {
    const fields = {
      service,
      requestId,
      method: request.method,
      path: pathOf(request),
      status,
      ms: Date.now() - started,
    };
    log(status >= 500 ? "warn" : "info", "request", fields);
  }
  if (status === 101) return answer;
  await drain(request);
  const response = new Response(answer.body, answer);
  const origin = allowedOrigin(config, request);
  response.headers.set(REQUEST_ID, requestId);
  if (origin !== "*") response.headers.set("vary", "origin");
  // The public Worker's setting is the one that counts.
  response.headers.delete("access-control-allow-origin");
  if (origin !== undefined) {
    response.headers.set("access-control-allow-origin", origin);
    response.headers.set("access-control-expose-headers", EXPOSED_HEADERS);
  }
  return response;
}
