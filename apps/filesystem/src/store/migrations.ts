import type { Migration } from "@berth/runtime";

/**
 * A small file costs two rows, its node and its entry, and no table has a secondary index. Times are decimal text
 * because nanoseconds do not fit the numbers that SQLite hands back. `data` comes last in `nodes`, so that a
 * listing never reads it.
 */
export const VOLUME_MIGRATIONS: readonly Migration[] = [
  [
    `CREATE TABLE nodes (
      id INTEGER PRIMARY KEY, type INTEGER NOT NULL, links INTEGER NOT NULL, parent INTEGER, linkable INTEGER,
      size INTEGER NOT NULL, stored INTEGER NOT NULL, version INTEGER NOT NULL, content INTEGER,
      btime TEXT NOT NULL, mtime TEXT NOT NULL, ctime TEXT NOT NULL, atime TEXT NOT NULL,
      mode INTEGER, uid INTEGER, gid INTEGER, rdev INTEGER, data BLOB
    )`,
    `CREATE TABLE entries (
      parent INTEGER, name TEXT, node INTEGER NOT NULL, type INTEGER NOT NULL, PRIMARY KEY (parent, name)
    ) WITHOUT ROWID`,
    "CREATE TABLE blocks (key INTEGER PRIMARY KEY, data BLOB NOT NULL)",
    "CREATE TABLE xattrs (node INTEGER, name BLOB, value BLOB NOT NULL, PRIMARY KEY (node, name)) WITHOUT ROWID",
    "CREATE TABLE orphans (id INTEGER PRIMARY KEY)",
    "CREATE TABLE loose (content INTEGER PRIMARY KEY)",
  ],
];
