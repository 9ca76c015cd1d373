import type { Directory } from "@berth/protocol/volume/directory";
import type { Handle } from "../core/handle.ts";

interface Mounted {
  onEnd(listener: () => void): unknown;
  close(): Promise<void>;
}

/** A path in a mounted volume. */
export interface Beyond<V> {
  readonly volume: V;
  readonly rest: string;
}

/** The volumes that one volume's paths have led into. The server is asked each time, so a detach is never missed. */
export class Mounts<V extends Mounted> {
  readonly #root: Handle<typeof Directory>;
  readonly #open: (id: string) => V;
  readonly #byId = new Map<string, V>();
  /** Where mounts were last seen, each with a slash at its end. */
  readonly #seenAt = new Set<string>();

  constructor(root: Handle<typeof Directory>, open: (id: string) => V) {
    this.#root = root;
    this.#open = open;
  }

  /** True if it is likely to save a round trip to ask for `beyond` at once. */
  isLikelyBeyond(exact: string): boolean {
    return exact !== "." && [...this.#seenAt].some((prefix) => exact.startsWith(prefix));
  }

  /** Where `path` goes on, if it reaches a mount point. A `..` in it must come after that. */
  async beyond(path: string): Promise<Beyond<V> | undefined> {
    const names = path === "." ? [] : path.split("/");
    const plain = names.includes("..") ? names.slice(0, names.indexOf("..")) : names;
    const { found } = await this.#root.call("Locate", { path: plain.join("/") || "." });
    if (!found?.res.startsWith("volume:")) {
      for (const prefix of this.#seenAt) if (path.startsWith(prefix)) this.#seenAt.delete(prefix);
      return undefined;
    }
    const depth = plain.length - (found.rest === "." ? 0 : found.rest.split("/").length);
    this.#seenAt.add([...names.slice(0, depth), ""].join("/"));
    return { volume: this.#volume(found.id), rest: names.slice(depth).join("/") || "." };
  }

  async close(): Promise<void> {
    await Promise.all([...this.#byId.values()].map((volume) => volume.close()));
  }

  #volume(id: string): V {
    const known = this.#byId.get(id);
    if (known !== undefined) return known;
    const volume = this.#open(id);
    this.#byId.set(id, volume);
    volume.onEnd(() => this.#byId.delete(id));
    return volume;
  }
}
