import { refuse } from "@berth/protocol/error";
import { KiB } from "@berth/protocol/limits";
import type { File } from "@berth/protocol/volume/file";
import type { lockMethods } from "@berth/protocol/volume/locks";
import type { memoryOpeners } from "@berth/protocol/volume/memory";
import { type Handle, type Handlers, Handles, type Source, Waiting } from "@berth/runtime";
import { Effect } from "effect";
import { BlobReader } from "../mounts/blob-reader.ts";
import { fileSignals, waitSignals } from "../pipes/signals.ts";
import type { Blocks } from "../store/blocks.ts";
import type { Inode } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { checkTransfer } from "../tree/access.ts";
import { Contents } from "../tree/contents.ts";
import { FileKind, type FileState } from "../tree/kinds.ts";
import { allocateHandler } from "./allocate.ts";
import type { NodeHandlers } from "./node.ts";

const STREAM_CHUNK_BYTES = 256 * KiB;

export interface FileHandlers {
  readonly handlers: Omit<
    Handlers<typeof File, FileState>,
    "Open" | "ReadFile" | "WriteFile" | "StageFile" | keyof typeof lockMethods | keyof typeof memoryOpeners
  >;
  readonly source: Source<FileState>;
}

export const fileHandlers = Effect.fnUntraced(function* (
  node: NodeHandlers,
): Effect.fn.Return<FileHandlers, never, Handles | Nodes | Blocks | Contents | BlobReader> {
  const handles = yield* Handles;
  const nodes = yield* Nodes;
  const contents = yield* Contents;
  const reader = yield* BlobReader;

  const fileOf = (handle: Handle<FileState>): Inode => nodes.get(handle.state.node);
  const moveTo = (handle: Handle<FileState>, offset: number): void => {
    if (offset !== handle.state.offset) handles.update(handle, { ...handle.state, offset });
  };

  const Resize: FileHandlers["handlers"]["Resize"] = ({ length }, { handle }) =>
    Effect.as(contents.resize(fileOf(handle), length), {});

  const handlers: FileHandlers["handlers"] = {
    ...node.common,
    LinkInto: node.symlink.LinkInto,
    WaitSignals: waitSignals(nodes, fileSignals),
    Read: ({ count }, { handle }) =>
      Effect.flatMap(checkTransfer(count), () =>
        reader.answer(fileOf(handle), handle.state.offset, count, (data) => {
          moveTo(handle, handle.state.offset + data.length);
          return { data };
        }),
      ),
    ReadAt: ({ count, offset }, { handle }) =>
      Effect.flatMap(checkTransfer(count), () => reader.answer(fileOf(handle), offset, count, (data) => ({ data }))),
    Write: Effect.fnUntraced(function* ({ data }, { handle }) {
      yield* checkTransfer(data.length);
      const file = fileOf(handle);
      const offset = handle.state.append ? file.size : handle.state.offset;
      yield* contents.write(file, offset, data);
      moveTo(handle, offset + data.length);
      return { actualCount: data.length };
    }),
    WriteAt: Effect.fnUntraced(function* ({ data, offset }, { handle }) {
      yield* checkTransfer(data.length);
      yield* contents.write(fileOf(handle), offset, data);
      return { actualCount: data.length };
    }),
    Seek({ origin, offset }, { handle }) {
      const offsetFromStart =
        offset + (origin === "START" ? 0 : origin === "END" ? fileOf(handle).size : handle.state.offset);
      if (offsetFromStart < 0 || !Number.isSafeInteger(offsetFromStart)) {
        return refuse("INVALID_ARGS", `the offset would be ${offsetFromStart}, outside 0 to 2^53 - 1`);
      }
      moveTo(handle, offsetFromStart);
      return Effect.succeed({ offsetFromStart });
    },
    Resize,
    Truncate: Resize,
    Allocate: yield* allocateHandler,
  };

  const source: FileHandlers["source"] = (handle, offset, credit) =>
    Effect.gen(function* () {
      const file = fileOf(handle);
      const data = yield* reader.poll(file, offset, Math.min(credit, STREAM_CHUNK_BYTES));
      if (data instanceof Waiting) return data;
      const next = offset + data.length;
      const end = next >= file.size;
      return { event: FileKind.event(handle, "OnData", { offset, data, end }), next, last: end };
    });

  return { handlers, source };
});
