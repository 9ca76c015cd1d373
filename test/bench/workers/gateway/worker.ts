// Berth's gateway with one more route, so that both sides share a port and make the same hops.
import gateway from "../../../../apps/gateway/src/worker.ts";

type Env = { readonly BASELINE: { fetch(request: Request): Promise<Response> } };

export default {
  fetch: (request: Request, env: Env): Promise<Response> =>
    request.url.includes("/baseline/") ? env.BASELINE.fetch(request) : gateway.fetch(request, env),
};
