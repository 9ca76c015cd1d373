import type { Terminal } from "@berth/protocol/terminal/terminal";
import { Connection, type ConnectionState } from "../core/connection.ts";
import type { Endpoint } from "../core/endpoint.ts";
import { Handle, ignore } from "../core/handle.ts";
import type { ResourceRef } from "../core/resource.ts";
import type { BerthError } from "../error.ts";

type Root = Handle<Terminal>;

export class Listeners<Value> {
  readonly #listeners = new Set<(value: Value) => void>();

  /** Gives the function that stops the listening. */
  add(listener: (value: Value) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  emit(value: Value): void {
    for (const listener of [...this.#listeners]) listener(value);
  }
}

/** A run of connections to one terminal: the next starts when a lease has lapsed or the host has handed over a token. */
export class Attachment {
  root: Root;
  endpoint: Endpoint;
  /** Why it is over for good. */
  error: BerthError | undefined;
  /** `root` is new. Listeners open their handles again, before any call that was under way is repeated. */
  readonly replaced = new Listeners<Root>();
  /** One-way calls may have been lost, and can be sent again now. */
  readonly resumed = new Listeners<void>();
  readonly states = new Listeners<ConnectionState>();
  readonly ended = new Listeners<BerthError>();
  readonly #ref: ResourceRef;
  #isClosing = false;

  constructor(ref: ResourceRef) {
    this.#ref = ref;
    this.endpoint = ref.endpoint;
    this.root = this.#connect();
  }

  /** Runs `attempt`, which must be safe to repeat, again whenever its connection is replaced under it. */
  async persist<A>(attempt: (root: Root) => Promise<A>): Promise<A> {
    for (;;) {
      const { root } = this;
      try {
        return await attempt(root);
      } catch (error) {
        if (root === this.root) throw error;
      }
    }
  }

  close(): Promise<void> {
    this.#isClosing = true;
    return this.root.connection.close();
  }

  #connect(): Root {
    const root: Root = new Handle(new Connection(this.endpoint, this.#ref.path));
    let wasDropped = false;
    root.connection.onState((state) => {
      if (root !== this.root) return;
      this.states.emit(state);
      if (state === "open" && wasDropped) this.resumed.emit();
      wasDropped = state === "reconnecting";
    });
    root.on("OnToken", ({ token }) => {
      if (root !== this.root || this.#isClosing) return;
      try {
        this.endpoint = this.endpoint.withToken(token);
      } catch {
        return; // It is not a token, and the present one still works.
      }
      this.#replace();
      root.connection.close().catch(ignore);
    });
    root.onEnd((error) => {
      if (root !== this.root) return;
      const wasAway = error.reason === "LEASE_LAPSED" || error.reason === "CONNECTION_CLOSED";
      if (wasAway && !this.#isClosing) return this.#replace();
      this.error = error;
      this.ended.emit(error);
    });
    return root;
  }

  #replace(): void {
    this.root = this.#connect();
    this.replaced.emit(this.root);
    this.resumed.emit();
  }
}
