import type { Migration } from "@berth/runtime";

export const STORE_MIGRATIONS: readonly Migration[] = [
  [
    // Narrow rows, so that a listing reads no content. `id` names the copy: its body, and its segments in the bucket.
    `CREATE TABLE blobs (root TEXT PRIMARY KEY, size INTEGER NOT NULL, created INTEGER NOT NULL, id TEXT NOT NULL)
       WITHOUT ROWID`,
    "CREATE TABLE bodies (id TEXT PRIMARY KEY, body BLOB NOT NULL)",
    "CREATE TABLE holders (root TEXT, holder TEXT, PRIMARY KEY (root, holder)) WITHOUT ROWID",
    // A finished upload stays until it expires, to tell its root to a client that missed the answer.
    `CREATE TABLE uploads (
       id TEXT PRIMARY KEY, kind TEXT NOT NULL, owner TEXT, root TEXT, size INTEGER, metadata TEXT,
       reserved INTEGER NOT NULL, ready INTEGER NOT NULL, expires INTEGER NOT NULL, finished INTEGER NOT NULL
     ) WITHOUT ROWID`,
    "CREATE INDEX uploads_by_root ON uploads (root) WHERE root IS NOT NULL AND finished = 0",
    "CREATE INDEX uploads_by_expiry ON uploads (expires)",
    // What writers have put in their rings, by position in the blob, until it is in the bucket.
    "CREATE TABLE ring (upload TEXT, at INTEGER, length INTEGER NOT NULL, data BLOB NOT NULL, PRIMARY KEY (upload, at))",
    // Copies and uploads that nothing lists any more. `remote` if there may be an upload object and segments.
    "CREATE TABLE garbage (id TEXT PRIMARY KEY, remote INTEGER NOT NULL) WITHOUT ROWID",
  ],
];
