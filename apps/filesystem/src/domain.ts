import { refuse, type StatusError } from "@berth/protocol/error";
import { resourcePath } from "@berth/protocol/resource";
import { RIGHT } from "@berth/protocol/rights";
import { IsDirectory } from "@berth/protocol/volume/attachments";
import { type Capability, Domain, type Foundation, implement, Ports, requireRights, servePeer } from "@berth/runtime";
import { Effect, Layer } from "effect";
import { Integrity } from "./integrity/integrity.ts";
import { coreScans } from "./integrity/scans.ts";
import { legacyDirectoryHandlers } from "./legacy/directory.ts";
import { Locks } from "./locks/locks.ts";
import { lockHandlers } from "./locks/methods.ts";
import { DebugLog } from "./log/debuglog.ts";
import { logHandlers } from "./log/methods.ts";
import { directoryHandlers } from "./methods/directory.ts";
import { entryHandlers } from "./methods/entries.ts";
import { DirectoryIteratorKind, directoryIteratorHandlers, Enumerate } from "./methods/enumerate.ts";
import { fileHandlers } from "./methods/file.ts";
import { memoryHandlers } from "./methods/memory.ts";
import { nodeHandlers } from "./methods/node.ts";
import { pathHandlers } from "./methods/paths.ts";
import { XattrIteratorKind, xattrIteratorHandlers } from "./methods/xattrs.ts";
import { attachingHandlers } from "./mounts/attaching.ts";
import { BlobLinks } from "./mounts/blob-links.ts";
import { BlobReader } from "./mounts/blob-reader.ts";
import { crossingHandlers } from "./mounts/crossing.ts";
import { guardMountPoints } from "./mounts/guard.ts";
import { Namespace } from "./mounts/namespace.ts";
import { Passes } from "./mounts/passes.ts";
import { sealingHandlers } from "./mounts/sealing.ts";
import { pipeHandlers } from "./pipes/methods.ts";
import { signalWakeups } from "./pipes/signals.ts";
import { Attachments } from "./store/attachments.ts";
import { Blocks } from "./store/blocks.ts";
import { Entries } from "./store/entries.ts";
import { type Inode, isDirectory } from "./store/inode.ts";
import { Names } from "./store/names.ts";
import { Nodes } from "./store/nodes.ts";
import { Reaper } from "./store/reaper.ts";
import { Snapshots } from "./store/snapshots.ts";
import { Space } from "./store/space.ts";
import { Xattrs } from "./store/xattrs.ts";
import { notDirectory, showPath, splitPath } from "./tree/access.ts";
import { Contents } from "./tree/contents.ts";
import { ConnectorKind, DirectoryKind, FileKind, MemoryKind, NodeKind, PipeKind, SymlinkKind } from "./tree/kinds.ts";
import { handleOn, Opener } from "./tree/opener.ts";
import { Paths } from "./tree/paths.ts";
import { Tree } from "./tree/tree.ts";
import { watchHandlers } from "./watch/methods.ts";
import { Watchers, type WatchServices } from "./watch/watchers.ts";
import { StagedCopies } from "./webdav/staged-copies.ts";

export type VolumeServices =
  | Space
  | Nodes
  | Entries
  | Blocks
  | Reaper
  | Tree
  | Contents
  | Opener
  | Paths
  | Names
  | Locks
  | DebugLog
  | WatchServices
  | Integrity
  | Xattrs
  | Attachments
  | Passes
  | Namespace
  | BlobLinks
  | BlobReader
  | StagedCopies
  | Snapshots;

const services: Layer.Layer<VolumeServices, never, Foundation> = Layer.mergeAll(
  Watchers.layer,
  StagedCopies.layer,
).pipe(
  Layer.provideMerge(Layer.mergeAll(Opener.layer, Paths.layer, Namespace.layer, BlobLinks.layer, BlobReader.layer)),
  Layer.provideMerge(Layer.mergeAll(Tree.layer, Contents.layer)),
  Layer.provideMerge(Layer.mergeAll(Locks.layer, DebugLog.layer, signalWakeups)),
  Layer.provideMerge(Names.layer),
  Layer.provideMerge(Layer.mergeAll(Xattrs.layer, Snapshots.layer, coreScans)),
  Layer.provideMerge(Layer.mergeAll(Reaper.layer, Integrity.layer)),
  Layer.provideMerge(Entries.layer),
  Layer.provideMerge(Layer.mergeAll(Nodes.layer, Blocks.layer)),
  Layer.provideMerge(Layer.mergeAll(Space.layer, Attachments.layer, Passes.layer)),
);

