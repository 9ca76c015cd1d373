import { refuse, type StatusError } from "@berth/protocol/error";
import { LIMITS } from "@berth/protocol/limits";
import { formatResource } from "@berth/protocol/resource";
import type { Failure } from "@berth/protocol/status";
import { randomId } from "@berth/protocol/text";
import { Context, Effect, Layer } from "effect";
import { type Address, Ports } from "../ports.ts";
import { Sql } from "../storage/sql.ts";
import type { Transactions } from "../storage/transactions.ts";
import type { Connection } from "./connection.ts";
import { Events } from "./events.ts";
import type { Handle, NewHandle } from "./handle.ts";
import { HandleRows } from "./handle-rows.ts";

const NONE: ReadonlySet<Handle> = new Set();

/** Every open handle of the object, kept in memory. Change them inside a transaction. */
class HandleTable {
  readonly #sql: Transactions;
  readonly #events: Events["Service"];
  readonly #rows: HandleRows;
  /** What this object's handle tokens end in. */
  readonly #suffix: string;
  readonly #byId = new Map<string, Handle>();
  readonly #byHold = new Map<string, Set<Handle>>();
  readonly #byToken = new Map<string, Handle>();
  readonly #onClose: ((handle: Handle, epitaph: Failure | undefined) => void)[] = [];

  constructor(sql: Transactions, events: Events["Service"], address: Address) {
    this.#suffix = `@${formatResource(address)}`;
    this.#sql = sql;
    this.#events = events;
    this.#rows = new HandleRows(sql);
  }

  get size(): number {
    return this.#byId.size;
  }

  /** True if this transaction has made a lasting change to some handle. */
  get dirty(): boolean {
    return this.#rows.dirty;
  }

  byId(id: string): Handle | undefined {
    return this.#byId.get(id);
  }

  byToken(token: string): Handle | undefined {
    return this.#byToken.get(token);
  }

  /** True for a handle token that another object gave. */
  isForeign(token: string): boolean {
    return token.includes("@") && token.slice(token.indexOf("@")) !== this.#suffix;
  }

  /** The open handles that list `name` in `holds`. A live view: copy it before closing any. */
  holding(name: string): ReadonlySet<Handle> {
    return this.#byHold.get(name) ?? NONE;
  }

  /** `listener` runs in the transaction that closes a handle, for whatever cause, once the handle is gone. */
  onClose(listener: (handle: Handle, epitaph: Failure | undefined) => void): void {
    this.#onClose.push(listener);
  }

  open<State>(
    connection: Connection,
    number: number,
    init: NewHandle<State>,
  ): Effect.Effect<Handle<State>, StatusError> {
    return Effect.suspend(() => {
      if (connection.handles.has(number)) return refuse("INVALID_ARGS", `handle ${number} is already open`);
      if (connection.handles.size >= LIMITS.connectionHandles) {
        return refuse("NO_RESOURCES", `a connection has at most ${LIMITS.connectionHandles} open handles; close some`);
      }
      // The first few are exempt, so that one client's handles cannot lock the others out.
      if (connection.handles.size >= LIMITS.connectionReserve && this.size >= LIMITS.objectHandles) {
        return refuse("NO_RESOURCES", `an object has at most ${LIMITS.objectHandles} open handles`);
      }
      const handle = this.#make(connection, number, init, undefined);
      this.setEpitaph(connection, number, undefined);
      this.#rows.change(connection, number, () => this.#add(handle));
      this.#sql.onRollback(() => this.#remove(handle));
      return Effect.succeed(handle);
    });
  }

  update<State>(handle: Handle<State>, state: State): void {
    const before = handle.state;
    this.#sql.onRollback(() => {
      handle.state = before;
    });
    this.#rows.change(handle.connection, handle.number, () => {
      handle.state = state;
    });
  }

  /** A secret that stands for the handle until it closes. */
  tokenOf(handle: Handle): string {
    if (handle.token !== undefined) return handle.token;
    const token = randomId() + this.#suffix;
    this.#sql.onRollback(() => {
      handle.token = undefined;
      this.#byToken.delete(token);
    });
    this.#rows.change(handle.connection, handle.number, () => {
      handle.token = token;
      this.#byToken.set(token, handle);
    });
    return token;
  }

  /** With an `epitaph`, the client gets it as an event, and again from any later call on the handle. */
  close(handle: Handle, epitaph?: Failure): void {
    if (handle.closed) return;
    const { connection, number } = handle;
    this.#sql.onRollback(() => this.#add(handle));
    this.#rows.change(connection, number, () => this.#remove(handle));
    if (epitaph !== undefined && connection.ended === undefined) {
      const { status, message, reason } = epitaph;
      this.setEpitaph(connection, number, { status, message, reason });
      this.#events.force(connection, { on: number, event: "Epitaph", args: { status, message, reason } });
    }
    for (const listener of this.#onClose) listener(handle, epitaph);
  }

  /** Sets or clears what calls on the unused number `number` report. */
  setEpitaph(connection: Connection, number: number, epitaph: Failure | undefined): void {
    const { epitaphs } = connection;
    const put = (failure: Failure | undefined): unknown =>
      failure === undefined ? epitaphs.delete(number) : epitaphs.set(number, failure);
    const before = epitaphs.get(number);
    if (before === epitaph) return;
    this.#sql.onRollback(() => put(before));
    this.#rows.change(connection, number, () => put(epitaph));
    const [oldest] = epitaphs.keys();
    if (oldest !== undefined && epitaphs.size > LIMITS.failedHandles) this.setEpitaph(connection, oldest, undefined);
  }

  /** Reads the stored handles back into their connections. */
  restore(connections: ReadonlyMap<string, Connection>): void {
    for (const { connection: id, number, row } of this.#rows.load()) {
      const connection = connections.get(id);
      if (connection === undefined) continue;
      if ("epitaph" in row) connection.epitaphs.set(number, row.epitaph);
      else this.#add(this.#make(connection, number, row, row.token));
    }
  }

  #make<State>(
    connection: Connection,
    number: number,
    init: NewHandle<State>,
    token: string | undefined,
  ): Handle<State> {
    const { kind, rights, state, holds = [] } = init;
    return { id: `${connection.id}/${number}`, connection, number, kind, rights, state, holds, token, closed: false };
  }

  #add(handle: Handle): void {
    handle.closed = false;
    handle.connection.handles.set(handle.number, handle);
    this.#byId.set(handle.id, handle);
    if (handle.token !== undefined) this.#byToken.set(handle.token, handle);
    for (const name of handle.holds) this.#byHold.set(name, (this.#byHold.get(name) ?? new Set()).add(handle));
  }

  #remove(handle: Handle): void {
    handle.closed = true;
    handle.connection.handles.delete(handle.number);
    this.#byId.delete(handle.id);
    if (handle.token !== undefined) this.#byToken.delete(handle.token);
    for (const name of handle.holds) {
      const holders = this.#byHold.get(name);
      if (holders?.delete(handle) && holders.size === 0) this.#byHold.delete(name);
    }
  }
}

export class Handles extends Context.Service<Handles, HandleTable>()("berth/Handles") {
  static readonly layer: Layer.Layer<Handles, never, Ports | Sql | Events> = Layer.effect(
    Handles,
    Effect.gen(function* () {
      return new HandleTable(yield* Sql, yield* Events, (yield* Ports).address);
    }),
  );
}
