import type { Transactions } from "./transactions.ts";

/** Holds a transaction's changes to rows until it commits, so that a row changed many times is billed once. */
export class WriteBack<Key, Value> {
  readonly #sql: Transactions;
  readonly #write: (value: Value, key: Key) => void;
  #pending = new Map<Key, Value>();

  constructor(sql: Transactions, write: (value: Value, key: Key) => void) {
    this.#sql = sql;
    this.#write = write;
  }

  get size(): number {
    return this.#pending.size;
  }

  get(key: Key): Value | undefined {
    return this.#pending.get(key);
  }

  /** `value` must not be changed afterwards, or a rollback could not restore it. */
  set(key: Key, value: Value): void {
    this.forget(key);
    this.#pending.set(key, value);
    this.#sql.touch();
    this.#sql.beforeCommit(this.flush);
  }

  /** Drops the pending change to a row that is being deleted. */
  forget(key: Key): void {
    const before = this.#pending.get(key);
    this.#pending.delete(key);
    this.#sql.onRollback(() => {
      if (before === undefined) this.#pending.delete(key);
      else this.#pending.set(key, before);
    });
  }

  /** Writes now, for a query that must see the changes. */
  readonly flush = (): void => {
    const flushed = this.#pending;
    if (flushed.size === 0) return;
    // In a real transaction, so that the rows and the memory below roll back together.
    this.#sql.transaction(() => {
      this.#pending = new Map();
      this.#sql.onRollback(() => {
        this.#pending = flushed;
      });
      for (const [key, value] of flushed) this.#write(value, key);
    });
  };
}
