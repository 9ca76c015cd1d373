import { refuse, type StatusError } from "@berth/protocol/error";
import { KiB } from "@berth/protocol/limits";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { Handles, Lifecycle, type NewHandle } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { Blocks, overlay } from "../store/blocks.ts";
import { contentHold, type Inode, modified } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { Reaper } from "../store/reaper.ts";
import { Snapshots } from "../store/snapshots.ts";
import { Space } from "../store/space.ts";

/** Content that ends within this many bytes lives in its node's row. */
const INLINE_BYTES = 8 * KiB;
const VERSION = "Version";
const EMPTY = { size: 0, stored: 0, content: null, data: null } as const;

/** True once a write has changed, in place, the version that the handle holds. */
export interface VersionState {
  readonly overwritten: boolean;
}

/**
 * A handle that keeps this version of a file readable when the file is replaced or removed. It answers no calls.
 * Inline content needs no hold, because the `Inode` carries it.
 */
export function holdVersion({ content }: Inode): NewHandle<VersionState> {
  return {
    kind: VERSION,
    rights: 0,
    state: { overwritten: false },
    holds: content === null ? [] : [contentHold(content)],
  };
}

function checkLength(length: number): Effect.Effect<void, StatusError> {
  if (length <= VOLUME_LIMITS.fileBytes) return Effect.void;
  return refuse("FILE_BIG", `a file has at most ${VOLUME_LIMITS.fileBytes} bytes`);
}

/** The bytes of files. Each change stores the node and gives it back. */
export class Contents extends Context.Service<
  Contents,
  {
    /** Stops at the end of the file. A linked blob is for `BlobReader`. */
    read(file: Inode, offset: number, count: number): Uint8Array;
    write(file: Inode, offset: number, data: Uint8Array): Effect.Effect<Inode, StatusError>;
    resize(file: Inode, length: number): Effect.Effect<Inode, StatusError>;
    /** Lets `edit` change the blocks, and sets the size. `edit` gives how many more bytes are stored. */
    rework(file: Inode, size: number, edit: (content: number) => number): Effect.Effect<Inode, StatusError>;
    /** Gives `file` the content of `donor`, which is left empty. No byte is copied. */
    take(file: Inode, donor: Inode): Inode;
  }
>()("berth/filesystem/Contents") {
  static readonly layer: Layer.Layer<
    Contents,
    never,
    Handles | Lifecycle | Nodes | Blocks | Space | Reaper | Snapshots
  > = Layer.effect(
    Contents,
    Effect.gen(function* () {
      const handles = yield* Handles;
      const lifecycle = yield* Lifecycle;
      const nodes = yield* Nodes;
      const blocks = yield* Blocks;
      const space = yield* Space;
      const reaper = yield* Reaper;
      const snapshots = yield* Snapshots;

      const changingInPlace = (content: number): void => {
        for (const reader of handles.holding(contentHold(content))) {
          if (reader.kind === VERSION) handles.update(reader, { overwritten: true } satisfies VersionState);
        }
      };

      const drop = (file: Inode): void => {
        if (snapshots.inherit(file)) return;
        if (file.content !== null) reaper.releaseContent(file.content);
        space.release(file.stored);
      };

      const store = (file: Inode, change: Partial<Inode> & { stored: number }): Effect.Effect<Inode, StatusError> =>
        Effect.map(space.charge(change.stored - file.stored), () => nodes.put(modified(file, change)));

      const rework = (
        file: Inode,
        size: number,
        edit: (content: number) => number,
      ): Effect.Effect<Inode, StatusError> => {
        const content = file.content ?? lifecycle.nextId();
        changingInPlace(content);
        const before = file.content === null ? blocks.write(content, 0, file.data ?? new Uint8Array(0)) : file.stored;
        return store(file, { size, content, data: null, stored: before + edit(content) });
      };

      const write = (file: Inode, offset: number, data: Uint8Array): Effect.Effect<Inode, StatusError> => {
        if (data.length === 0) return Effect.succeed(file);
        const size = Math.max(file.size, offset + data.length);
        if (file.content === null && offset + data.length <= INLINE_BYTES) {
          const inline = file.data === null && offset === 0 ? data : overlay(file.data, offset, data);
          return store(file, { size, data: inline, stored: inline.length });
        }
        return rework(file, size, (content) => blocks.write(content, offset, data));
      };

      /** Copies the few blocks that stay, so that snapshots and downloads can keep the many that go. */
      const keepOnly = (file: Inode, old: number, indexes: readonly number[], size: number): Inode => {
        const content = lifecycle.nextId();
        const copied = indexes.reduce((sum, index) => sum + blocks.share(old, content, index), 0);
        const stored = copied - blocks.cut(content, size);
        drop(file);
        space.release(-stored);
        return nodes.put(modified(file, { size, content, stored }));
      };

      const resize = (file: Inode, size: number): Effect.Effect<Inode, StatusError> => {
        if (size === 0) {
          drop(file);
          return Effect.succeed(nodes.put(modified(file, EMPTY)));
        }
        if (size >= file.size) return store(file, { size, stored: file.stored });
        if (file.content === null) {
          const data = file.data?.subarray(0, size) ?? null;
          return store(file, { size, data, stored: data?.length ?? 0 });
        }
        const dropsMuch = blocks.stored(file.content, size, Infinity) === undefined;
        const isShared = handles.holding(contentHold(file.content)).size > 0;
        const kept = dropsMuch && isShared ? blocks.stored(file.content, 0, size) : undefined;
        if (kept !== undefined) return Effect.succeed(keepOnly(file, file.content, kept, size));
        changingInPlace(file.content);
        if (dropsMuch) reaper.later();
        const dropped = blocks.cut(file.content, size, dropsMuch ? lifecycle.nextId() : undefined);
        return store(file, { size, stored: file.stored - dropped });
      };

      return Contents.of({
        read(file, offset, count) {
          if (file.attached !== null) throw refuse("NOT_SUPPORTED", "a linked blob's bytes are in its store");
          const length = Math.max(0, Math.min(count, file.size - offset));
          if (length === 0) return new Uint8Array(0);
          if (file.content !== null) return blocks.read(file.content, offset, length);
          const inline = file.data?.subarray(offset, offset + length);
          return inline?.length === length ? inline : overlay(inline, length, new Uint8Array(0));
        },
        write: (file, offset, data) =>
          Effect.flatMap(checkLength(offset + data.length), () => write(file, offset, data)),
        resize: (file, length) => Effect.flatMap(checkLength(length), () => resize(file, length)),
        rework: (file, size, edit) => Effect.flatMap(checkLength(size), () => rework(file, size, edit)),
        take(file, donor) {
          drop(file);
          nodes.put(modified(donor, EMPTY));
          const { size, stored, content, data } = donor;
          return nodes.put(modified(file, { size, stored, content, data }));
        },
      });
    }),
  );
}
