import { Buffer } from "node:buffer";
import { type DurableObjectStorageLike, Workspace } from "@cloudflare/computer";
import type { DurableObjectState, WebSocket } from "@cloudflare/workers-types";
import { accept } from "./accept.ts";
import { download } from "./download.ts";
import { type Item, type PeerCall, pack, unpack } from "./message.ts";

/** The size of the library's chunks. Fed less at a time, it copies what it holds again for every piece. */
const CHUNK_BYTES = 512 * 1024;

declare const FixedLengthStream: new (length: number) => TransformStream<Uint8Array, Uint8Array>;

interface FillingReader extends ReadableStreamBYOBReader {
  readAtLeast(least: number, into: Uint8Array): Promise<ReadableStreamReadResult<Uint8Array>>;
}

function inWholeChunks(body: ReadableStream): ReadableStream<Uint8Array> {
  const reader = body.getReader({ mode: "byob" }) as FillingReader; // workerd's has that method.
  return new ReadableStream({
    async pull(controller) {
      const { value, done } = await reader.readAtLeast(CHUNK_BYTES, new Uint8Array(CHUNK_BYTES));
      if (value?.length) controller.enqueue(value);
      if (done) controller.close();
    },
  });
}

/**
 * `@cloudflare/computer` behind a socket, through its synchronous provider. A message is a batch of calls with one
 * commit, and its answer waits behind the output gate as Berth's does.
 */
export class Peer {
  readonly #state: DurableObjectState;
  readonly #workspace: Workspace;
  readonly #cursors: { readonly rowsRead: number; readonly rowsWritten: number }[] = [];
  #stopWatching = (): void => {};

  constructor(state: DurableObjectState) {
    const { storage } = state;
    const exec = (query: string, ...bindings: unknown[]): unknown => {
      const cursor = storage.sql.exec(query, ...bindings);
      this.#cursors.push(cursor);
      return cursor;
    };
    const counting = { sql: { exec }, transactionSync: storage.transactionSync.bind(storage) };
    // Only an object that is asked for its rows pays for counting them. The library's row type is looser than workerd's.
    const used = (state.id.name?.startsWith("counted") ? counting : storage) as DurableObjectStorageLike;
    this.#state = state;
    this.#workspace = new Workspace({ storage: used });
  }

  async fetch(request: Request): Promise<Response> {
    const path = new URL(request.url).searchParams.get("path");
    if (path === null) return accept(this.#state);
    if (request.body === null) return this.#download(path);
    await this.#workspace.fs.writeFile(path, inWholeChunks(request.body));
    return new Response();
  }

  async webSocketMessage(socket: WebSocket, message: ArrayBuffer): Promise<void> {
    const calls = unpack<PeerCall>(new Uint8Array(message));
    const runAll = (): (Item<unknown> | Promise<Item<unknown>>)[] =>
      calls.map(({ value, data }) => this.#run(value, data, socket));
    // As in Berth, reads are quicker inside one transaction.
    const results = calls.length > 1 ? this.#state.storage.transactionSync(runAll) : runAll();
    socket.send(pack(await Promise.all(results)));
  }

  webSocketClose(): void {
    this.#stopWatching();
  }

  /** workerd sends a stream of its own kind much faster than one that is written in JavaScript. */
  async #download(path: string): Promise<Response> {
    const { fs } = this.#workspace;
    const { readable, writable } = new FixedLengthStream((await fs.stat(path)).size);
    void (await fs.readFile(path)).pipeTo(writable);
    return download(readable);
  }

  /** All that its `stat` tells of each entry, from two listings and with no call for each. */
  async #list(path: string): Promise<Item<unknown>> {
    const nodes = this.#workspace.provider().readdirEntriesSync(path);
    const entries = await this.#workspace.fs.readdir(path);
    const value = entries.map(({ name, isDirectory, size, mtime }, at) => {
      return [name, isDirectory, size, mtime, nodes[at]?.mode, nodes[at]?.inode];
    });
    return { value };
  }

  #run(call: PeerCall, data: Uint8Array, socket: WebSocket): Item<unknown> | Promise<Item<unknown>> {
    const files = this.#workspace.provider();
    switch (call[0]) {
      case "mkdir":
        return { value: files.mkdirSync(call[1]) };
      case "write":
        return { value: files.writeFileSync(call[1], Buffer.from(data.buffer, data.byteOffset, data.length)) };
      case "read":
        return { value: null, data: files.readRangeSync(call[1], 0, CHUNK_BYTES) };
      case "writeAt":
        // Its other way, a write buffer, holds the whole file in memory and stores nothing until it is released.
        return { value: files.writeRangeSync(call[1], data, call[2]) };
      case "readAt":
        return { value: null, data: files.readRangeSync(call[1], call[2], call[3]) };
      case "list":
        return this.#list(call[1]);
      case "watch": {
        const watcher = files.watch(call[1], { interval: call[2] ?? undefined });
        watcher.on("change", (_event: string, name: string) => socket.send(pack([{ value: name }])));
        this.#stopWatching = () => watcher.close();
        return { value: null };
      }
      case "rows": {
        const total = (of: "rowsRead" | "rowsWritten"): number =>
          this.#cursors.reduce((sum, each) => sum + each[of], 0);
        return { value: { read: total("rowsRead"), written: total("rowsWritten") } };
      }
    }
  }
}
