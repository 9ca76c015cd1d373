import type { StatusError } from "@berth/protocol/error";
import { randomId } from "@berth/protocol/text";
import { NODE_TYPE } from "@berth/protocol/volume/dirents";
import { Lifecycle, Sql, WriteBack } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { FACT_COLUMNS, type Inode, type NodeFacts, nowNs } from "./inode.ts";
import { NODE_BYTES, Space } from "./space.ts";

const COLUMNS = [...FACT_COLUMNS, "data"] as const;
const UPSERT = `INSERT OR REPLACE INTO nodes (${COLUMNS}) VALUES (${COLUMNS.map(() => "?")})`;
/** Each column of a result costs about as much as a small query, so the facts come as one. */
const FIND = `SELECT json_array(${FACT_COLUMNS}) AS facts, data FROM nodes WHERE id = ?`;

type Values<Columns> = { [At in keyof Columns]: NodeFacts[Columns[At] & keyof NodeFacts] };

interface Found {
  readonly facts: string;
  readonly data: Uint8Array | null;
}

// biome-ignore format: the columns, in order
function inodeOf({ facts, data }: Found): Inode {
  const [
    id, type, links, parent, home, linkable, size, stored, version, content,
    btime, mtime, ctime, atime, mode, uid, gid, rdev, attached,
  ]: Values<typeof FACT_COLUMNS> = JSON.parse(facts);
  return {
    id, type, links, parent, home, linkable, size, stored, version, content,
    btime, mtime, ctime, atime, mode, uid, gid, rdev, attached, data,
  };
}

function blank(id: number, type: number): Inode {
  const now = nowNs();
  return {
    id,
    type,
    links: 0,
    parent: null,
    home: null,
    linkable: null,
    size: 0,
    stored: 0,
    version: 0,
    content: null,
    btime: now,
    mtime: now,
    ctime: now,
    atime: now,
    mode: null,
    uid: null,
    gid: null,
    rdev: null,
    attached: null,
    data: null,
  };
}

/** The table of nodes. A node that changes many times in one frame is written once. */
export class Nodes extends Context.Service<
  Nodes,
  {
    rootId(): number;
    find(id: number): Inode | undefined;
    /** For a node that an entry or an open handle proves to exist. */
    get(id: number): Inode;
    put(node: Inode): Inode;
    /** `listener` runs just before each `put`, while `find` still gives the node as it was. */
    onPut(listener: (node: Inode) => void): void;
    /** A node with no name yet. */
    create(type: number, fields?: Partial<Inode>): Effect.Effect<Inode, StatusError>;
    remove(node: Inode): void;
    /** Call before a query that reads the table itself. */
    flush(): void;
    /** Two readings are equal only if no node changed between them. */
    stamp(): string;
  }
>()("berth/filesystem/Nodes") {
  static readonly layer: Layer.Layer<Nodes, never, Sql | Lifecycle | Space> = Layer.effect(
    Nodes,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const lifecycle = yield* Lifecycle;
      const space = yield* Space;
      const pending = new WriteBack<number, Inode>(sql, (node) =>
        sql.run(UPSERT, ...COLUMNS.map((column) => node[column])),
      );

      const life = randomId();
      let changes = 0;

      const load = (id: number): Inode | undefined => {
        const found = sql.get<Found>(FIND, id);
        return found && inodeOf(found);
      };
      const find = (id: number): Inode | undefined => pending.get(id) ?? load(id);
      const listeners: ((node: Inode) => void)[] = [];
      const put = (node: Inode): Inode => {
        for (const listener of listeners) listener(node);
        changes++;
        pending.set(node.id, node);
        return node;
      };

      lifecycle.onCreate(() => {
        put({ ...blank(lifecycle.firstId(), NODE_TYPE.DIRECTORY), links: 2 });
        space.release(-NODE_BYTES, -1);
      });

      return Nodes.of({
        rootId: lifecycle.firstId,
        find,
        get(id) {
          const node = find(id);
          if (node === undefined) throw new Error(`node ${id} is missing`);
          return node;
        },
        put,
        onPut: (listener) => void listeners.push(listener),
        create: (type, fields) =>
          Effect.map(space.charge(NODE_BYTES + (fields?.stored ?? 0), 1), () =>
            put(Object.assign(blank(lifecycle.nextId(), type), fields)),
          ),
        remove(node) {
          changes++;
          pending.forget(node.id);
          sql.run("DELETE FROM nodes WHERE id = ?", node.id);
          space.release(NODE_BYTES + node.stored, 1);
        },
        flush: pending.flush,
        stamp: () => `${life} ${changes}`,
      });
    }),
  );
}
