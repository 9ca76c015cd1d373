import type { EntryType, Stats } from "@berth/client";

export interface Entry {
  readonly name: string;
  readonly type: EntryType;
  /** Sorts with `<`: attachments, then folders, then the rest; without regard to case, and numbers by value. */
  readonly order: string;
  /** Fetched only for rows that come into sight. */
  stats?: Stats;
  /** False while `stats` is missing or stale and nobody has asked for it. */
  isAsked: boolean;
}

const RANKS: Partial<Record<EntryType, number>> = { tty: 0, service: 1, directory: 2 };

function orderOf(name: string, type: EntryType): string {
  const natural = name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(16, "0"));
  return `${RANKS[type] ?? 3}${natural}\0${name}`;
}

/** A folder's entries. A change costs constant time, and putting a batch of them in order about one pass. */
export class Listing {
  readonly #byName = new Map<string, Entry>();
  #sorted: Entry[] = [];
  #isStale = false;

  get(name: string): Entry | undefined {
    return this.#byName.get(name);
  }

  put(name: string, type: EntryType): void {
    const entry = { name, type, order: orderOf(name, type), isAsked: false };
    this.#byName.set(name, entry);
    this.#sorted.push(entry);
    this.#isStale = true;
  }

  remove(name: string): void {
    this.#isStale = this.#byName.delete(name) || this.#isStale;
  }

  get entries(): readonly Entry[] {
    if (this.#isStale) {
      this.#sorted = this.#sorted.filter((entry) => this.#byName.get(entry.name) === entry);
      this.#sorted.sort((a, b) => (a.order < b.order ? -1 : 1));
      this.#isStale = false;
    }
    return this.#sorted;
  }
}
