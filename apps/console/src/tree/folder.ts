import { BerthError, type Volume, type WatchEvent } from "@berth/client";
import type { ReadonlySignal } from "@preact/signals";
import { isPassing } from "../session/session.ts";
import { join } from "../ui/paths.ts";
import { sleep } from "../ui/tasks.ts";
import { Listing } from "./listing.ts";

const RETRY_MS = 1000;

export interface FolderEvents {
  changed(): void;
  /** An entry has changed, but not which entries there are. */
  touched(): void;
  /** The entry at `path` is gone, or is now at `to`. */
  left(path: string, to?: string): void;
}

/** An expanded folder, which one watcher first lists and then keeps true. */
export class Folder {
  listing = new Listing();
  isLoading = true;
  error: unknown;
  readonly #path: string;
  readonly #events: FolderEvents;
  #stop = new AbortController();

  constructor(path: string, events: FolderEvents) {
    this.#path = path;
    this.#events = events;
  }

  async watch(volume: ReadonlySignal<Volume>): Promise<void> {
    this.close();
    this.#stop = new AbortController();
    const { signal } = this.#stop;
    while (!signal.aborted) {
      try {
        await this.#follow(volume.peek(), signal);
        return;
      } catch (error) {
        if (isPassing(error) || (error instanceof BerthError && error.status === "IO_OVERRUN")) await sleep(RETRY_MS);
        else {
          [this.error, this.isLoading, this.listing] = [error, false, new Listing()];
          return this.#events.changed();
        }
      }
    }
  }

  close(): void {
    this.#stop.abort();
  }

  /** The first listing is shown as it arrives. A later one takes the old one's place when it is whole. */
  async #follow(volume: Volume, signal: AbortSignal): Promise<void> {
    const listing = new Listing();
    if (this.isLoading) this.listing = listing;
    for await (const change of volume.watch(this.#path, { existing: true, signal })) {
      if (change.event === "idle") [this.error, this.isLoading, this.listing] = [undefined, false, listing];
      else this.#apply(listing, change);
      if (change.event === "changed") this.#events.touched();
      else this.#events.changed();
    }
  }

  #apply(listing: Listing, { event, path: name, type, from }: WatchEvent): void {
    const gone = event === "removed" ? name : from;
    if (gone !== undefined) {
      listing.remove(gone);
      this.#events.left(join(this.#path, gone), from === undefined ? undefined : join(this.#path, name));
    }
    if (event === "existing" || event === "added" || event === "renamed") listing.put(name, type);
    const changed = event === "changed" ? listing.get(name) : undefined;
    if (changed !== undefined) changed.isAsked = false;
  }
}
