import { refuse } from "@berth/protocol/error";
import { KiB, LIMITS } from "@berth/protocol/limits";
import { toUtf8 } from "@berth/protocol/text";
import type { SqlPort, SqlValue } from "../ports.ts";
import { plannedOnce } from "./planned-once.ts";

type Hook = () => void;

const STEP_BYTES = 2 * KiB;

/** Short text, which is nearly all, is counted by its length. */
function bytesOf(params: readonly SqlValue[]): number {
  let bytes = 0;
  for (const value of params) {
    if (typeof value === "string") bytes += value.length < STEP_BYTES ? value.length : toUtf8(value).length;
    else if (value instanceof Uint8Array) bytes += value.length;
  }
  return bytes;
}

/**
 * An object's database, with transactions that also cover its memory: code that changes memory registers an
 * undo, and whatever must not happen unless the change is stored waits for the commit.
 */
export class Transactions {
  readonly #port: SqlPort;
  #depth = 0;
  #sqlDepth = 0;
  #draining = false;
  #changes = 0;
  #steps = 0;
  readonly #undo: Hook[] = [];
  readonly #beforeCommit = new Set<Hook>();
  #afterCommit: Hook[] = [];
  #whenSettled = new Set<Hook>();
  readonly #onHookFailure: (defect: unknown) => void;

  constructor(port: SqlPort, onHookFailure: (defect: unknown) => void) {
    this.#port = port;
    this.#onHookFailure = onHookFailure;
  }

  /** `Row` is the caller's word for what its own schema stores. */
  all<Row>(query: string, ...params: SqlValue[]): Row[] {
    // Cloudflare refuses a value that no row could hold, even to compare it.
    if (bytesOf(params) > LIMITS.rowBytes)
      throw refuse("OUT_OF_RANGE", `an argument has over ${LIMITS.rowBytes} bytes`);
    const rows = this.#port.exec(plannedOnce(query), params);
    this.#steps += 1 + rows.length;
    return rows as Row[];
  }

  get<Row>(query: string, ...params: SqlValue[]): Row | undefined {
    return this.all<Row>(query, ...params)[0];
  }

  /** Runs a statement that writes. */
  run(query: string, ...params: SqlValue[]): void {
    const bytes = bytesOf(params);
    // Local hosts would take the row, and so hide the fault.
    if (bytes > LIMITS.rowBytes) throw new RangeError(`a row of ${bytes} bytes is more than Cloudflare stores`);
    this.touch();
    this.#steps += Math.floor(bytes / STEP_BYTES);
    this.#port.exec(plannedOnce(query), params);
  }

  /** Counts a change that a `beforeCommit` hook will write. */
  touch(): void {
    this.#changes++;
    this.#steps++;
  }

  /** Counts work that the queries alone do not show. */
  spend(steps: number): void {
    this.#steps += steps;
  }

  /** A running measure of work. It stands in for time, because the clock of Workers stops while code runs. */
  get steps(): number {
    return this.#steps;
  }

  /** Differs between two readings only if something was changed between them and not rolled back. */
  get changes(): number {
    return this.#changes;
  }

  /** Runs `body` all or nothing. Nests; a throw rolls back SQL and memory. */
  transaction<A>(body: () => A): A {
    return this.#scope(() => this.#inSql(() => this.#flushing(body)));
  }

  /** Like `transaction`, but cheaper, for a body that writes only through `beforeCommit` hooks. */
  lightTransaction<A>(body: () => A): A {
    return this.#scope(() => this.#flushing(body));
  }

  /** Outside a transaction there is nothing to roll back, and `undo` is dropped. */
  onRollback(undo: Hook): void {
    if (this.#depth > 0) this.#undo.push(undo);
  }

  /** Runs `flush` once, as the last part of the outermost transaction. It must cope with having nothing to do. */
  beforeCommit(flush: Hook): void {
    if (this.#depth > 0) this.#beforeCommit.add(flush);
    else this.transaction(() => this.#beforeCommit.add(flush));
  }

  /** Runs `hook` if and when the outermost transaction commits. It may start another. */
  afterCommit(hook: Hook): void {
    this.#afterCommit.push(hook);
    this.#drain();
  }

  /** Runs `hook` once, after the `afterCommit` hooks and all that they set off. */
  whenSettled(hook: Hook): void {
    this.#whenSettled.add(hook);
    this.#drain();
  }

  #inSql<A>(body: () => A): A {
    this.#sqlDepth++;
    try {
      return this.#port.transaction(body);
    } finally {
      this.#sqlDepth--;
    }
  }

  #flushing<A>(body: () => A): A {
    const result = body();
    if (this.#depth > 1 || this.#beforeCommit.size === 0) return result;
    const flush = (): void => {
      for (const hook of this.#beforeCommit) {
        this.#beforeCommit.delete(hook);
        hook();
      }
    };
    if (this.#sqlDepth > 0) flush();
    else this.#inSql(flush);
    return result;
  }

  #scope<A>(body: () => A): A {
    const undo = this.#undo.length;
    const afterCommit = this.#afterCommit.length;
    const changes = this.#changes;
    this.#depth++;
    try {
      return body();
    } catch (error) {
      for (const step of this.#undo.splice(undo).reverse()) step();
      this.#afterCommit.length = afterCommit;
      this.#changes = changes;
      throw error;
    } finally {
      if (--this.#depth === 0) {
        if (this.#undo.length > 0) this.#undo.length = 0;
        this.#drain();
      }
    }
  }

  #drain(): void {
    if (this.#depth > 0 || this.#draining) return;
    this.#draining = true;
    while (this.#afterCommit.length > 0 || this.#whenSettled.size > 0) {
      const hooks = this.#afterCommit.length > 0 ? this.#afterCommit : this.#whenSettled;
      if (hooks === this.#afterCommit) this.#afterCommit = [];
      else this.#whenSettled = new Set();
      for (const hook of hooks) {
        try {
          hook();
        } catch (defect) {
          this.#onHookFailure(defect);
        }
      }
    }
    this.#draining = false;
  }
}
