import type { HandleEvent } from "@berth/protocol/frame";
import type { ArgsOf, EventName, EventOf, MethodName, Protocol, ResultOf } from "@berth/protocol/method";
import type { Failure } from "@berth/protocol/status";
import { BerthError } from "../error.ts";
import type { Delivery } from "./call-queue.ts";
import type { Connection } from "./connection.ts";

/** The arguments may be left out when none is required. */
type Arguments<Args> = Record<never, never> extends Args ? [args?: Args] : [args: Args];

const CLOSED: Failure = { status: "BAD_HANDLE", message: "the handle is closed" };

export const ignore = (): void => {};

/**
 * One open thing on the server, typed by its protocol's method table. It can be used at once: calls on a handle
 * that is still opening go in the same frame, and report the same failure if it does not open.
 */
export class Handle<P extends Protocol> implements AsyncDisposable {
  readonly connection: Connection;
  readonly number: number;
  /** Settles when the call that opens the handle is answered. */
  readonly opened: Promise<unknown>;
  /** Why the handle is over, once it is. */
  error: BerthError | undefined;
  readonly #listeners = new Map<string, Set<(args: never) => void>>();

  /** Handle 0 of `connection`; others come from `open`. */
  constructor(connection: Connection, number = 0, opened: Promise<unknown> = Promise.resolve()) {
    this.connection = connection;
    this.number = number;
    this.opened = opened;
    const receiver = {
      isOpen: false,
      receive: (event: HandleEvent) => this.#receive(event),
      end: (error: BerthError) => this.#end(error),
    };
    connection.route(number, receiver);
    opened.then(() => {
      receiver.isOpen = true;
    }, receiver.end);
  }

  call<M extends MethodName<P>>(method: M, ...[args]: Arguments<ArgsOf<P, M>>): Promise<ResultOf<P, M>> {
    return this.#submit(method, args, "reliable");
  }

  /** For input that must not arrive late: if the socket is lost the call fails with CANCELED, and is not resent. */
  callOnce<M extends MethodName<P>>(method: M, ...[args]: Arguments<ArgsOf<P, M>>): Promise<ResultOf<P, M>> {
    return this.#submit(method, args, "once");
  }

  /** A call with no reply, which is lost if the socket is. A failure comes to `onError`. */
  send<M extends MethodName<P>>(method: M, ...[args]: Arguments<ArgsOf<P, M>>): void {
    this.#submit(method, args, "oneWay").catch(ignore);
  }

  /** `send` that does not wait for the end of the tick, for live input. */
  sendNow<M extends MethodName<P>>(method: M, args: ArgsOf<P, M>): void {
    if (this.error === undefined) this.connection.sendNow(this.number, method, args);
  }

  /** Makes a call that opens a handle. `Opened` is the protocol that the caller expects it to speak. */
  open<Opened extends Protocol, M extends MethodName<P> = MethodName<P>>(
    method: M,
    args?: ArgsOf<P, M>,
  ): Handle<Opened> {
    const as = this.connection.nextHandle();
    return new Handle(this.connection, as, this.#submit(method, args, "reliable", as));
  }

  /** Gives the function that stops the listening, as do `onError` and `onEnd`. */
  on<E extends EventName<P>>(event: E, listener: (args: EventOf<P, E>) => void): () => void {
    return this.#listen(event, listener);
  }

  /** A one-way call or the handle's stream has failed. */
  onError(listener: (error: BerthError) => void): () => void {
    return this.#listen("OnError", (failure: Failure) => listener(new BerthError(failure)));
  }

  /** The handle is over: closed, refused, given an epitaph, or ended with its connection. */
  onEnd(listener: (error: BerthError) => void): () => void {
    if (this.error !== undefined) listener(this.error);
    return this.#listen("Epitaph", listener);
  }

  /** Never fails: a handle that cannot be closed is over already. */
  async close(): Promise<void> {
    if (this.error?.message === CLOSED.message) return;
    const closing = this.connection.submit({ on: this.number, method: "Close" });
    this.#end(new BerthError(CLOSED));
    await closing.catch(ignore);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #submit<Result>(method: string, args: unknown, delivery: Delivery, as?: number): Promise<Result> {
    if (this.error !== undefined) return Promise.reject(this.error);
    // The server answers by the same table row that gives `Result`.
    return this.connection.submit({ on: this.number, method, as, args }, delivery) as Promise<Result>;
  }

  #listen(event: string, listener: (args: never) => void): () => void {
    const listeners = this.#listeners.get(event) ?? new Set();
    this.#listeners.set(event, listeners.add(listener));
    return () => listeners.delete(listener);
  }

  #emit(event: string, args: unknown): void {
    for (const listener of [...(this.#listeners.get(event) ?? [])]) listener(args as never); // As in `#submit`.
  }

  #receive({ event, args }: HandleEvent): void {
    if (event === "Epitaph") this.#end(new BerthError(args as Failure));
    else this.#emit(event, args);
  }

  #end(error: BerthError): void {
    if (this.error !== undefined) return;
    this.error = error;
    this.connection.route(this.number, undefined);
    this.#emit("Epitaph", error);
    this.#listeners.clear();
  }
}
