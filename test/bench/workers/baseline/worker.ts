// The baselines, at /baseline/KIND/NAME. None checks a token, validates its input or remembers a connection.
import { download } from "./download.ts";

export { Peer } from "./peer.ts";
export { Relay } from "./relay.ts";

interface Namespace {
  getByName(name: string): { fetch(request: Request): Promise<Response> };
}

interface Env {
  readonly PEER: Namespace;
  readonly RELAY: Namespace;
  readonly BUCKET: {
    put(key: string, body: ReadableStream | null): Promise<unknown>;
    get(key: string): Promise<{ readonly body: ReadableStream } | null>;
  };
}

export default {
  async fetch(request: Request, env: Env): Promise<Response> {
    const [, , kind, name = ""] = new URL(request.url).pathname.split("/");
    if (kind !== "bucket") return (kind === "peer" ? env.PEER : env.RELAY).getByName(name).fetch(request);
    if (request.method === "GET") return download((await env.BUCKET.get(name))?.body);
    await env.BUCKET.put(name, request.body);
    return new Response();
  },
};
