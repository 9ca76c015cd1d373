import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Server, type Socket } from "node:net";

/** A TCP relay to a test's own server, for making the network between them fail. */
export class FaultyLink implements AsyncDisposable {
  url = "";
  /** While true, what the server sends is lost. */
  dropReplies = false;
  /** While true, new connections are refused. */
  down = false;
  /** Cuts everything once this many more bytes have gone to the server. */
  cutAfterBytes = Infinity;
  /** The same for bytes that come from the server. */
  cutAfterReplyBytes = Infinity;
  cuts = 0;
  readonly #server: Server;
  readonly #sockets = new Set<Socket>();

  private constructor(target: URL) {
    this.#server = createServer({ noDelay: true }, (client) => {
      if (this.down) return void client.destroy();
      const upstream = connect({ port: Number(target.port), host: "127.0.0.1", noDelay: true });
      this.#relay(client, upstream, (chunk) => this.#ration(chunk, "cutAfterBytes"));
      this.#relay(upstream, client, (chunk) =>
        this.dropReplies ? chunk.subarray(0, 0) : this.#ration(chunk, "cutAfterReplyBytes"),
      );
    }).listen(0, "127.0.0.1");
  }

  static async to(url: string): Promise<FaultyLink> {
    const link = new FaultyLink(new URL(url));
    await once(link.#server, "listening");
    link.url = `http://127.0.0.1:${(link.#server.address() as AddressInfo).port}`;
    return link;
  }

  /** Drops every open connection, and lets bytes through again. */
  cut(): void {
    for (const socket of this.#sockets) socket.destroy();
    this.cuts++;
    this.dropReplies = false;
    this.cutAfterBytes = this.cutAfterReplyBytes = Infinity;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.cut();
    await new Promise((resolve) => this.#server.close(resolve));
  }

  #ration(chunk: Buffer, left: "cutAfterBytes" | "cutAfterReplyBytes"): Buffer {
    const passed = chunk.subarray(0, Math.min(chunk.length, this[left]));
    this[left] -= passed.length;
    if (this[left] <= 0) setImmediate(() => this[left] <= 0 && this.cut());
    return passed;
  }

  #relay(from: Socket, to: Socket, filter: (chunk: Buffer) => Buffer): void {
    this.#sockets.add(from);
    from.on("data", (chunk: Buffer) => to.write(filter(chunk)) || from.pause());
    to.on("drain", () => from.resume());
    from.on("error", () => to.destroy());
    from.on("close", () => {
      this.#sockets.delete(from);
      to.end();
    });
  }
}
