import { quote } from "@berth/protocol/status";
import { Sql, type SqlValue } from "@berth/runtime";
import { Effect, Layer } from "effect";
import { BLOCK_BYTES, BLOCK_KEY, Blocks, INDEX_BITS, IS_CUT } from "../store/blocks.ts";
import { blobOf, FACT_COLUMNS, isDirectory, isFile, isPipe, isSymlink, type NodeFacts } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { ENTRY_BYTES, NODE_BYTES } from "../store/space.ts";
import { type Audit, Integrity, type Scan } from "./integrity.ts";

/** Directories known to lead to the root, so that the many under one parent do not each climb all the way. */
const REMEMBERED_DIRECTORIES = 8192;

interface NodeRow extends NodeFacts {
  readonly inline: number;
  readonly isOrphan: number;
}

interface EntryRow {
  readonly parent: number;
  readonly name: string;
  readonly node: number;
  readonly type: number;
  readonly nodeType: number | null;
  readonly nodeParent: number | null;
  readonly parentType: number | null;
  readonly parentLinks: number | null;
}

const entryScan: Scan<EntryRow> = {
  query: `
    SELECT e.*, n.type AS nodeType, n.parent AS nodeParent, p.type AS parentType, p.links AS parentLinks
    FROM entries e LEFT JOIN nodes n ON n.id = e.node LEFT JOIN nodes p ON p.id = e.parent
    WHERE (e.parent, e.name) > (?, ?) ORDER BY e.parent, e.name LIMIT ?`,
  start: (firstId) => [firstId, ""],
  keyOf: ({ parent, name }) => [parent, name],
  check(entry, audit) {
    const fault = (text: string): void => audit.problem(`the entry ${quote(entry.name)} of ${entry.parent} ${text}`);
    audit.charge(ENTRY_BYTES);
    if (!isDirectory({ type: entry.parentType ?? 0 })) fault("lies in no directory");
    if (entry.nodeType === null) return fault(`names the missing node ${entry.node}`);
    audit.balance("names", entry.node, -1);
    if (entry.nodeType !== entry.type) fault("has another type than its node");
    if (!isDirectory(entry)) return;
    if (entry.nodeParent !== entry.parent) fault(`names a directory whose parent is ${entry.nodeParent}`);
    if (entry.parentLinks) audit.balance("subdirectories", entry.parent, -1);
  },
};

const blockScan: Scan<{ content: number; at: number; bytes: number; isLoose: number }> = {
  query: `
    SELECT key >> ${INDEX_BITS} AS content, key % ${2 ** INDEX_BITS} AS at, length(data) AS bytes,
      EXISTS (SELECT 1 FROM loose WHERE content = key >> ${INDEX_BITS}) OR ${IS_CUT} AS isLoose
    FROM blocks WHERE key > ${BLOCK_KEY} ORDER BY key LIMIT ?`,
  start: (firstId) => [firstId, -1],
  keyOf: ({ content, at }) => [content, at],
  check({ content, at, bytes, isLoose }, audit) {
    if (bytes > BLOCK_BYTES) audit.problem(`block ${at} of content ${content} has ${bytes} bytes`);
    if (!isLoose) audit.balance("bytes in blocks", content, -bytes);
  },
};

const orphanScan: Scan<{ id: number; links: number | null }> = {
  query: "SELECT o.id, n.links FROM orphans o LEFT JOIN nodes n ON n.id = o.id WHERE o.id > ? ORDER BY o.id LIMIT ?",
  start: () => [0],
  keyOf: ({ id }) => [id],
  check({ id, links }, audit) {
    if (links !== 0) audit.problem(`node ${id} is due to be freed, but ${links === null ? "is missing" : "has names"}`);
  },
};

const blobLinkScan: Scan<{ id: number }> = {
  query: "SELECT id FROM blob_links WHERE id > ? ORDER BY id LIMIT ?",
  start: (firstId) => [firstId - 1],
  keyOf: ({ id }) => [id],
  check: ({ id }, audit) => audit.balance("files with its blob link", id, 1),
};

