import type { PackedListing } from "@berth/protocol/volume/attributes";
import { NODE_TYPE } from "@berth/protocol/volume/dirents";
import { Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { FACT_COLUMNS, type Inode, isDirectory } from "./inode.ts";
import { Nodes } from "./nodes.ts";

/** Every path walks the same few directories, so their entries stay in memory. */
const CACHED_DIRECTORIES = 4096;

const PAGE = "SELECT name, node AS id, type FROM entries WHERE parent = ? AND name > ? ORDER BY name LIMIT ?";
const JOINED_PAGE =
  "FROM entries e CROSS JOIN nodes n ON n.id = e.node WHERE e.parent = ? AND e.name > ? ORDER BY e.name LIMIT ?";
const PAGE_WITH_NODES = `
  SELECT e.name, ${FACT_COLUMNS.map((column) => `n.${column}`)}, iif(n.type = ${NODE_TYPE.SYMLINK}, n.data, NULL) AS data
  ${JOINED_PAGE}`;

/** SQLite writes the text itself: handing over a row for each entry would take most of a listing's time. */
const PACKED_PAGE = `
  SELECT group_concat(name, '/') AS names, group_concat(listed) AS stats, count(*) AS count, count(listed) AS packable,
    json_group_array(json_object('name', name, 'id', node)) FILTER (WHERE type = ${NODE_TYPE.DIRECTORY}) AS directories
  FROM (SELECT name, node, e.type, listed ${JOINED_PAGE})`;

interface PackedRow {
  readonly names: string | null;
  readonly stats: string | null;
  readonly count: number;
  readonly packable: number;
  readonly directories: string;
}

export interface Subdirectory {
  readonly name: string;
  readonly id: number;
}

interface PackedPage {
  readonly packed: PackedListing;
  readonly count: number;
  readonly directories: readonly Subdirectory[];
}

/** What an entry knows of its node. */
export interface Target {
  readonly id: number;
  readonly type: number;
}

interface Named {
  readonly name: string;
}

/** The table of names. Pages come in the order of the names' UTF-8 bytes, and cost rows only for what they hold. */
export class Entries extends Context.Service<
  Entries,
  {
    find(parent: number, name: string): Target | undefined;
    isEmpty(parent: number): boolean;
    page(parent: number, after: string, limit: number): (Target & Named)[];
    /** Of the nodes' inline bytes, only symlinks' targets are read. */
    pageWithNodes(parent: number, after: string, limit: number): (Inode & Named)[];
    /** Undefined if the page has a symlink or an attachment, for which that form has no room. */
    packedPage(parent: number, after: string, limit: number): PackedPage | undefined;
    insert(parent: number, name: string, target: Target): void;
    remove(parent: number, name: string): void;
  }
>()("berth/filesystem/Entries") {
  static readonly layer: Layer.Layer<Entries, never, Sql | Nodes> = Layer.effect(
    Entries,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const nodes = yield* Nodes;
      const directories = new Map<string, Target>();

      return Entries.of({
        find(parent, name) {
          const key = `${parent}/${name}`;
          const cached = directories.get(key);
          if (cached !== undefined) return cached;
          const found = sql.get<Target>(
            "SELECT node AS id, type FROM entries WHERE parent = ? AND name = ?",
            parent,
            name,
          );
          if (found === undefined || !isDirectory(found)) return found;
          if (directories.size >= CACHED_DIRECTORIES) directories.clear();
          directories.set(key, found);
          return found;
        },
        isEmpty: (parent) => sql.get("SELECT 1 FROM entries WHERE parent = ? LIMIT 1", parent) === undefined,
        page: (parent, after, limit) => sql.all(PAGE, parent, after, limit),
        pageWithNodes(parent, after, limit) {
          nodes.flush();
          return sql.all(PAGE_WITH_NODES, parent, after, limit);
        },
        packedPage(parent, after, limit) {
          nodes.flush();
          const row = sql.get<PackedRow>(PACKED_PAGE, parent, after, limit);
          if (row === undefined || row.packable < row.count) return undefined;
          const packed = { names: row.names ?? "", stats: `[${row.stats ?? ""}]` };
          return { packed, count: row.count, directories: JSON.parse(row.directories) };
        },
        insert(parent, name, target) {
          sql.run("INSERT INTO entries VALUES (?, ?, ?, ?)", parent, name, target.id, target.type);
          if (isDirectory(target)) sql.onRollback(() => directories.delete(`${parent}/${name}`));
        },
        remove(parent, name) {
          sql.run("DELETE FROM entries WHERE parent = ? AND name = ?", parent, name);
          directories.delete(`${parent}/${name}`);
        },
      });
    }),
  );
}
