import { dirname } from "node:path";
import type { ObjectHost, ObjectKind, ObjectPorts } from "@berth/runtime";
import { DenoSockets } from "./adapters/sockets.ts";
import { FileSql } from "./adapters/sql.ts";

/** Their responses go on reading the object after its handler has returned. */
const STREAMING_METHODS = ["GET", "PROPFIND"];

/** Longer than any timer that the runtime sets without holding the object awake. */
const IDLE_MS = 30_000;

export type SharedPorts = Omit<ObjectPorts, "sql" | "sockets" | "waitUntil">;

/** One object's place in this process: its sockets, and its database and memory while it is in use. */
export class Slot {
  readonly sockets: DenoSockets;
  readonly #kind: ObjectKind;
  readonly #path: string;
  readonly #ports: SharedPorts;
  readonly #onChange: (slot: Slot) => void;
  #loaded: { readonly host: ObjectHost; readonly sql: FileSql } | undefined;
  #busy = 0;
  #usedAt = 0;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;
  #whenIdle: (() => void)[] = [];

  /** `onChange` is called when the object has come into memory or left it. */
  constructor(kind: ObjectKind, path: string, ports: SharedPorts, onChange: (slot: Slot) => void) {
    this.#kind = kind;
    this.#path = path;
    this.#ports = ports;
    this.#onChange = onChange;
    this.sockets = new DenoSockets({
      message: (socket, data) => void this.#use((host) => host.message(socket, data)),
      closed: (socket) => void this.#use((host) => host.closed(socket)),
    });
  }

  get isLoaded(): boolean {
    return this.#loaded !== undefined;
  }

  get isBusy(): boolean {
    return this.#busy > 0;
  }

  get usedAt(): number {
    return this.#usedAt;
  }

  fetch(request: Request): Promise<Response> {
    return this.#use(async (host) => {
      const response = await host.fetch(request);
      return STREAMING_METHODS.includes(request.method) && response.body !== null
        ? this.#holdWhileSent(response, response.body)
        : response;
    });
  }

  alarm(): Promise<void> {
    return this.#use((host) => host.alarm());
  }

  idle(): Promise<void> {
    return this.isBusy ? new Promise((resolve) => this.#whenIdle.push(resolve)) : Promise.resolve();
  }

  unload(): void {
    const sql = this.#loaded?.sql;
    this.#loaded = undefined;
    clearTimeout(this.#idleTimer);
    if (sql !== undefined) {
      // Asking for an object that does not exist leaves nothing behind.
      const { isEmpty } = sql;
      sql.close();
      if (isEmpty) Deno.removeSync(this.#path);
    }
    this.#onChange(this);
  }

  async #use<A>(event: (host: ObjectHost) => A | Promise<A>): Promise<A> {
    const release = this.#hold();
    try {
      return await event(this.#loaded?.host ?? this.#load());
    } finally {
      release();
    }
  }

  #hold(): () => void {
    this.#busy++;
    return () => {
      this.#usedAt = Date.now();
      if (--this.#busy === 0) for (const resolve of this.#whenIdle.splice(0)) resolve();
    };
  }

  #holdWhileSent(response: Response, body: ReadableStream<Uint8Array>): Response {
    const reader = body.getReader();
    const release = this.#hold();
    reader.closed.then(release, release);
    const source: UnderlyingDefaultSource<Uint8Array> = {
      async pull(controller) {
        const next = await reader.read();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
      cancel: (reason) => reader.cancel(reason),
    };
    return new Response(new ReadableStream(source), response);
  }

  #load(): ObjectHost {
    Deno.mkdirSync(dirname(this.#path), { recursive: true });
    const sql = new FileSql(this.#path);
    const waitUntil = (work: Promise<void>): void => void work.finally(this.#hold());
    const host = this.#kind.start({ ...this.#ports, sql, sockets: this.sockets, waitUntil });
    this.#loaded = { host, sql };
    this.#watchIdle();
    this.#onChange(this);
    return host;
  }

  #watchIdle(): void {
    const left = this.isBusy ? IDLE_MS : this.#usedAt + IDLE_MS - Date.now();
    if (left <= 0) this.unload();
    else this.#idleTimer = setTimeout(() => this.#watchIdle(), left);
  }
}
