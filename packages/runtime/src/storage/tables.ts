import type { Migration } from "./migrations.ts";

/** The runtime's own tables. None has a secondary index, because each index entry is billed as a row. */
export const RUNTIME_MIGRATIONS: readonly Migration[] = [
  [
    "CREATE TABLE berth_cells (id INTEGER PRIMARY KEY, body TEXT NOT NULL)",
    `CREATE TABLE berth_connections (
      id TEXT PRIMARY KEY, capability TEXT NOT NULL, root TEXT NOT NULL,
      lease_ms INTEGER NOT NULL, until INTEGER NOT NULL, presence TEXT NOT NULL
    ) WITHOUT ROWID`,
    `CREATE TABLE berth_ended (
      id TEXT PRIMARY KEY, jti TEXT NOT NULL, failure TEXT NOT NULL, forget_at INTEGER NOT NULL
    ) WITHOUT ROWID`,
    `CREATE TABLE berth_handles (
      connection TEXT, number INTEGER, body BLOB NOT NULL, PRIMARY KEY (connection, number)
    ) WITHOUT ROWID`,
    `CREATE TABLE berth_frames (
      connection TEXT, n INTEGER, seq INTEGER NOT NULL, floor INTEGER NOT NULL, kept TEXT NOT NULL,
      more INTEGER NOT NULL, body BLOB NOT NULL, PRIMARY KEY (connection, n)
    ) WITHOUT ROWID`,
    `CREATE TABLE berth_events (
      connection TEXT, last INTEGER, first INTEGER NOT NULL, body BLOB NOT NULL, PRIMARY KEY (connection, last)
    ) WITHOUT ROWID`,
    `CREATE TABLE berth_sockets (
      id TEXT, part INTEGER, body BLOB NOT NULL, PRIMARY KEY (id, part)
    ) WITHOUT ROWID`,
    "CREATE TABLE berth_grants (jti TEXT PRIMARY KEY, exp REAL NOT NULL, capability TEXT NOT NULL) WITHOUT ROWID",
    "CREATE TABLE berth_revocations (jti TEXT PRIMARY KEY, until REAL) WITHOUT ROWID",
    `CREATE TABLE berth_outbox (
      id INTEGER PRIMARY KEY, kind TEXT NOT NULL, name TEXT NOT NULL, op TEXT NOT NULL, args BLOB NOT NULL,
      urgent_until INTEGER NOT NULL
    )`,
  ],
];

/** Every version of Durable Object SQLite takes a row of 2 MB; this leaves room for the other columns. */
const ROW_BYTES = 1_000_000;

export function splitIntoRows(bytes: Uint8Array): Uint8Array[] {
  const count = Math.max(1, Math.ceil(bytes.length / ROW_BYTES));
  return Array.from({ length: count }, (_, part) => bytes.subarray(part * ROW_BYTES, (part + 1) * ROW_BYTES));
}