/** For a table whose rows must go with their `node`. `rest` has the key's other columns, with values that pass over one node's rows. */
function ownedScan(table: string, rest: Readonly<Record<string, SqlValue>> = {}): Scan<Record<string, SqlValue>> {
  const key = ["node", ...Object.keys(rest)];
  return {
    query: `
      SELECT ${key}, EXISTS (SELECT 1 FROM nodes WHERE id = node) AS hasNode
      FROM ${table} WHERE (${key}) > (${key.map(() => "?")}) ORDER BY ${key} LIMIT ?`,
    start: (firstId) => [firstId - 1, ...Object.values(rest)],
    keyOf: (row) => key.map((column) => row[column] ?? null),
    check({ node, hasNode }, audit) {
      if (!hasNode) audit.problem(`a row of ${table} belongs to the missing node ${node}`);
    },
  };
}

/** The checks of nodes, entries, blocks, orphans and blob links, and of the rows that hang on nodes. */
export const coreScans: Layer.Layer<never, never, Sql | Integrity | Nodes | Blocks> = Layer.effectDiscard(
  Effect.gen(function* () {
    const sql = yield* Sql;
    const integrity = yield* Integrity;
    const nodes = yield* Nodes;
    const blocks = yield* Blocks;
    const grounded = new Set<number>();

    /** True if the directory's parents lead to the root, or to a removed directory. */
    const isGrounded = (id: number): boolean => {
      if (grounded.size > REMEMBERED_DIRECTORIES) grounded.clear();
      sql.whenSettled(forget);
      const seen = new Set<number>();
      for (let at = id; !grounded.has(at) && at !== nodes.rootId(); ) {
        const node = seen.has(at) ? undefined : nodes.find(at);
        if (node?.links === 0) break;
        if (node === undefined || node.parent === null) return false;
        seen.add(at);
        at = node.parent;
      }
      for (const each of seen) grounded.add(each);
      return true;
    };
    const forget = (): void => grounded.clear();

    const checkContent = ({ id, size, stored, content, inline }: NodeRow, audit: Audit): void => {
      if (content === null) {
        if (inline !== stored || inline > size)
          audit.problem(`node ${id} holds ${inline} bytes, but records ${stored} stored and a size of ${size}`);
        return;
      }
      audit.balance("bytes in blocks", content, stored);
      if (blocks.hasDataPast(content, size)) audit.problem(`node ${id} has data past its size of ${size}`);
    };

    const checkBlob = (node: NodeRow, audit: Audit): void => {
      const link = blobOf(node);
      if (link === undefined) return;
      const query = "SELECT 1 FROM blob_links WHERE id = ? AND res = ? AND root = ?";
      if (sql.get(query, link.id, link.res, link.root)) audit.balance("files with its blob link", link.id, -1);
      else audit.problem(`node ${node.id} is a linked blob, but no reference to that blob is recorded`);
    };

    integrity.extend<NodeRow>({
      query: `
        SELECT ${FACT_COLUMNS}, coalesce(length(data), 0) AS inline,
          EXISTS (SELECT 1 FROM orphans WHERE orphans.id = nodes.id) AS isOrphan
        FROM nodes WHERE id > ? ORDER BY id LIMIT ?`,
      start: (firstId) => [firstId - 1],
      keyOf: ({ id }) => [id],
      check(node, audit) {
        const { id, links } = node;
        audit.charge(NODE_BYTES + node.stored, 1);
        if (isFile(node) || isSymlink(node) || isPipe(node)) checkContent(node, audit);
        checkBlob(node, audit);
        if (links === 0) {
          if (!node.isOrphan) audit.problem(`node ${id} has no name, and will never be freed`);
        } else if (isDirectory(node)) {
          audit.balance("names", id, id === nodes.rootId() ? 0 : 1);
          audit.balance("subdirectories", id, links - 2);
          if (!isGrounded(id)) audit.problem(`directory ${id} cannot be reached from the root`);
        } else audit.balance("names", id, links);
      },
    });
    integrity.extend(entryScan);
    integrity.extend(blockScan);
    integrity.extend(orphanScan);
    integrity.extend(blobLinkScan);
    integrity.extend(ownedScan("attachments"));
    integrity.extend(ownedScan("aliases", { parent: Number.MAX_SAFE_INTEGER, name: "" }));
  }),
);
