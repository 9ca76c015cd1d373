import { once } from "node:events";
import WebSocket from "ws";

const UNSENT_BYTES = 1024 * 1024;

/** A plain socket to a baseline, made by the library that the SDK uses. */
export class Line implements Disposable {
  readonly #socket: WebSocket;
  readonly #arrived: Buffer[] = [];
  readonly #readers: PromiseWithResolvers<Buffer>[] = [];

  private constructor(socket: WebSocket) {
    this.#socket = socket;
    socket.on("message", (message: Buffer) => {
      const reader = this.#readers.shift();
      if (reader === undefined) this.#arrived.push(message);
      else reader.resolve(message);
    });
    socket.on("close", (code) => {
      for (const { reject } of this.#readers.splice(0)) reject(new Error(`a baseline's socket closed with ${code}`));
    });
  }

  static async open(url: string): Promise<Line> {
    const socket = new WebSocket(url.replace(/^http/, "ws"), { perMessageDeflate: false });
    await once(socket, "open");
    return new Line(socket);
  }

  /** Resolves once there is room for more. */
  async write(message: Uint8Array | string): Promise<void> {
    if (this.#socket.bufferedAmount < UNSENT_BYTES) this.#socket.send(message);
    else await new Promise((sent) => this.#socket.send(message, sent));
  }

  async read(): Promise<Buffer> {
    const message = this.#arrived.shift();
    if (message !== undefined) return message;
    const reader = Promise.withResolvers<Buffer>();
    this.#readers.push(reader);
    return reader.promise;
  }

  [Symbol.dispose](): void {
    this.#socket.close();
  }
}
