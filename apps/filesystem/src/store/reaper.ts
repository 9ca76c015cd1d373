import { Size } from "@berth/protocol/schema";
import { Cells, Chores, Handles, Lifecycle, Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { Blocks, FIRST_KEY } from "./blocks.ts";
import { Entries, type Target } from "./entries.ts";
import { changed, contentHold, type Inode, isDirectory, nodeHold } from "./inode.ts";
import { Nodes } from "./nodes.ts";
import { ENTRY_BYTES, Space } from "./space.ts";

/** The rows that one turn deletes, so that a huge tree or file never holds other clients up. */
const ROWS_PER_TURN = 512;

/** A table whose rows a Destroy leaves behind: the columns of its key, and the test for a row below a given id. */
export interface Residue {
  readonly table: string;
  readonly key: string;
  readonly below: string;
}

const RESIDUE: readonly Residue[] = [
  { table: "entries", key: "parent, name", below: "parent < ?" },
  { table: "nodes", key: "id", below: "id < ?" },
  { table: "blocks", key: "key", below: `key < ${FIRST_KEY}` },
];

/** Frees what has no name once no handle holds it. What is too large for one turn goes on by alarm. */
export class Reaper extends Context.Service<
  Reaper,
  {
    /** The node has lost a name. A directory may still have entries, which then go too. */
    unname(target: Target): void;
    /** Notes a new node that has no name, so that a crash cannot leak it. */
    adopt(node: Inode): void;
    /** The node that `adopt` noted has got a name. */
    disown(node: Inode): void;
    /** No node refers to these blocks any more. */
    releaseContent(content: number): void;
    /** Does one turn's work now, and asks for another if there is more. */
    sweep(): void;
    /** Asks for a turn. */
    later(): void;
    isOrphan(id: number): boolean;
    /** True while removed directories may still have entries. */
    hasOrphans(): boolean;
    /** Counts rows that a `free` listener has deleted against this turn. */
    spend(rows: number): void;
    /** For a table that hangs on nodes: `free` runs as a node is deleted. */
    extend(residue: Residue, free: (node: Inode) => void): void;
    /** `listener` runs as a node is deleted, unless by a Destroy. */
    onFree(listener: (node: Inode) => void): void;
  }
>()("berth/filesystem/Reaper") {
  static readonly layer: Layer.Layer<
    Reaper,
    never,
    Sql | Cells | Chores | Handles | Lifecycle | Nodes | Entries | Blocks | Space
  > = Layer.effect(
    Reaper,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const chores = yield* Chores;
      const handles = yield* Handles;
      const lifecycle = yield* Lifecycle;
      const nodes = yield* Nodes;
      const entries = yield* Entries;
      const blocks = yield* Blocks;
      const space = yield* Space;
      const destroyedBelow = (yield* Cells).make("destroyedBelow", Size, 0);
      const residue = [...RESIDUE];
      const onFree: ((node: Inode) => void)[] = [];
      // Most volumes have none most of the time, which spares every path a query.
      let mayHaveOrphans = false;
      let budget = ROWS_PER_TURN;

      const isHeld = (name: string): boolean => handles.holding(name).size > 0;
      const refill = (): void => {
        budget = ROWS_PER_TURN;
      };
      const spend = (rows: number): void => {
        budget -= rows;
        sql.whenSettled(refill);
      };
      const later = (): void => chores.request(Date.now());

      const purged = (content: number): boolean => {
        if (isHeld(contentHold(content))) return false;
        const limit = Math.max(budget, 2);
        const found = blocks.purge(content, limit);
        spend(found);
        if (found === limit) later();
        return found < limit;
      };
      const releaseContent = (content: number): void => {
        if (!purged(content)) sql.run("INSERT OR IGNORE INTO loose VALUES (?)", content);
      };

      const free = (node: Inode): void => {
        for (const listener of onFree) listener(node);
        if (node.content !== null) releaseContent(node.content);
        nodes.remove(node);
        spend(1);
      };
      const canFree = (node: Inode): boolean =>
        !isHeld(nodeHold(node.id)) && (!isDirectory(node) || entries.isEmpty(node.id));
      const adopt = ({ id }: Inode): void => {
        sql.run("INSERT OR IGNORE INTO orphans VALUES (?)", id);
        mayHaveOrphans = true;
      };
      const disown = ({ id }: Inode): void => sql.run("DELETE FROM orphans WHERE id = ?", id);

      const unname = ({ id }: Target): void => {
        const before = nodes.get(id);
        const node = changed(before, isDirectory(before) ? { links: 0, parent: null } : { links: before.links - 1 });
        if (node.links === 0 && canFree(node)) {
          free(node);
          return;
        }
        nodes.put(node);
        if (node.links === 0) adopt(node);
      };

      const reap = (id: number): void => {
        for (const entry of entries.page(id, "", Math.max(budget, 0))) {
          entries.remove(id, entry.name);
          space.release(ENTRY_BYTES);
          unname(entry);
          spend(1);
          if (budget <= 0) break;
        }
        const node = nodes.get(id);
        if (!canFree(node)) return;
        disown(node);
        free(node);
      };

      const clearResidue = (): void => {
        for (const { table, key, below } of residue) {
          const query = `DELETE FROM ${table} WHERE (${key}) IN (SELECT ${key} FROM ${table} WHERE ${below} LIMIT ?) RETURNING 1`;
          spend(sql.all(query, destroyedBelow.get(), Math.max(budget, 0)).length);
        }
        if (budget > 0) destroyedBelow.set(0);
      };

      const ids = (query: string, after: number): number | undefined => sql.get<{ id: number }>(query, after)?.id;
      const nextOrphan = (after: number): number | undefined =>
        ids("SELECT id FROM orphans WHERE id > ? ORDER BY id LIMIT 1", after);
      const nextLoose = (after: number): number | undefined =>
        ids("SELECT content AS id FROM loose WHERE content > ? ORDER BY content LIMIT 1", after);

      const isOrphan = (id: number): boolean => mayHaveOrphans && nextOrphan(id - 1) === id;

      const sweep = (): void => {
        if (destroyedBelow.get() > 0) clearResidue();
        // Emptying a directory can orphan another with a lower id, so go round until a round frees nothing.
        for (let before = Infinity; budget > 0 && budget < before; ) {
          before = budget;
          for (let id = nextOrphan(0); id !== undefined && budget > 0; id = nextOrphan(id)) reap(id);
        }
        for (let id = nextLoose(0); id !== undefined && budget > 0; id = nextLoose(id)) {
          if (purged(id)) sql.run("DELETE FROM loose WHERE content = ?", id);
        }
        while (budget > 0) {
          const rows = blocks.trim(budget);
          if (rows === 0) break;
          spend(rows);
        }
        if (budget <= 0) later();
      };

      handles.onClose(({ holds }) => {
        for (const hold of holds.filter((name) => !isHeld(name))) {
          const id = Number(hold.slice(hold.indexOf(" ") + 1));
          if (hold === nodeHold(id) && isOrphan(id)) reap(id);
          if (budget <= 0) later();
          if (hold === contentHold(id) && nextLoose(id - 1) === id) later();
        }
      });
      lifecycle.onDestroy(() => {
        nodes.flush();
        sql.run("DELETE FROM orphans");
        sql.run("DELETE FROM loose");
        destroyedBelow.set(lifecycle.firstId());
        sweep();
      });
      chores.register("reaper", sql.transact(Effect.sync(sweep)));

      // A request's handles vanish in a crash without being closed.
      const leftOver = sql.all<{ id: number }>("SELECT id FROM orphans LIMIT ?", ROWS_PER_TURN);
      mayHaveOrphans = leftOver.length > 0;
      if (leftOver.some(({ id }) => !isHeld(nodeHold(id))) || nextLoose(0) !== undefined) later();

      return Reaper.of({
        unname,
        adopt,
        disown,
        releaseContent,
        sweep,
        later,
        spend,
        isOrphan,
        hasOrphans: () => mayHaveOrphans && nextOrphan(0) !== undefined,
        onFree: (listener) => void onFree.push(listener),
        extend(table, listener) {
          residue.push(table);
          onFree.push(listener);
        },
      });
    }),
  );
}