const domain = Effect.gen(function* () {
  const { address } = yield* Ports;
  const nodes = yield* Nodes;
  const tree = yield* Tree;
  const node = yield* nodeHandlers;
  const file = yield* fileHandlers(node);
  const byPath = yield* pathHandlers;
  const { ReadFile, WriteFile, StageFile } = byPath;
  const memory = yield* memoryHandlers;
  const lock = yield* lockHandlers;
  const log = yield* logHandlers;
  const watch = yield* watchHandlers;
  const crossing = yield* crossingHandlers;
  const directory = {
    ...crossing,
    ...(yield* attachingHandlers),
    ...(yield* sealingHandlers),
    ...node.common,
    ...(yield* directoryHandlers),
    ...(yield* entryHandlers),
    ...byPath,
    ...watch.directory,
    ...lock.directory,
    ...log.directory,
  };

  const descend = Effect.fnUntraced(function* (
    start: Inode,
    path: string | undefined,
  ): Effect.fn.Return<Inode, StatusError> {
    const { names } = yield* splitPath(path || ".");
    if (names.length === 0) return start;
    if (!isDirectory(start)) return yield* notDirectory(start, []);
    const found = Effect.mapError(tree.lookup(start.id, names), (error) => {
      const advice = "derive for the mount point, or from a token of the mounted volume";
      const message = `a token cannot be rooted at ${showPath(names)}, which lies beyond a mount; ${advice}`;
      return error.reason === "REMOTE" ? refuse(error.status, message, "REMOTE") : error;
    });
    return nodes.get((yield* found).target.id);
  });

  const rootOf = (capability: Capability): Effect.Effect<Inode, StatusError> =>
    Effect.suspend(() => {
      if (capability.pin === undefined) return descend(nodes.get(nodes.rootId()), capability.path);
      const id = Number(capability.pin);
      const pinned = id >= nodes.rootId() ? nodes.find(id) : undefined;
      if (pinned !== undefined && tree.isReachable(pinned)) return Effect.succeed(pinned);
      return refuse("NOT_FOUND", "what this token was derived for has been removed");
    });

  return Domain.of({
    atomicFrames: true,
    refused: (yield* DebugLog).refused,
    implementations: [
      guardMountPoints(
        implement(DirectoryKind, { ...directory, ...(yield* legacyDirectoryHandlers(directory)), Enumerate }),
        yield* Attachments,
      ),
      implement(ConnectorKind, { ...node.common, ...crossing }),
      implement(
        FileKind,
        { ...file.handlers, ...lock.shared, ...memory.openers, Open: directory.Open, ReadFile, WriteFile, StageFile },
        file.source,
      ),
      implement(SymlinkKind, node.symlink),
      implement(NodeKind, node.reference),
      implement(PipeKind, { ...node.common, ...(yield* pipeHandlers) }),
      log.implementation,
      ...watch.implementations,
      implement(MemoryKind, { ...node.common, ...memory.handlers }),
      implement(DirectoryIteratorKind, yield* directoryIteratorHandlers),
      implement(XattrIteratorKind, yield* xattrIteratorHandlers),
    ],
    peerHandlers: [
      servePeer(IsDirectory, ({ pin }) =>
        Effect.sync(() => ({ directory: isDirectory(nodes.find(Number(pin)) ?? { type: 0 }) })),
      ),
    ],
    root: (capability) =>
      Effect.map(rootOf(capability), (root) => ({ id: String(root.id), handle: handleOn(root, capability.rights) })),
    pin: Effect.fnUntraced(function* (parent, path) {
      const { names } = yield* splitPath(path || ".");
      if (names.length > 0) yield* requireRights(parent.rights, RIGHT.TRAVERSE, "deriving for a path");
      const target = yield* descend(yield* rootOf(parent), path);
      const whole = [...(yield* splitPath(parent.path || ".")).names, ...names].join("/");
      return { path: whole || undefined, pin: String(target.id) };
    }),
    downloadPath({ pin, path = "" }) {
      const name = isDirectory(nodes.get(Number(pin))) ? "" : path.slice(path.lastIndexOf("/") + 1);
      return `${resourcePath({ kind: "volume", name: address.name })}/files/${encodeURIComponent(name)}`;
    },
  });
});

export const volumeLayer: Layer.Layer<Domain | VolumeServices, never, Foundation> = Layer.provideMerge(
  Layer.effect(Domain, domain),
  services,
);
