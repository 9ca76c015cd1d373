import { randomId } from "@berth/protocol/text";
import type { DurableObjectState, WebSocket } from "@cloudflare/workers-types";
import type { Service } from "../http/front.ts";
import type { ObjectHost, ObjectKind } from "../object/host.ts";
import { platformOf, type WorkerEnv } from "./platform.ts";
import { WorkersSockets } from "./sockets.ts";
import { WorkersSql } from "./sql.ts";

export { bindingOf, type Fetcher, platformOf, type WorkerEnv } from "./platform.ts";

let bootId: string | undefined;

/** The default export of a service's Worker. */
export function worker(service: Service): { fetch(request: Request, env: WorkerEnv): Promise<Response> } {
  return { fetch: (request, env) => service.fetch(request, platformOf(env)) };
}

/** The Durable Object class for a kind of object. */
export function durableObject(definition: ObjectKind): new (state: DurableObjectState, env: WorkerEnv) => Fetching {
  return class extends BerthObject {
    constructor(state: DurableObjectState, env: WorkerEnv) {
      super(definition, state, env);
    }
  };
}

interface Fetching {
  fetch(request: Request): Promise<Response>;
}

class BerthObject {
  readonly #sockets: WorkersSockets;
  #host!: ObjectHost; // Set before the first event is let in.
  #alarmAt: number | undefined;

  constructor({ kind, start }: ObjectKind, state: DurableObjectState, env: WorkerEnv) {
    const sql = new WorkersSql(state.storage);
    this.#sockets = new WorkersSockets(state);
    const setAlarm = (at: number): void => {
      this.#alarmAt = at;
      sql.rowsWritten++; // It is billed as one.
      void state.storage.setAlarm(at);
    };
    void state.blockConcurrencyWhile(async () => {
      this.#alarmAt = (await state.storage.getAlarm()) ?? undefined;
      bootId ??= randomId();
      this.#host = start({
        ...platformOf(env),
        address: { kind, name: state.id.name ?? "" },
        sql,
        alarm: { get: () => this.#alarmAt, set: setAlarm },
        sockets: this.#sockets,
        bootId,
        waitUntil: (work) => state.waitUntil(work),
      });
    });
  }

  fetch(request: Request): Promise<Response> {
    return this.#host.fetch(request);
  }

  alarm(): Promise<void> {
    this.#alarmAt = undefined;
    return this.#host.alarm();
  }

  webSocketMessage(ws: WebSocket, data: string | ArrayBuffer): Promise<void> | undefined {
    return this.#host.message(this.#sockets.wrap(ws), typeof data === "string" ? data : new Uint8Array(data));
  }

  webSocketClose(ws: WebSocket): void {
    this.#host.closed(this.#sockets.wrap(ws));
  }

  webSocketError(ws: WebSocket): void {
    this.webSocketClose(ws);
  }
}
