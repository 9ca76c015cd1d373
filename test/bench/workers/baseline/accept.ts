import type * as Workers from "@cloudflare/workers-types";

declare const WebSocketPair: typeof Workers.WebSocketPair;

/** Takes a hibernating socket. */
export function accept(state: Workers.DurableObjectState, tags: string[] = []): Response {
  const { 0: webSocket, 1: server } = new WebSocketPair();
  state.acceptWebSocket(server, tags);
  const init = { status: 101, webSocket };
  return new Response(null, init);
}
