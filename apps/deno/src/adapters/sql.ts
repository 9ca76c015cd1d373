import { DatabaseSync, type StatementSync } from "node:sqlite";
import type { SqlPort, SqlRow, SqlValue } from "@berth/runtime";

const CACHED_STATEMENTS = 256;
const EMPTY_BLOB = new Uint8Array(new ArrayBuffer(1), 0, 0);

/** A commit returns once it is on disk, so whatever is sent after it needs no gate. */
export function openDatabase(path: string): DatabaseSync {
  const database = new DatabaseSync(path);
  try {
    // Exclusive, so that SQLite needs no shared-memory file and a second process cannot open it.
    database.exec("PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
    // A savepoint's journal would otherwise spill to a file outside the state directory.
    database.exec("PRAGMA temp_store = MEMORY");
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** Rows read are those that queries give back, which is fewer than Cloudflare would count for a scan. */
export class FileSql implements SqlPort {
  readonly #database: DatabaseSync;
  readonly #statements = new Map<string, StatementSync>();
  #depth = 0;
  /** Set while the outer levels of a transaction that SQLite has dropped unwind; they must not write on. */
  #lost: unknown;
  rowsRead = 0;

  constructor(path: string) {
    this.#database = openDatabase(path);
  }

  get rowsWritten(): number {
    return Number(this.#prepare("SELECT total_changes() AS n").get()?.n);
  }

  get isEmpty(): boolean {
    return this.#prepare("SELECT 1 FROM sqlite_master LIMIT 1").get() === undefined;
  }

  exec(query: string, params: readonly SqlValue[]): SqlRow[] {
    // An empty array has no memory behind it, which SQLite would take for NULL.
    const bound = params.map((value) => (value instanceof Uint8Array && value.length === 0 ? EMPTY_BLOB : value));
    const rows = this.#prepare(query).all(...bound);
    this.rowsRead += rows.length;
    return rows as SqlRow[]; // Big integers are off.
  }

  transaction<A>(body: () => A): A {
    const savepoint = `s${this.#depth++}`;
    try {
      this.#prepare(`SAVEPOINT ${savepoint}`).run();
      const result = body();
      this.#prepare(`RELEASE ${savepoint}`).run();
      return result;
    } catch (error) {
      // After some errors, such as a full disk, SQLite has rolled everything back by itself.
      if (this.#database.isTransaction) this.#database.exec(`ROLLBACK TO ${savepoint}; RELEASE ${savepoint}`);
      else if (this.#depth > 1) this.#lost = error;
      throw error;
    } finally {
      if (--this.#depth === 0) this.#lost = undefined;
    }
  }

  /** The file goes when the object is unloaded, as any empty one does. */
  async erase(): Promise<void> {
    const tables = this.exec("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'", []);
    this.transaction(() => {
      for (const { name } of tables) this.#database.exec(`DROP TABLE "${name}"`);
    });
  }

  close(): void {
    this.#database.close();
  }

  #prepare(query: string): StatementSync {
    if (this.#lost !== undefined) throw this.#lost;
    let statement = this.#statements.get(query);
    if (statement === undefined) {
      if (this.#statements.size >= CACHED_STATEMENTS) this.#statements.clear();
      statement = this.#database.prepare(query);
      this.#statements.set(query, statement);
    }
    return statement;
  }
}
