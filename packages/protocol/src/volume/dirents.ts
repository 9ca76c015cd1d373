import { fromUtf8, toUtf8 } from "../text.ts";

/** Each type of node, with its POSIX `d_type`. The numbers are stored. */
export const NODE_TYPE = { TTY: 2, DIRECTORY: 4, FILE: 8, SYMLINK: 10, PIPE: 1, SERVICE: 16 } as const;
export type NodeType = keyof typeof NODE_TYPE;
export const NODE_TYPE_NAMES = Object.keys(NODE_TYPE) as readonly NodeType[];

export function nodeTypeOf(number: number): NodeType {
  const type = NODE_TYPE_NAMES.find((name) => NODE_TYPE[name] === number);
  if (type === undefined) throw new RangeError(`unknown node type ${number}`);
  return type;
}

export interface Dirent {
  readonly id: string;
  readonly type: NodeType;
  readonly name: string;
}

/** The id (u64, little-endian), the name's length (u8) and the type (u8) come before the name. */
export const DIRENT_HEADER_BYTES = 10;

export function packDirent({ id, type, name }: Dirent): Uint8Array {
  const nameBytes = toUtf8(name);
  const packed = new Uint8Array(DIRENT_HEADER_BYTES + nameBytes.length);
  new DataView(packed.buffer).setBigUint64(0, BigInt(id), true);
  packed.set([nameBytes.length, NODE_TYPE[type]], 8);
  packed.set(nameBytes, DIRENT_HEADER_BYTES);
  return packed;
}

/** Reads the reply of ReadDirents. Throws a RangeError if a record is cut short or of an unknown type. */
export function unpackDirents(packed: Uint8Array): Dirent[] {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.byteLength);
  const dirents: Dirent[] = [];
  for (let at = 0; at < packed.length; ) {
    const nameAt = at + DIRENT_HEADER_BYTES;
    const end = nameAt > packed.length ? nameAt : nameAt + view.getUint8(at + 8);
    if (end > packed.length) throw new RangeError(`the dirent at byte ${at} is cut short`);
    const type = nodeTypeOf(view.getUint8(at + 9));
    dirents.push({ id: String(view.getBigUint64(at, true)), type, name: fromUtf8(packed.subarray(nameAt, end)) });
    at = end;
  }
  return dirents;
}
