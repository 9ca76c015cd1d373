import { PING, PONG } from "@berth/protocol/limits";
import type * as Workers from "@cloudflare/workers-types";
import type { Socket, SocketPort } from "../ports.ts";

declare const WebSocketPair: typeof Workers.WebSocketPair;
declare const WebSocketRequestResponsePair: typeof Workers.WebSocketRequestResponsePair;

const OPEN = 1;

/** Hibernating WebSockets. */
export class WorkersSockets implements SocketPort {
  readonly #state: Workers.DurableObjectState;
  readonly #wrappers = new WeakMap<Workers.WebSocket, Socket>();

  constructor(state: Workers.DurableObjectState) {
    this.#state = state;
    state.setWebSocketAutoResponse(new WebSocketRequestResponsePair(PING, PONG));
  }

  all(): Socket[] {
    return this.#state.getWebSockets().flatMap((ws) => (ws.readyState === OPEN ? [this.wrap(ws)] : []));
  }

  accept(_request: Request, subprotocol: string | undefined): { socket: Socket; response: Response } {
    const { 0: webSocket, 1: server } = new WebSocketPair();
    this.#state.acceptWebSocket(server);
    const init = {
      status: 101,
      webSocket,
      headers: subprotocol ? [["sec-websocket-protocol", subprotocol] satisfies [string, string]] : [],
    };
    return { socket: this.wrap(server), response: new Response(null, init) };
  }

  wrap(ws: Workers.WebSocket): Socket {
    const socket = this.#wrappers.get(ws) ?? {
      send: (message) => (ws.readyState === OPEN ? ws.send(message) : undefined),
      close: (code, reason) => (ws.readyState === OPEN ? ws.close(code, reason) : undefined),
      save: (state) => ws.serializeAttachment(state),
      load: () => ws.deserializeAttachment(),
      lastPingAt: () => this.#state.getWebSocketAutoResponseTimestamp(ws)?.getTime(),
    };
    this.#wrappers.set(ws, socket);
    return socket;
  }
}
