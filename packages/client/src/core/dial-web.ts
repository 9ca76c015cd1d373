import { DIAL_TIMEOUT_MS, type Dial, wireOf } from "./wire.ts";

export const dial: Dial = (url, subprotocols, events) =>
  new Promise((resolve, reject) => {
    const socket = new WebSocket(url.replace(/^http/, "ws"), subprotocols);
    const timer = setTimeout(() => socket.close(), DIAL_TIMEOUT_MS);
    const fail = (): void => {
      clearTimeout(timer);
      reject(new Error("the socket did not open"));
    };
    socket.addEventListener("error", fail);
    socket.addEventListener("close", fail);
    socket.addEventListener("open", () => {
      clearTimeout(timer);
      resolve(wireOf(socket, events));
    });
  });
