import type { WindowSize } from "@berth/protocol/terminal/device";
import { PIECE_OVERHEAD } from "@berth/protocol/terminal/limits";
import { concat } from "@berth/protocol/text";

/** One Send, Write or resize. It is never split or merged, so a reader can tell one that it has seen. */
export interface Entry {
  readonly position: number;
  readonly data: Uint8Array;
  readonly source: number;
  readonly offset: number;
  readonly end: number;
  /** Milliseconds since 1970. */
  readonly at: number;
  /** Set on a resize, which has no data. */
  readonly size?: WindowSize;
}

const costOf = ({ data }: Pick<Entry, "data">): number => data.length + PIECE_OVERHEAD;
export const after = (entry: Entry): number => entry.position + costOf(entry);

/** Entries in order of position. Positions only grow, but may jump; position 0 is before everything. */
export class Log {
  /** Where the next entry goes. */
  head = 1;
  /** All before this position is gone. It may lie inside the first entry. */
  tail = 1;
  /** Each entry with the cost of all before it, which measures distance whatever the jumps. */
  #entries: ({ readonly entry: Entry; readonly before: number } | undefined)[] = [];
  #first = 0;
  #cost = 0;

  push(entry: Entry): void {
    this.#entries.push({ entry, before: this.#cost });
    this.#cost += costOf(entry);
    this.head = after(entry);
  }

  /** The first entry that ends after `position`. */
  at(position: number): Entry | undefined {
    return this.#entries[this.#indexOf(position)]?.entry;
  }

  *from(position: number): Generator<Entry> {
    for (let index = this.#indexOf(position); index < this.#entries.length; index++) {
      const held = this.#entries[index];
      if (held !== undefined) yield held.entry;
    }
  }

  /** The cost of all that a reader at `position` has yet to read. */
  backlog(position: number = this.tail): number {
    return this.#cost - (this.#entries[this.#indexOf(position)]?.before ?? this.#cost);
  }

  /** Up to `count` bytes from `position`, and the position after them. */
  read(position: number, count: number): { readonly data: Uint8Array; readonly next: number } {
    const parts: Uint8Array[] = [];
    let [next, left] = [position, count];
    for (const entry of this.from(position)) {
      if (left === 0) break;
      const start = Math.max(0, position - entry.position);
      const part = entry.data.subarray(start, start + left);
      parts.push(part);
      left -= part.length;
      next = start + part.length < entry.data.length ? entry.position + start + part.length : after(entry);
    }
    return { data: concat(parts), next };
  }

  /** Forgets all before `position`. */
  trim(position: number): void {
    if (position <= this.tail) return;
    this.tail = Math.min(position, this.head);
    const first = this.#indexOf(this.tail);
    this.#entries.fill(undefined, this.#first, first);
    this.#first = first;
    if (first * 2 < this.#entries.length) return;
    this.#entries = this.#entries.slice(first);
    this.#first = 0;
  }

  #indexOf(position: number): number {
    let low = this.#first;
    let high = this.#entries.length;
    // Nearly every reader is at one end or the other.
    if (this.#endsAfter(low, position)) return low;
    if (high - 2 >= low && !this.#endsAfter(high - 2, position)) low = high - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#endsAfter(middle, position)) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  #endsAfter(index: number, position: number): boolean {
    const held = this.#entries[index];
    return held !== undefined && after(held.entry) > position;
  }
}
