/** An open WebSocket, on whichever runtime. */
export interface Wire {
  send(message: string | Uint8Array<ArrayBuffer>): void;
  close(): void;
  /** Whether the socket keeps the process running, where the runtime lets that be chosen. */
  hold(held: boolean): void;
}

export interface WireEvents {
  message(data: string | Uint8Array): void;
  closed(code: number): void;
}

/** Rejects if the socket does not open; `events.closed` is then not called. */
export type Dial = (url: string, subprotocols: string[], events: WireEvents) => Promise<Wire>;

export const DIAL_TIMEOUT_MS = 15_000;

export function wireOf(socket: WebSocket, events: WireEvents): Wire {
  socket.binaryType = "arraybuffer";
  socket.addEventListener("message", ({ data }) =>
    events.message(typeof data === "string" ? data : new Uint8Array(data)),
  );
  socket.addEventListener("close", ({ code }) => events.closed(code));
  socket.addEventListener("error", () => events.closed(1006));
  return {
    send: (message) => (socket.readyState === WebSocket.OPEN ? socket.send(message) : undefined),
    close: () => (socket.readyState === WebSocket.OPEN ? socket.close(1000) : undefined),
    hold() {},
  };
}
