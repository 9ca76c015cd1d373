import type { DurableObjectStorage } from "@cloudflare/workers-types";
import type { SqlPort, SqlRow, SqlValue } from "../ports.ts";

export class WorkersSql implements SqlPort {
  readonly #storage: DurableObjectStorage;
  rowsRead = 0;
  rowsWritten = 0;

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
  }

  exec(query: string, params: readonly SqlValue[]): SqlRow[] {
    const cursor = this.#storage.sql.exec(query, ...params);
    const rows: Record<string, unknown>[] = cursor.toArray();
    this.rowsRead += cursor.rowsRead;
    this.rowsWritten += cursor.rowsWritten;
    for (const row of rows) {
      for (const column in row) {
        const value = row[column];
        if (value instanceof ArrayBuffer) row[column] = new Uint8Array(value);
      }
    }
    return rows as SqlRow[]; // Blobs were the only other type.
  }

  erase(): Promise<void> {
    return this.#storage.deleteAll();
  }

  transaction<A>(body: () => A): A {
    return this.#storage.transactionSync(body);
  }
}
