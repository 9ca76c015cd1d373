// Runs in workerd, round the public Worker, under `berth dev` only. It makes up for the ways in which Wrangler's
// local proxy differs from Cloudflare's edge, so that no deployed code has to.

interface Handler {
  fetch(request: Request, ...rest: unknown[]): Promise<Response>;
}

/** The proxy has already told the client to go on, and turns an answer into a 500 if it is still sending the body. */
function withoutExpect(request: Request): Request {
  if (!request.headers.has("expect")) return request;
  const copy = new Request(request);
  copy.headers.delete("expect");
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

export function shimWorker(worker: Handler): Handler {
  return { fetch: async (request, ...rest) => untransformed(await worker.fetch(withoutExpect(request), ...rest)) };
}
