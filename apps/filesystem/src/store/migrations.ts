import type { Migration } from "@berth/runtime";

/**
 * A small file costs two rows, its node and its entry, and no table has a secondary index. Times are decimal text
 * because nanoseconds do not fit the numbers that SQLite hands back. `data` comes last in `nodes`, so that a
 * listing never reads it. `listed` is the node's part of a packed listing, kept ready because writing it out would take
 * most of the listing's time. A symlink (type 10) or an attachment has none.
 */
export const VOLUME_MIGRATIONS: readonly Migration[] = [
  [
    `CREATE TABLE nodes (
      id INTEGER PRIMARY KEY,
      listed TEXT AS (iif(type = 10 OR attached NOT NULL, NULL, rtrim(json_array(
        type, id, size, links, version, mtime, mode, nullif(ctime, mtime), nullif(btime, mtime), nullif(atime, mtime), uid, gid
      ), ',null]') || ']')) STORED,
      type INTEGER NOT NULL, links INTEGER NOT NULL, parent INTEGER, linkable INTEGER, home TEXT,
      size INTEGER NOT NULL, stored INTEGER NOT NULL, version INTEGER NOT NULL, content INTEGER,
      btime TEXT NOT NULL, mtime TEXT NOT NULL, ctime TEXT NOT NULL, atime TEXT NOT NULL,
      mode INTEGER, uid INTEGER, gid INTEGER, rdev INTEGER, attached TEXT, data BLOB
    )`,
    `CREATE TABLE entries (
      parent INTEGER, name TEXT, node INTEGER NOT NULL, type INTEGER NOT NULL, PRIMARY KEY (parent, name)
    ) WITHOUT ROWID`,
    "CREATE TABLE blocks (key INTEGER PRIMARY KEY, epoch INTEGER NOT NULL, data BLOB NOT NULL)",
    "CREATE TABLE cuts (content INTEGER, id INTEGER, start INTEGER NOT NULL, PRIMARY KEY (content, id)) WITHOUT ROWID",
    "CREATE TABLE xattrs (node INTEGER, name BLOB, value BLOB NOT NULL, PRIMARY KEY (node, name)) WITHOUT ROWID",
    "CREATE TABLE aliases (node INTEGER, parent INTEGER, name TEXT, PRIMARY KEY (node, parent, name)) WITHOUT ROWID",
    `CREATE TABLE changes (
      feed TEXT, next INTEGER, bytes INTEGER NOT NULL, body BLOB NOT NULL, PRIMARY KEY (feed, next)
    ) WITHOUT ROWID`,
    `CREATE TABLE lingering (
      scope TEXT, directory INTEGER, epoch TEXT NOT NULL, until INTEGER NOT NULL, PRIMARY KEY (scope, directory)
    ) WITHOUT ROWID`,
    "CREATE TABLE locks (owner TEXT PRIMARY KEY, node INTEGER NOT NULL, body BLOB NOT NULL) WITHOUT ROWID",
    "CREATE TABLE debuglog (position INTEGER PRIMARY KEY, body BLOB NOT NULL)",
    "CREATE TABLE refusals (id INTEGER PRIMARY KEY, body BLOB NOT NULL)",
    "CREATE TABLE attachments (node INTEGER PRIMARY KEY, claims TEXT NOT NULL)",
    `CREATE TABLE passes (
      attachment TEXT, opener TEXT, id TEXT NOT NULL, res TEXT NOT NULL, until INTEGER NOT NULL,
      PRIMARY KEY (attachment, opener)
    ) WITHOUT ROWID`,
    "CREATE TABLE blob_links (id INTEGER PRIMARY KEY, res TEXT NOT NULL, root TEXT NOT NULL)",
    "CREATE TABLE blob_claims (id INTEGER PRIMARY KEY, res TEXT NOT NULL, root TEXT NOT NULL, until INTEGER NOT NULL)",
    "CREATE TABLE staged_copies (node INTEGER PRIMARY KEY, name TEXT NOT NULL)",
    "CREATE TABLE orphans (id INTEGER PRIMARY KEY)",
    "CREATE TABLE loose (content INTEGER PRIMARY KEY)",
  ],
];
