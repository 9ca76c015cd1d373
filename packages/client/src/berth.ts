import { BlobStore } from "./blobs/store.ts";
import { Capabilities } from "./capabilities.ts";
import { type ConnectOptions, Endpoint } from "./core/endpoint.ts";
import { ResourceRef } from "./core/resource.ts";
import { Scene } from "./scene/scene.ts";
import { Terminal } from "./terminal/terminal.ts";
import { Volume } from "./volume/volume.ts";

interface Closable {
  close(): Promise<void>;
  /** Calls `listener` once the object needs no closing any more. */
  onEnd(listener: () => void): unknown;
}

/** A server and a token. Nothing is dialled until it is used. */
export class Berth implements AsyncDisposable {
  readonly capabilities: Capabilities;
  readonly #endpoint: Endpoint;
  readonly #opened = new Set<Closable>();

  constructor(endpoint: Endpoint) {
    this.#endpoint = endpoint;
    this.capabilities = new Capabilities(this.#endpoint);
  }

  /** A new connection to a volume. Without `name`, the one that the token names. */
  volume(name?: string): Volume {
    return this.#track(new Volume(new ResourceRef(this.#endpoint, "volume", name), (endpoint) => new Berth(endpoint)));
  }

  /** A new connection to a terminal. Without `name`, the one that the token names. */
  terminal(name?: string): Terminal {
    return this.#track(new Terminal(new ResourceRef(this.#endpoint, "terminal", name)));
  }

  /** A new connection to a store of blobs. Without `name`, the one that the token names. */
  blobs(name?: string): BlobStore {
    return this.#track(new BlobStore(new ResourceRef(this.#endpoint, "blobs", name)));
  }

  /** A new connection to a scene. Without `name`, the one that the token names. */
  scene(name?: string): Scene {
    return this.#track(new Scene(new ResourceRef(this.#endpoint, "scene", name)));
  }

  /** Closes all that was opened through this object. */
  async close(): Promise<void> {
    await Promise.all([...this.#opened].map((opened) => opened.close()));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #track<Opened extends Closable>(opened: Opened): Opened {
    this.#opened.add(opened);
    opened.onEnd(() => this.#opened.delete(opened));
    return opened;
  }
}

export function connect(options: ConnectOptions): Berth {
  return new Berth(new Endpoint(options));
}
