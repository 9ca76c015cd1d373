import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { MiB } from "@berth/protocol/limits";

const SAMPLE_MS = 50;

/** One isolate of a workerd, through its inspector. */
export class Isolate implements Disposable {
  readonly #socket: WebSocket;
  readonly #waiting = new Map<number, (result: Record<string, number>) => void>();
  #calls = 0;

  private constructor(socket: WebSocket) {
    this.#socket = socket;
    socket.onmessage = ({ data }) => {
      const { id, result } = JSON.parse(data);
      this.#waiting.get(id)?.(result);
      this.#waiting.delete(id);
    };
  }

  static async attach(port: number, name: string): Promise<Isolate> {
    const socket = new WebSocket(`ws://127.0.0.1:${port}/${name}`);
    await once(socket, "open");
    return new Isolate(socket);
  }

  /** The most MiB of heap and buffers seen while `work` ran. With `collect`, each look follows a full collection. */
  async peakDuring(work: Promise<unknown>, collect: boolean): Promise<number> {
    let [peak, isOver] = [0, false];
    const ending = work.finally(() => {
      isOver = true;
    });
    while (!isOver) {
      // An idle isolate never gets round to a collection.
      if (collect) await Promise.race([this.#call("HeapProfiler.collectGarbage"), ending]);
      if (collect && isOver) break;
      const usage = await this.#call("Runtime.getHeapUsage");
      const { usedSize = Number.NaN, embedderHeapUsedSize = 0, backingStorageSize = Number.NaN } = usage;
      peak = Math.max(peak, usedSize + embedderHeapUsedSize + backingStorageSize);
      await Promise.race([setTimeout(SAMPLE_MS), ending]);
    }
    await ending;
    return peak === 0 ? Number.NaN : peak / MiB;
  }

  [Symbol.dispose](): void {
    this.#socket.close();
  }

  #call(method: string): Promise<Record<string, number>> {
    const id = ++this.#calls;
    this.#socket.send(JSON.stringify({ id, method }));
    return new Promise((resolve) => this.#waiting.set(id, resolve));
  }
}
