import { refuse, type StatusError } from "@berth/protocol/error";
import type { Protocol } from "@berth/protocol/method";
import { Connector } from "@berth/protocol/volume/attachments";
import { Directory } from "@berth/protocol/volume/directory";
import { File } from "@berth/protocol/volume/file";
import { Memory } from "@berth/protocol/volume/memory";
import { Node, Symlink } from "@berth/protocol/volume/node";
import { Pipe } from "@berth/protocol/volume/pipe";
import { type Handle, HandleKind, type Handlers, type Handles } from "@berth/runtime";
import { Effect } from "effect";

export interface NodeState {
  readonly node: number;
}

export interface FileState extends NodeState {
  readonly offset: number;
  readonly append: boolean;
}

export interface PipeState extends NodeState {
  /** The pipe's version when the handle was opened. */
  readonly openedAt: number;
}

export interface ConnectorState extends NodeState {
  /** A terminal that was opened as io2's DEVICE. */
  readonly device?: true;
}

export interface DirectoryState extends NodeState {
  /** The last name that ReadDirents gave: absent at the start, and empty after `.`. */
  readonly cursor?: string;
}

export interface Snapshot {
  /** The unnamed file that has the snapshot's own bytes. */
  readonly node: number;
  /** The content whose blocks it shares. A small file is copied instead. */
  readonly base: number | null;
  readonly size: number;
}

export interface MemoryState extends NodeState {
  /** Absent for a live view. */
  readonly snapshot?: Snapshot;
}

/** The handlers of some rows that several protocols share. */
export type RowHandlers<Rows extends Protocol["methods"]> = Handlers<
  Omit<Protocol, "methods"> & { methods: Rows },
  NodeState
>;

export const MemoryKind = new HandleKind<typeof Memory, MemoryState>(Memory);
export const NodeKind = new HandleKind<typeof Node, NodeState>(Node);
export const ConnectorKind = new HandleKind<typeof Connector, ConnectorState>(Connector);
export const FileKind = new HandleKind<typeof File, FileState>(File);
export const DirectoryKind = new HandleKind<typeof Directory, DirectoryState>(Directory);
export const PipeKind = new HandleKind<typeof Pipe, PipeState>(Pipe);
export const SymlinkKind = new HandleKind<typeof Symlink, NodeState>(Symlink);

export function setAppend(
  handles: Handles["Service"],
  handle: Handle,
  append: boolean,
): Effect.Effect<Record<never, never>, StatusError> {
  if (!FileKind.is(handle)) return refuse("NOT_SUPPORTED", "only a file has flags that can be set");
  if (append !== handle.state.append) handles.update(handle, { ...handle.state, append });
  return Effect.succeed({});
}

export function isNodeHandle(handle: Handle): handle is Handle<NodeState> {
  return [DirectoryKind, FileKind, SymlinkKind, PipeKind, ConnectorKind, NodeKind].some(
    (kind) => kind.protocol.name === handle.kind,
  );
}
