import { refuse, type StatusError } from "@berth/protocol/error";
import { quote } from "@berth/protocol/status";
import { fromUtf8 } from "@berth/protocol/text";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import type { SetAttributeMode } from "@berth/protocol/volume/xattrs";
import { Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { Integrity } from "../integrity/integrity.ts";
import { changed } from "./inode.ts";
import { Nodes } from "./nodes.ts";
import { Reaper } from "./reaper.ts";
import { Space } from "./space.ts";

/** What an attribute counts against the quota besides its name and value. */
const ATTRIBUTE_BYTES = 32;
const COST = `${ATTRIBUTE_BYTES} + length(name) + length(value) AS cost`;
const NO_NAME = new Uint8Array(0);

interface Cost {
  readonly cost: number;
}

const show = (name: Uint8Array): string => `the extended attribute ${quote(fromUtf8(name))}`;

export const noSuchAttribute = (name: Uint8Array): StatusError => refuse("NOT_FOUND", `${show(name)} is not set`);

function checkAttribute(name: Uint8Array, value: Uint8Array): Effect.Effect<void, StatusError> {
  const { attributeNameBytes, attributeValueBytes } = VOLUME_LIMITS;
  if (name.length === 0 || name.includes(0))
    return refuse("INVALID_ARGS", "an extended attribute's name cannot be empty or hold a NUL");
  if (name.length > attributeNameBytes)
    return refuse("FILE_BIG", `an extended attribute's name has at most ${attributeNameBytes} bytes`);
  if (value.length > attributeValueBytes)
    return refuse("FILE_BIG", `an extended attribute's value has at most ${attributeValueBytes} bytes`);
  return Effect.void;
}

/** Extended attributes by node id. They count against the quota and go with their node. It knows nothing of rights. */
export class Xattrs extends Context.Service<
  Xattrs,
  {
    get(node: number, name: Uint8Array): Uint8Array | undefined;
    /** In the order of their bytes. By default, all. */
    names(node: number, after?: Uint8Array, limit?: number): Uint8Array[];
    set(node: number, name: Uint8Array, value: Uint8Array, mode?: SetAttributeMode): Effect.Effect<void, StatusError>;
    /** Gives whether there was one. */
    remove(node: number, name: Uint8Array): boolean;
  }
>()("berth/filesystem/Xattrs") {
  static readonly layer: Layer.Layer<Xattrs, never, Sql | Nodes | Space | Reaper | Integrity> = Layer.effect(
    Xattrs,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const nodes = yield* Nodes;
      const space = yield* Space;
      const reaper = yield* Reaper;

      const costOf = (node: number, name: Uint8Array): number | undefined =>
        sql.get<Cost>(`SELECT ${COST} FROM xattrs WHERE node = ? AND name = ?`, node, name)?.cost;
      const countOf = (node: number): number =>
        sql.get<{ count: number }>("SELECT count(*) AS count FROM xattrs WHERE node = ?", node)?.count ?? 0;
      const touch = (node: number): unknown => nodes.put(changed(nodes.get(node)));

      reaper.extend({ table: "xattrs", key: "node, name", below: "node < ?" }, ({ id }) => {
        const freed = sql.all<Cost>(`DELETE FROM xattrs WHERE node = ? RETURNING ${COST}`, id);
        space.release(freed.reduce((sum, { cost }) => sum + cost, 0));
        reaper.spend(freed.length);
      });

      (yield* Integrity).extend<Cost & { node: number; name: Uint8Array; hasNode: number }>({
        query: `
          SELECT node, name, ${COST}, EXISTS (SELECT 1 FROM nodes WHERE id = node) AS hasNode
          FROM xattrs WHERE (node, name) > (?, ?) ORDER BY node, name LIMIT ?`,
        start: (firstId) => [firstId, ""],
        keyOf: ({ node, name }) => [node, name],
        check({ node, name, cost, hasNode }, audit) {
          audit.charge(cost);
          if (!hasNode) audit.problem(`${show(name)} belongs to the missing node ${node}`);
        },
      });

      return Xattrs.of({
        get: (node, name) =>
          sql.get<{ value: Uint8Array }>("SELECT value FROM xattrs WHERE node = ? AND name = ?", node, name)?.value,
        names(node, after = NO_NAME, limit = VOLUME_LIMITS.nodeAttributes) {
          const query = "SELECT name FROM xattrs WHERE node = ? AND name > coalesce(?, x'') ORDER BY name LIMIT ?";
          return sql.all<{ name: Uint8Array }>(query, node, after, limit).map(({ name }) => name);
        },
        set: Effect.fnUntraced(function* (node, name, value, mode = "SET") {
          yield* checkAttribute(name, value);
          const before = costOf(node, name);
          if (before !== undefined && mode === "CREATE") return yield* refuse("ALREADY_EXISTS", `${show(name)} is set`);
          if (before === undefined && mode === "REPLACE") return yield* noSuchAttribute(name);
          if (before === undefined && countOf(node) >= VOLUME_LIMITS.nodeAttributes)
            return yield* refuse("NO_SPACE", `a node has at most ${VOLUME_LIMITS.nodeAttributes} extended attributes`);
          yield* space.charge(ATTRIBUTE_BYTES + name.length + value.length - (before ?? 0));
          sql.run("INSERT OR REPLACE INTO xattrs VALUES (?, ?, coalesce(?, x''))", node, name, value);
          touch(node);
        }),
        remove(node, name) {
          const cost = costOf(node, name);
          if (cost === undefined) return false;
          sql.run("DELETE FROM xattrs WHERE node = ? AND name = ?", node, name);
          space.release(cost);
          touch(node);
          return true;
        },
      });
    }),
  );
}
