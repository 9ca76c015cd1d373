import { decodeCbor, encodeCbor } from "@berth/protocol/codec";
import { type Sql, WriteBack } from "@berth/runtime";
import type { Range } from "./ranges.ts";

/** Who locks, and what: a handle, or a WebDAV lock token. Each has to do with one node. */
export interface Owner {
  /** A handle's id, or the lock token. It is never shown to others. */
  readonly id: string;
  readonly node: number;
  readonly sub?: string;
  /** Set for a lock token: the only one who may use it. */
  readonly principal?: string;
  /** Owners with the same party are, like the files of one process, one actor in the search for deadlocks. */
  readonly party?: string;
  /** Set for a lock token: when it lapses, in milliseconds since 1970. */
  readonly expires?: number;
  /** The lock is also on all that is under its directory. */
  readonly deep?: boolean;
  /** Plain data that the owner's protocol keeps with the lock. */
  readonly details?: unknown;
  /** It ends with its frame or request, and so is not stored. */
  readonly transient?: boolean;
}

/** A place in the line. `key` names the call that waits, and a lower `ticket` came earlier. */
export interface Request extends Range {
  readonly key: string;
  readonly ticket: number;
}

/** A request that was taken out of the line. It is kept so that its call, woken or resent, learns why. */
export interface Dismissal {
  readonly key: string;
  readonly why: "canceled" | "deadlock";
}

/** All that one owner holds and awaits. Never changed in place. */
export interface Holder extends Owner {
  readonly serial: number;
  readonly ranges: readonly Range[];
  readonly waiting: readonly Request[];
  readonly dismissed: readonly Dismissal[];
}

type Index<Key> = Map<Key, Map<string, Holder>>;

export const partyOf = (owner: Owner): string => owner.party ?? owner.id;
const weightOf = (holder: Holder | undefined): number => (holder ? holder.ranges.length + holder.waiting.length : 0);

/** Puts `holder` in the index under `key`, or with none takes `id` out. */
function file<Key>(index: Index<Key>, key: Key, id: string, holder: Holder | undefined): void {
  const holders = index.get(key) ?? new Map<string, Holder>();
  if (holder !== undefined) index.set(key, holders.set(id, holder));
  else if (holders.delete(id) && holders.size === 0) index.delete(key);
}

/** The volume's holders: in memory, and one row each. Change it inside a transaction. */
export class LockTable {
  /** Ranges and requests, over all holders. */
  size = 0;
  readonly #sql: Sql["Service"];
  readonly #rows: WriteBack<string, Holder | null>;
  readonly #byId = new Map<string, Holder>();
  readonly #byNode: Index<number> = new Map();
  readonly #waitersByNode: Index<number> = new Map();
  readonly #waitersByParty: Index<string> = new Map();
  readonly #deepByNode: Index<number> = new Map();
  readonly #above: (node: number) => ReadonlySet<number>;
  #lastNumber = 0;

  /** `above` gives the directories that a node lies under. */
  constructor(sql: Sql["Service"], above: (node: number) => ReadonlySet<number> = () => new Set()) {
    this.#above = above;
    this.#sql = sql;
    this.#rows = new WriteBack(sql, (holder, id) =>
      holder === null
        ? sql.run("DELETE FROM locks WHERE owner = ?", id)
        : sql.run("INSERT OR REPLACE INTO locks VALUES (?, ?, ?)", id, holder.node, encodeCbor(holder)),
    );
    for (const { body } of sql.all<{ body: Uint8Array }>("SELECT body FROM locks")) {
      const holder = decodeCbor(body) as Holder; // Only this class writes it.
      this.#swap(holder.id, holder);
      this.#lastNumber = Math.max(this.#lastNumber, holder.serial, ...holder.waiting.map(({ ticket }) => ticket));
    }
  }

  /** Above every `serial` and `ticket` in the table. */
  nextNumber(): number {
    return ++this.#lastNumber;
  }

  find(id: string): Holder | undefined {
    return this.#byId.get(id);
  }

  all(): Holder[] {
    return [...this.#byId.values()];
  }

  on(node: number): Iterable<Holder> {
    return this.#byNode.get(node)?.values() ?? [];
  }

  /** Those that hold the node, or a directory above it with all that is in it. */
  *over(node: number): Generator<Holder> {
    yield* this.on(node);
    if (this.#deepByNode.size === 0) return;
    for (const directory of this.#above(node)) yield* this.#deepByNode.get(directory)?.values() ?? [];
  }

  /** Those whose locks are on some node that a lock of `owner` would be on. */
  *meeting({ node, deep }: Owner): Generator<Holder> {
    yield* this.over(node);
    if (deep) for (const [other, holders] of this.#byNode) if (this.#above(other).has(node)) yield* holders.values();
  }

  waitersOn(node: number): Iterable<Holder> {
    return this.#waitersByNode.get(node)?.values() ?? [];
  }

  isContended(node: number): boolean {
    return this.#waitersByNode.has(node);
  }

  contendedNodes(): number[] {
    return [...this.#waitersByNode.keys()];
  }

  waitersOf(party: string): Iterable<Holder> {
    return this.#waitersByParty.get(party)?.values() ?? [];
  }

  /** A holder with nothing left is removed. */
  put(holder: Holder): void {
    const after = weightOf(holder) + holder.dismissed.length > 0 ? holder : undefined;
    const before = this.#swap(holder.id, after);
    this.#sql.onRollback(() => this.#swap(holder.id, before));
    if (!holder.transient) this.#rows.set(holder.id, after ?? null);
  }

  #swap(id: string, after: Holder | undefined): Holder | undefined {
    const before = this.#byId.get(id);
    const node = (after ?? before)?.node ?? 0;
    const waiter = after?.waiting.length ? after : undefined;
    if (after === undefined) this.#byId.delete(id);
    else this.#byId.set(id, after);
    file(this.#byNode, node, id, after?.ranges.length ? after : undefined);
    file(this.#deepByNode, node, id, after?.deep ? after : undefined);
    file(this.#waitersByNode, node, id, waiter);
    if (before !== undefined) file(this.#waitersByParty, partyOf(before), id, undefined);
    if (waiter !== undefined) file(this.#waitersByParty, partyOf(waiter), id, waiter);
    this.size += weightOf(after) - weightOf(before);
    return before;
  }
}
