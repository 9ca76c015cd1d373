import type { DurableObjectState, WebSocket } from "@cloudflare/workers-types";
import { accept } from "./accept.ts";

/**
 * Hands each message on, unread: from the socket that came with `?source` to all others, and from those to it.
 * It stores nothing and has no flow control.
 */
export class Relay {
  readonly #state: DurableObjectState;
  #sockets: { readonly sources: WebSocket[]; readonly others: WebSocket[] } | undefined;

  constructor(state: DurableObjectState) {
    this.#state = state;
  }

  fetch(request: Request): Response {
    this.#sockets = undefined;
    return accept(this.#state, [request.url.endsWith("?source") ? "source" : "other"]);
  }

  webSocketMessage(from: WebSocket, message: string | ArrayBuffer): void {
    this.#sockets ??= { sources: this.#state.getWebSockets("source"), others: this.#state.getWebSockets("other") };
    const { sources, others } = this.#sockets;
    for (const socket of from === sources[0] ? others : sources) socket.send(message);
  }

  webSocketClose(): void {
    this.#sockets = undefined;
  }
}
