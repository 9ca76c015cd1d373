import { LIMITS, PING, PONG } from "@berth/protocol/limits";
import { REQUEST_ID, type Socket, type SocketPort } from "@berth/runtime";

/** Deno drops a socket whose peer does not answer protocol pings for this long. */
const IDLE_SECONDS = 120;
const POLICY = 1008;
const SERVICE_RESTART = 1012;

export interface SocketEvents {
  message(socket: Socket, data: string | Uint8Array): void;
  closed(socket: Socket): void;
}

/** Deno upgrades only the very Request that it served, and the routes pass copies on. These are by request id. */
export const upgrading = new Map<string, Request>();

/** One object's sockets. They stay open while the object is out of memory. */
export class DenoSockets implements SocketPort {
  readonly #events: SocketEvents;
  readonly #open = new Set<Socket>();

  constructor(events: SocketEvents) {
    this.#events = events;
  }

  get size(): number {
    return this.#open.size;
  }

  all(): Socket[] {
    return [...this.#open];
  }

  accept(request: Request, protocol: string | undefined): { socket: Socket; response: Response } {
    const original = upgrading.get(request.headers.get(REQUEST_ID) ?? "") ?? request;
    const { socket: ws, response } = Deno.upgradeWebSocket(original, { idleTimeout: IDLE_SECONDS });
    // Not by the `protocol` option, which misreads a list with no space after its commas.
    if (protocol !== undefined) response.headers.set("sec-websocket-protocol", protocol);
    ws.binaryType = "arraybuffer";
    let [attachment, pingAt]: [unknown, number | undefined] = [undefined, undefined];
    const socket: Socket = {
      send: (message) => {
        if (ws.readyState !== WebSocket.OPEN) return;
        // Here, unlike on Workers, it shows when a client acknowledges what it has not read.
        if (ws.bufferedAmount > LIMITS.unackedReplyBytes + LIMITS.unheardBytes) {
          ws.close(POLICY, "the client does not read");
          queueMicrotask(closed);
        } else ws.send(message as string | Uint8Array<ArrayBuffer>); // The bytes are never shared memory.
      },
      close: (code, reason) => {
        if (!this.#open.delete(socket)) return;
        if (ws.readyState === WebSocket.CONNECTING) ws.onopen = () => ws.close(code, reason);
        else ws.close(code, reason);
      },
      save(state) {
        attachment = state;
      },
      load: () => attachment,
      lastPingAt: () => pingAt,
    };
    ws.onmessage = ({ data }) => {
      if (!this.#open.has(socket)) return;
      if (data !== PING) return this.#events.message(socket, typeof data === "string" ? data : new Uint8Array(data));
      pingAt = Date.now();
      socket.send(PONG);
    };
    const closed = (): void => {
      // The object wakes with the socket still listed, so that it can tell this from a restart.
      if (this.#open.has(socket)) this.#events.closed(socket);
      this.#open.delete(socket);
    };
    ws.onclose = ws.onerror = closed;
    this.#open.add(socket);
    return { socket, response };
  }

  /** Closes them as a deploy does: the object is not told. */
  drop(): void {
    for (const socket of this.all()) socket.close(SERVICE_RESTART, "the server is restarting");
  }
}
