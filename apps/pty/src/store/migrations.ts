import type { Migration } from "@berth/runtime";

export const TERMINAL_MIGRATIONS: readonly Migration[] = [
  [
    // A ring: slot 0 begins a generation. Overwriting a slot costs one row, where adding and deleting would cost two.
    "CREATE TABLE checkpoints (slot INTEGER PRIMARY KEY, generation INTEGER NOT NULL, more INTEGER NOT NULL, body BLOB NOT NULL)",
    "CREATE TABLE snapshot (id INTEGER PRIMARY KEY, position INTEGER NOT NULL, width INTEGER NOT NULL, height INTEGER NOT NULL, data BLOB NOT NULL)",
    "CREATE TABLE bans (key TEXT PRIMARY KEY, standing TEXT NOT NULL, person TEXT NOT NULL) WITHOUT ROWID",
  ],
];
