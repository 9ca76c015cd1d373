import { Directory } from "@berth/protocol/volume/directory";
import { File } from "@berth/protocol/volume/file";
import { Node, Symlink } from "@berth/protocol/volume/node";
import { type Handle, HandleKind } from "@berth/runtime";

export interface NodeState {
  readonly node: number;
}

export interface FileState extends NodeState {
  readonly offset: number;
  readonly append: boolean;
}

export interface DirectoryState extends NodeState {
  /** The last name that ReadDirents gave: absent at the start, and empty after `.`. */
  readonly cursor?: string;
}

export const NodeKind = new HandleKind<typeof Node, NodeState>(Node);
export const FileKind = new HandleKind<typeof File, FileState>(File);
export const DirectoryKind = new HandleKind<typeof Directory, DirectoryState>(Directory);
export const SymlinkKind = new HandleKind<typeof Symlink, NodeState>(Symlink);

export function isNodeHandle(handle: Handle): handle is Handle<NodeState> {
  return [DirectoryKind, FileKind, SymlinkKind, NodeKind].some((kind) => kind.protocol.name === handle.kind);
}
