import { namesOf } from "@berth/protocol/rights";
import type { AttributesQuery } from "@berth/protocol/volume/attributes";
import { NODE_TYPE } from "@berth/protocol/volume/dirents";
import type { OpenFlag } from "@berth/protocol/volume/flags";
import type { ConnectionInfo } from "@berth/protocol/volume/io2";
import type { Representation } from "@berth/protocol/volume/representation";
import type { Handle } from "@berth/runtime";
import type { Inode } from "../store/inode.ts";
import { abilitiesOf, attributesOf } from "./attributes.ts";
import { ConnectorKind, DirectoryKind, FileKind, MemoryKind, NodeKind, PipeKind, SymlinkKind } from "./kinds.ts";

const PROTOCOL_FLAGS = new Map<string, OpenFlag>([
  [DirectoryKind.protocol.name, "PROTOCOL_DIRECTORY"],
  [FileKind.protocol.name, "PROTOCOL_FILE"],
  [MemoryKind.protocol.name, "PROTOCOL_FILE"],
  [SymlinkKind.protocol.name, "PROTOCOL_SYMLINK"],
  [ConnectorKind.protocol.name, "PROTOCOL_SERVICE"],
  [PipeKind.protocol.name, "PROTOCOL_PIPE"],
  [NodeKind.protocol.name, "PROTOCOL_NODE"],
]);

export const isAppending = (handle: Handle): boolean => FileKind.is(handle) && handle.state.append;

export function representationOf(handle: Handle, node: Inode, query?: AttributesQuery): Representation {
  const attributes = query?.length ? attributesOf(node, query) : undefined;
  if (DirectoryKind.is(handle)) return { directory: { attributes } };
  if (FileKind.is(handle)) return { file: { isAppend: handle.state.append, attributes } };
  if (SymlinkKind.is(handle)) return { symlink: { target: node.data ?? new Uint8Array(0), attributes } };
  if (PipeKind.is(handle)) return { pipe: { attributes } };
  if (MemoryKind.is(handle)) return { memory: { size: handle.state.snapshot?.size ?? node.size, attributes } };
  if (!ConnectorKind.is(handle)) return { node: { attributes } };
  if (node.type !== NODE_TYPE.TTY) return { connector: { attributes } };
  return handle.state.device ? { device: { attributes } } : { tty: { attributes } };
}

/** The flags that still apply to an open handle: its protocol, its rights and append mode. */
export function flagsOf(handle: Handle): OpenFlag[] {
  const protocol = PROTOCOL_FLAGS.get(handle.kind);
  return [
    ...(protocol === undefined ? [] : [protocol]),
    ...namesOf(handle.rights).map((right) => `PERM_${right}` as const),
    ...(isAppending(handle) ? (["FILE_APPEND"] as const) : []),
  ];
}

export function connectionInfoOf(handle: Handle, node: Inode): Required<ConnectionInfo> {
  return {
    representation: representationOf(handle, node),
    rights: namesOf(handle.rights),
    availableOperations: namesOf(handle.rights & abilitiesOf(node)),
  };
}
