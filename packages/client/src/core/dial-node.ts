import type { Socket } from "node:net";
import WebSocket from "ws";
import { DIAL_TIMEOUT_MS, type Dial } from "./wire.ts";

/** `ws`, because Node 20 has no WebSocket and the later built-in one cannot let an idle process exit. */
export const dial: Dial = (url, subprotocols, events) =>
  new Promise((resolve, reject) => {
    const options = { handshakeTimeout: DIAL_TIMEOUT_MS, perMessageDeflate: false };
    const socket = new WebSocket(url.replace(/^http/, "ws"), subprotocols, options);
    let tcp: Socket | undefined;
    socket.on("upgrade", (response) => {
      tcp = response.socket;
    });
    socket.on("error", reject);
    socket.on("open", () => {
      socket.on("message", (data: Buffer, isBinary) =>
        events.message(isBinary ? new Uint8Array(data.buffer, data.byteOffset, data.length) : data.toString()),
      );
      socket.on("close", events.closed);
      resolve({
        send: (message) => (socket.readyState === WebSocket.OPEN ? socket.send(message) : undefined),
        close: () => socket.terminate(),
        hold: (held) => void (held ? tcp?.ref() : tcp?.unref()),
      });
    });
  });
