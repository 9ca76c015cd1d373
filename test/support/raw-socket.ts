import { once } from "node:events";
import type { Answer, HandleEvent } from "@berth/protocol/frame";
import WebSocket from "ws";
import { until } from "./wait.ts";

/** JSON frames over a WebSocket, with none of the SDK's help. */
export class RawSocket implements Disposable {
  readonly ws: WebSocket;
  /** Every answer so far. */
  readonly answers: Answer[] = [];
  readonly closed: Promise<{ code: number; reason: string }>;

  private constructor(ws: WebSocket) {
    this.ws = ws;
    ws.on("error", () => {});
    ws.on("message", (data) => String(data) === "pong" || this.answers.push(JSON.parse(String(data))));
    this.closed = new Promise((resolve) => ws.on("close", (code, reason) => resolve({ code, reason: String(reason) })));
  }

  static async open(
    url: string,
    headers: Record<string, string> = {},
    subprotocols: string[] = [],
  ): Promise<RawSocket> {
    const socket = new RawSocket(new WebSocket(url.replace(/^http/, "ws"), subprotocols, { headers }));
    await once(socket.ws, "open");
    return socket;
  }

  get events(): HandleEvent[] {
    return this.answers.flatMap((answer) => answer.events);
  }

  send(frame: unknown): void {
    this.ws.send(typeof frame === "string" ? frame : JSON.stringify(frame));
  }

  /** Sends the frame and gives the first answer after it. */
  ask(frame: unknown): Promise<Answer> {
    const index = this.answers.length;
    this.send(frame);
    return until("the frame is answered", () => this.answers[index]);
  }

  [Symbol.dispose](): void {
    this.ws.terminate();
  }
}
