import { refuse, type StatusError } from "@berth/protocol/error";
import type { Failure } from "@berth/protocol/status";
import { NODE_TYPE } from "@berth/protocol/volume/dirents";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { type Handle, Handles, Lifecycle } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { MemoryKind, type Snapshot } from "../tree/kinds.ts";
import { BLOCK_BYTES, Blocks, indexesOf } from "./blocks.ts";
import { contentHold, type Inode, nodeHold } from "./inode.ts";
import { Nodes } from "./nodes.ts";
import { Reaper } from "./reaper.ts";
import { NODE_BYTES, Space } from "./space.ts";

const OVERRUN: Failure = {
  status: "IO_OVERRUN",
  message: `the snapshot has ended: one call cut over ${VOLUME_LIMITS.reworkBytes} bytes from its file`,
};
const FULL: Failure = {
  status: "NO_SPACE",
  message: "the snapshot has ended: the volume has no room for its old bytes",
};

/**
 * Copy-on-write snapshots of files. A snapshot is an unnamed file that at first has no blocks, and reads those of its
 * base. Before a block of the base changes, the snapshot is given the old one. A snapshot never makes a write fail
 * that the quota allows: if the old bytes cannot be kept, it ends.
 */
export class Snapshots extends Context.Service<
  Snapshots,
  {
    /** The caller must open a handle with these `holds` at once. */
    take(file: Inode): Effect.Effect<{ snapshot: Snapshot; holds: string[] }, StatusError>;
    /** Gives the snapshot its own blocks for a range, before it is written to. */
    unshare(snapshot: Snapshot, offset: number, length: number): Effect.Effect<Inode, StatusError>;
    /** `file` is about to lose its content. True if snapshots have taken it over, with its share of the quota. */
    inherit(file: Inode): boolean;
  }
>()("berth/filesystem/Snapshots") {
  static readonly layer: Layer.Layer<Snapshots, never, Handles | Lifecycle | Nodes | Blocks | Space | Reaper> =
    Layer.effect(
      Snapshots,
      Effect.gen(function* () {
        const handles = yield* Handles;
        const lifecycle = yield* Lifecycle;
        const nodes = yield* Nodes;
        const blocks = yield* Blocks;
        const space = yield* Space;
        const reaper = yield* Reaper;

        // Nodes and contents share one counter, so a content's id is free to name the node that inherits it.
        const readersOf = (base: number): Handle[] => [...handles.holding(nodeHold(base))];

        /** Gives the bytes that it copied. */
        const keep = ({ node, base, size }: Snapshot, indexes: readonly number[]): number => {
          const copy = nodes.get(node);
          const { content } = copy;
          if (base === null || content === null) return 0;
          const bytes = indexes
            .filter((index) => index * BLOCK_BYTES < size)
            .reduce((sum, index) => sum + blocks.share(base, content, index), 0);
          if (bytes > 0) nodes.put({ ...copy, stored: copy.stored + bytes });
          return bytes;
        };

        blocks.beforeChange((content, changing) => {
          const readers = readersOf(content);
          const indexes = readers.length > 0 ? changing() : [];
          for (const reader of readers) {
            if (reader.closed || !MemoryKind.is(reader) || reader.state.snapshot === undefined) continue;
            if (indexes === undefined) {
              handles.close(reader, OVERRUN);
              continue;
            }
            const { snapshot } = reader.state;
            const bytes = keep(snapshot, indexes);
            space.release(-bytes);
            if (bytes === 0 || space.usedBytes() <= space.quota()) continue;
            for (const each of [...handles.holding(nodeHold(snapshot.node))]) handles.close(each, FULL);
          }
        });

        return Snapshots.of({
          take: Effect.fnUntraced(function* ({ size, content: base, data, stored }) {
            if (base !== null && readersOf(base).length >= VOLUME_LIMITS.fileSnapshots)
              return yield* refuse("NO_RESOURCES", `a file has at most ${VOLUME_LIMITS.fileSnapshots} open snapshots`);
            const content = base === null ? { data, stored } : { content: lifecycle.nextId() };
            const copy = yield* nodes.create(NODE_TYPE.FILE, { size, linkable: 0, ...content });
            reaper.adopt(copy);
            const holds = [nodeHold(copy.id), ...(base === null ? [] : [nodeHold(base), contentHold(base)])];
            return { snapshot: { node: copy.id, base, size }, holds };
          }),
          unshare: (snapshot, offset, length) =>
            Effect.map(
              Effect.suspend(() => space.charge(keep(snapshot, indexesOf(offset, length)))),
              () => nodes.get(snapshot.node),
            ),
          inherit(file) {
            if (file.content === null || readersOf(file.content).length === 0) return false;
            reaper.adopt(nodes.put({ ...file, id: file.content, links: 0, linkable: 0 }));
            space.release(-NODE_BYTES, -1);
            return true;
          },
        });
      }),
    );
}
