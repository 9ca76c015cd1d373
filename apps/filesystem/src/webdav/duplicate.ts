import { refuse, type StatusError } from "@berth/protocol/error";
import { MiB } from "@berth/protocol/limits";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { type Handle, Handles, type Session } from "@berth/runtime";
import { Effect } from "effect";
import { BlobReader } from "../mounts/blob-reader.ts";
import { BLOCK_BYTES, Blocks } from "../store/blocks.ts";
import { blobOf, type Inode, nodeHold } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { Snapshots } from "../store/snapshots.ts";
import { Space } from "../store/space.ts";
import { Xattrs } from "../store/xattrs.ts";
import { Contents } from "../tree/contents.ts";
import { MemoryKind } from "../tree/kinds.ts";
import { handleOn, Opener } from "../tree/opener.ts";
import { pause } from "./responses.ts";

/** What one transaction copies. A whole number of blocks. */
export const TURN_BYTES: number = 2 * MiB;

export type DuplicateNeeds = Handles | Nodes | Blocks | Space | Snapshots | Contents | Opener | BlobReader | Xattrs;

/** An unnamed file that has a copy of some content, and the handles that keep it and its source. */
interface Staged {
  readonly node: number;
  readonly handles: readonly Handle[];
}

export const gone = (): StatusError =>
  refuse("CANCELED", "the source or the copy was removed or sealed while it was being made");

const checkOpen = (handle: Handle): Effect.Effect<void, StatusError> =>
  handle.closed ? refuse("CANCELED", "the copy was given up: the volume is full, or its source was cut") : Effect.void;

/** A snapshot that is given every block becomes a copy, as of its start, however the file is written meanwhile. */
const stageFile = Effect.fnUntraced(function* (
  session: Session,
  { id }: Inode,
): Effect.fn.Return<Staged, StatusError, DuplicateNeeds> {
  const { snapshots, blocks } = yield* Effect.all({ snapshots: Snapshots, blocks: Blocks });
  const { nodes, space } = yield* Effect.all({ nodes: Nodes, space: Space });
  const open = Effect.gen(function* () {
    const file = nodes.find(id);
    if (file === undefined || blobOf(file) !== undefined) return yield* gone();
    yield* space.check(file.stored);
    const { snapshot, holds } = yield* snapshots.take(file);
    const memory = MemoryKind.init({ rights: 0, holds: [nodeHold(id), ...holds], state: { node: id, snapshot } });
    return { file, snapshot, handle: yield* session.open(memory) };
  });
  const { file, snapshot, handle } = yield* session.transact(open);
  const share = (index: number): Effect.Effect<unknown, StatusError> =>
    snapshots.unshare(snapshot, index * BLOCK_BYTES, 1);
  for (let at = 0; snapshot.base !== null && at < file.size; at += VOLUME_LIMITS.reworkBytes) {
    const indexes = blocks.stored(snapshot.base, at, at + VOLUME_LIMITS.reworkBytes) ?? [];
    while (indexes.length > 0) {
      const turn = indexes.splice(0, TURN_BYTES / BLOCK_BYTES);
      yield* session.transact(Effect.andThen(checkOpen(handle), Effect.forEach(turn, share)));
      if (file.stored > TURN_BYTES) yield* pause;
    }
  }
  return { node: snapshot.node, handles: [handle] };
});

const stageBlob = Effect.fnUntraced(function* (
  session: Session,
  file: Inode,
): Effect.fn.Return<Staged, StatusError, DuplicateNeeds> {
  const { nodes, contents, reader } = yield* Effect.all({ nodes: Nodes, contents: Contents, reader: BlobReader });
  yield* (yield* Space).check(file.size);
  const source = yield* session.open(handleOn(file, 0));
  const temporary = (yield* Opener).temporary(true);
  const handle = yield* session.transact(Effect.flatMap(temporary, (node) => session.open(handleOn(node, 0))));
  const { node } = handle.state;
  for (let at = 0; at < file.size; at += TURN_BYTES) {
    const piece = yield* reader.read(file, at, TURN_BYTES);
    yield* session.transact(Effect.suspend(() => contents.write(nodes.get(node), at, piece)));
  }
  return { node, handles: [handle, source] };
});

/** Gives `copy` the extended attributes, mode and modification time of `source`, in place of its own. */
export const copyProperties = Effect.fnUntraced(function* (
  source: Inode,
  copy: number,
): Effect.fn.Return<void, StatusError, Nodes | Xattrs> {
  const { nodes, xattrs } = yield* Effect.all({ nodes: Nodes, xattrs: Xattrs });
  for (const name of xattrs.names(copy)) xattrs.remove(copy, name);
  for (const name of xattrs.names(source.id))
    yield* xattrs.set(copy, name, xattrs.get(source.id, name) ?? new Uint8Array(0));
  nodes.put({ ...nodes.get(copy), mode: source.mode, mtime: source.mtime });
});

/**
 * Copies a file a turn at a time, holes as holes. Only then, in one transaction, `receiver` gives the file that takes
 * the content, so nobody sees a part of it.
 */
export const duplicateFile = Effect.fnUntraced(function* <R>(
  session: Session,
  file: Inode,
  receiver: Effect.Effect<number, StatusError, R>,
): Effect.fn.Return<void, StatusError, R | DuplicateNeeds> {
  const { handles, nodes, contents } = yield* Effect.all({ handles: Handles, nodes: Nodes, contents: Contents });
  const staged = yield* (blobOf(file) === undefined ? stageFile : stageBlob)(session, file);
  const finish = Effect.gen(function* () {
    yield* Effect.forEach(staged.handles, checkOpen);
    const copy = yield* receiver;
    contents.take(nodes.get(copy), nodes.get(staged.node));
    yield* copyProperties(file, copy);
    for (const handle of staged.handles) handles.close(handle);
  });
  yield* session.transact(finish);
});
