import type { Migration } from "@berth/runtime";

/** The whole tree is read at each wake, so nothing is indexed. Both `body` columns are CBOR. */
export const SCENE_MIGRATIONS: readonly Migration[] = [
  [
    "CREATE TABLE views (id INTEGER PRIMARY KEY, body BLOB NOT NULL)",
    "CREATE TABLE checkpoint (part INTEGER PRIMARY KEY, body BLOB NOT NULL)",
  ],
];
