import { parseResource, type Resource } from "@berth/protocol/resource";
import { type Capability, Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";

/** Another resource, held by a node. */
export interface Attachment {
  readonly node: number;
  /** The claims of a token that the target derived from the attacher's. Neither token is kept. */
  readonly grant: Capability;
}

export function resourceOf(res: string): Resource {
  const resource = parseResource(res);
  if (resource === undefined) throw new Error(`${res} names no resource`);
  return resource;
}

/** The table of attachments. Every step of every path asks it, so all of it is in memory. */
export class Attachments extends Context.Service<
  Attachments,
  {
    readonly all: ReadonlyMap<number, Attachment>;
    put(attachment: Attachment): void;
    remove(node: number): void;
  }
>()("berth/filesystem/Attachments") {
  static readonly layer: Layer.Layer<Attachments, never, Sql> = Layer.effect(
    Attachments,
    Effect.map(Sql, (sql) => {
      const rows = sql.all<{ node: number; claims: string }>("SELECT * FROM attachments");
      const all = new Map<number, Attachment>(
        rows.map(({ node, claims }) => [node, { node, grant: JSON.parse(claims) }]),
      );
      const set = (node: number, value: Attachment | undefined): unknown =>
        value === undefined ? all.delete(node) : all.set(node, value);
      const change = (node: number, value: Attachment | undefined): void => {
        const before = all.get(node);
        sql.onRollback(() => set(node, before));
        set(node, value);
      };

      return Attachments.of({
        all,
        put(attachment) {
          const { node, grant } = attachment;
          sql.run("INSERT OR REPLACE INTO attachments VALUES (?, ?)", node, JSON.stringify(grant));
          change(node, attachment);
        },
        remove(node) {
          sql.run("DELETE FROM attachments WHERE node = ?", node);
          change(node, undefined);
        },
      });
    }),
  );
}
