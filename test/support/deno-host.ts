// The Deno host, with a second port on which a test can evict objects. `server.ts` starts it.
import { runHost } from "@berth/deno/host";

const registry = runHost();

Deno.serve({ hostname: "127.0.0.1", port: Number(Deno.args[0]), onListen() {} }, async (request) => {
  const { pathname, searchParams: query } = new URL(request.url);
  const address = { kind: query.get("kind") ?? "", name: query.get("name") ?? "" };
  if (pathname === "/evict") await registry.evict(address, query.get("sockets") === "close");
  return new Response();
});
