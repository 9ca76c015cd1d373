import { Chores, Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { Names } from "../store/names.ts";
import { Nodes } from "../store/nodes.ts";
import { Reaper } from "../store/reaper.ts";
import { Tree } from "../tree/tree.ts";

/**
 * The directories that COPY is building under a temporary name. No request outlives its object, so those that are on
 * record when the object wakes were cut off, and are removed. Use it inside a transaction.
 */
export class StagedCopies extends Context.Service<
  StagedCopies,
  {
    note(node: number, name: string): void;
    /** Strikes the record, and removes the directory unless it has been renamed or had something attached. */
    settle(node: number): void;
  }
>()("berth/filesystem/StagedCopies") {
  static readonly layer: Layer.Layer<StagedCopies, never, Sql | Chores | Nodes | Names | Reaper | Tree> = Layer.effect(
    StagedCopies,
    Effect.gen(function* () {
      const { sql, chores, reaper } = yield* Effect.all({ sql: Sql, chores: Chores, reaper: Reaper });
      const { nodes, names, tree } = yield* Effect.all({ nodes: Nodes, names: Names, tree: Tree });

      const settle = (id: number): void => {
        sql.touch();
        const row = sql.get<{ name: string }>("DELETE FROM staged_copies WHERE node = ? RETURNING name", id);
        const node = row !== undefined && id > nodes.rootId() ? nodes.find(id) : undefined;
        const place = node && names.of(node).find(({ name }) => name === row?.name);
        if (!node || !place || tree.entryAt(place)?.id !== id || tree.attachmentsUnder(id).length > 0) return;
        tree.unlink(place, node);
        reaper.sweep();
      };

      let cutOff = sql.all<{ node: number }>("SELECT node FROM staged_copies");
      if (cutOff.length > 0) chores.request(Date.now());
      const clear = Effect.sync(() => {
        if (cutOff.length === 0) return;
        sql.transaction(() => {
          for (const { node } of cutOff) settle(node);
        });
        cutOff = [];
      });
      chores.register("staged copies", clear);

      return StagedCopies.of({
        settle,
        note: (node, name) => sql.run("INSERT INTO staged_copies VALUES (?, ?)", node, name),
      });
    }),
  );
}
