import { decodeCbor, encodeCbor } from "@berth/protocol/codec";
import type { Failure } from "@berth/protocol/status";
import type { Transactions } from "../storage/transactions.ts";
import type { Connection } from "./connection.ts";
import type { NewHandle } from "./handle.ts";

export type HandleRow = (NewHandle & { readonly token?: string }) | { readonly epitaph: Failure };

function rowOf(connection: Connection, number: number): HandleRow | undefined {
  const handle = connection.handles.get(number);
  if (handle !== undefined) {
    const { kind, rights, state, holds, token } = handle;
    return { kind, rights, state, holds, token };
  }
  const epitaph = connection.epitaphs.get(number);
  return epitaph && { epitaph };
}

const isUsed = (connection: Connection, number: number): boolean =>
  connection.handles.has(number) || connection.epitaphs.has(number);

/** Stores each transaction's net change to handles, so one that is opened and closed within it costs no row. */
export class HandleRows {
  readonly #sql: Transactions;
  /** For each handle number that this transaction touched, whether it had a row before. */
  #touched = new Map<Connection, Map<number, boolean>>();

  constructor(sql: Transactions) {
    this.#sql = sql;
  }

  load(): { connection: string; number: number; row: HandleRow }[] {
    return this.#sql
      .all<{ connection: string; number: number; body: Uint8Array }>("SELECT * FROM berth_handles")
      .map(({ connection, number, body }) => ({ connection, number, row: decodeCbor(body) as HandleRow }));
  }

  /** Makes `change` to the handle `number`, and stores the outcome at the commit. */
  change(connection: Connection, number: number, change: () => void): void {
    const numbers = this.#touched.get(connection) ?? new Map<number, boolean>();
    if (connection.durable && !numbers.has(number)) {
      this.#touched.set(connection, numbers.set(number, isUsed(connection, number)));
      this.#sql.onRollback(() => numbers.delete(number));
    }
    change();
    if (connection.durable) this.#sql.beforeCommit(this.#flush);
  }

  /** True if the commit will write a row. */
  get dirty(): boolean {
    for (const [connection, numbers] of this.#touched) {
      for (const [number, hadRow] of numbers) if (hadRow || isUsed(connection, number)) return true;
    }
    return false;
  }

  readonly #flush = (): void => {
    const touched = this.#touched;
    this.#touched = new Map();
    for (const [connection, numbers] of touched) {
      for (const [number, hadRow] of numbers) {
        const row = rowOf(connection, number);
        if (row !== undefined) {
          this.#sql.run(
            "INSERT OR REPLACE INTO berth_handles VALUES (?, ?, ?)",
            connection.id,
            number,
            encodeCbor(row),
          );
        } else if (hadRow) {
          this.#sql.run("DELETE FROM berth_handles WHERE connection = ? AND number = ?", connection.id, number);
        }
      }
    }
  };
}
