// Runs in workerd, round each Worker and object, under `berth dev` only. It makes up for the ways in which Wrangler's
// local proxy differs from Cloudflare's edge, so that no deployed code has to.

interface Handler {
  fetch(request: Request, ...rest: unknown[]): Promise<Response>;
}

type ObjectClass = new (state: unknown, env: unknown) => Handler;

/** An early answer waits for the rest of its request's body while that keeps coming, and at most `LINGER_MS`. */
const QUIET_MS = 1000;
const LINGER_MS = 10_000;

/** The proxy turns an answer into a 500 if it comes while the proxy is still sending the body. */
async function afterBody({ body }: Request, answer: Response): Promise<Response> {
  if (body === null || body.locked) return answer; // It was read, or handed on to another that lingers.
  let pieces = 0;
  const dropped = body.pipeTo(new WritableStream({ write: () => void pieces++ })).catch(() => {});
  for (let seen = -1, waited = 0; seen < pieces && waited < LINGER_MS; waited += QUIET_MS) {
    seen = pieces;
    const isWhole = await new Promise<boolean>((resolve) => {
      const timer = setTimeout(resolve, QUIET_MS, false);
      void dropped.then(() => resolve(true)).then(() => clearTimeout(timer));
    });
    if (isWhole) break;
  }
  return answer;
}

/** The edge copies a request that has no id, and the copy's body would be out of reach here. */
function withId(request: Request): Request {
  if (request.body === null || request.headers.has("x-request-id")) return request;
  const copy = new Request(request);
  copy.headers.set("x-request-id", crypto.randomUUID());
  return copy;
}

/**
 * In spite of `no-transform`, the proxy compresses whatever names no encoding, and parses whatever has the type
 * `text/html` in lower case. Both drop Content-Length, and the parser breaks off at markup that it finds ambiguous.
 */
function untransformed(answer: Response): Response {
  if (!answer.headers.get("cache-control")?.includes("no-transform")) return answer;
  const response = new Response(answer.body, answer);
  const { headers } = response;
  const type = headers.get("content-type");
  if (type?.startsWith("text/html")) headers.set("content-type", type.replace("html", "HTML"));
  if (!headers.has("content-encoding")) headers.set("content-encoding", "identity");
  return response;
}

export function shimWorker(worker: Handler, isPublic: boolean): Handler {
  return {
    async fetch(original, ...rest) {
      const request = withId(original);
      const answer = await afterBody(request, await worker.fetch(request, ...rest));
      return isPublic ? untransformed(answer) : answer;
    },
  };
}

export function shimObject(Base: ObjectClass): ObjectClass {
  return class extends Base {
    override async fetch(request: Request): Promise<Response> {
      return afterBody(request, await super.fetch(request));
    }
  };
}
