import { refuse } from "@berth/protocol/error";
import { RIGHT, type Rights } from "@berth/protocol/rights";
import type { Memory, memoryOpeners, VmoFlag } from "@berth/protocol/volume/memory";
import { type Handle, type Handlers, requireRights } from "@berth/runtime";
import { Effect } from "effect";
import { BlobReader } from "../mounts/blob-reader.ts";
import { Blocks } from "../store/blocks.ts";
import { blobOf, type Inode, nodeHold } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { Snapshots } from "../store/snapshots.ts";
import { checkTransfer } from "../tree/access.ts";
import { Contents } from "../tree/contents.ts";
import { MemoryKind, type MemoryState, type RowHandlers } from "../tree/kinds.ts";

const FLAG_RIGHTS: Partial<Record<VmoFlag, Rights>> = {
  READ: RIGHT.READ_BYTES,
  WRITE: RIGHT.WRITE_BYTES,
  EXECUTE: RIGHT.EXECUTE,
};

export interface MemoryHandlers {
  /** For files. */
  readonly openers: RowHandlers<typeof memoryOpeners>;
  readonly handlers: Pick<Handlers<typeof Memory, MemoryState>, "GetSize" | "ReadAt" | "WriteAt">;
}

export const memoryHandlers: Effect.Effect<MemoryHandlers, never, Nodes | Blocks | Contents | Snapshots | BlobReader> =
  Effect.gen(function* () {
    const nodes = yield* Nodes;
    const blocks = yield* Blocks;
    const contents = yield* Contents;
    const reader = yield* BlobReader;
    const snapshots = yield* Snapshots;

    const backingOf = ({ state }: Handle<MemoryState>): Inode => nodes.get(state.snapshot?.node ?? state.node);

    const GetBackingMemory: MemoryHandlers["openers"]["GetBackingMemory"] = Effect.fnUntraced(function* (
      { flags },
      call,
    ) {
      const { rights: held, state } = call.handle;
      if (flags.includes("PRIVATE_CLONE") && flags.includes("SHARED_BUFFER"))
        return yield* refuse("INVALID_ARGS", "give PRIVATE_CLONE or SHARED_BUFFER, not both");
      const asked = flags.reduce((rights, flag) => rights | (FLAG_RIGHTS[flag] ?? 0), 0);
      yield* requireRights(held, asked, "memory with these flags");
      const file = nodes.get(state.node);
      // A blob never changes, so its live view is as good as a snapshot.
      const taken =
        flags.includes("PRIVATE_CLONE") && blobOf(file) === undefined ? yield* snapshots.take(file) : undefined;
      yield* call.open(
        MemoryKind.init({
          rights: asked | (held & RIGHT.GET_ATTRIBUTES),
          holds: [nodeHold(file.id), ...(taken?.holds ?? [])],
          state: { node: file.id, snapshot: taken?.snapshot },
        }),
      );
      return { size: file.size };
    });

    return {
      openers: {
        GetBackingMemory,
        GetMemRange: GetBackingMemory,
        GetBuffer: ({ flags }, call) =>
          GetBackingMemory({ flags: flags.map((flag) => (flag === "EXECUTE" ? "READ" : flag)) }, call),
      },
      handlers: {
        GetSize: (_, { handle }) => Effect.succeed({ size: backingOf(handle).size }),
        ReadAt: ({ count, offset }, { handle }) =>
          Effect.flatMap(checkTransfer(count), () => {
            const [backing, base] = [backingOf(handle), handle.state.snapshot?.base ?? null];
            if (base === null || backing.content === null)
              return reader.answer(backing, offset, count, (data) => ({ data }));
            const length = Math.max(0, Math.min(count, backing.size - offset));
            return Effect.succeed({
              data: length === 0 ? new Uint8Array(0) : blocks.read(backing.content, offset, length, base),
            });
          }),
        WriteAt: Effect.fnUntraced(function* ({ data, offset }, { handle }) {
          yield* checkTransfer(data.length);
          const backing = backingOf(handle);
          if (offset + data.length > backing.size)
            return yield* refuse("OUT_OF_RANGE", `the memory ends at byte ${backing.size}, and never grows`);
          const { snapshot } = handle.state;
          const target = snapshot === undefined ? backing : yield* snapshots.unshare(snapshot, offset, data.length);
          yield* contents.write(target, offset, data);
          return { actualCount: data.length };
        }),
      },
    };
  });
