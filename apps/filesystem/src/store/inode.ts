import { NODE_TYPE } from "@berth/protocol/volume/dirents";

/** A node as it is stored, but for its inline bytes. Never changed in place. */
export interface NodeFacts {
  readonly id: number;
  /** A value of `NODE_TYPE`. */
  readonly type: number;
  /** As in POSIX. 0 means that the node has no name, and lives only while it is open. */
  readonly links: number;
  /** A directory's parent. */
  readonly parent: number | null;
  /** One of the node's names, as `PARENT/NAME`; see `Names`. */
  readonly home: string | null;
  /** Set only for an unnamed temporary file: 1 if it may be given a name, else 0. */
  readonly linkable: number | null;
  readonly size: number;
  /** The bytes that the content takes, which holes do not. */
  readonly stored: number;
  /** Counts changes to the content or the entries. */
  readonly version: number;
  /** The id of the file's blocks, or null if its content is inline. */
  readonly content: number | null;
  readonly btime: string;
  readonly mtime: string;
  readonly ctime: string;
  readonly atime: string;
  readonly mode: number | null;
  readonly uid: number | null;
  readonly gid: number | null;
  readonly rdev: number | null;
  /** The `res` of what is attached here. For a linked blob, see `storedBlob`. */
  readonly attached: string | null;
}

export interface Inode extends NodeFacts {
  /** A symlink's target, or the start of a small file; what lies between its end and `size` is a hole. */
  readonly data: Uint8Array | null;
}

export const FACT_COLUMNS = [
  "id",
  "type",
  "links",
  "parent",
  "home",
  "linkable",
  "size",
  "stored",
  "version",
  "content",
  "btime",
  "mtime",
  "ctime",
  "atime",
  "mode",
  "uid",
  "gid",
  "rdev",
  "attached",
] as const satisfies readonly (keyof NodeFacts)[];

interface Typed {
  readonly type: number;
}

export const isDirectory = ({ type }: Typed): boolean => type === NODE_TYPE.DIRECTORY;
export const isFile = ({ type }: Typed): boolean => type === NODE_TYPE.FILE;
export const isPipe = ({ type }: Typed): boolean => type === NODE_TYPE.PIPE;
export const isSymlink = ({ type }: Typed): boolean => type === NODE_TYPE.SYMLINK;
export const isConnector = ({ type }: Typed): boolean => type === NODE_TYPE.TTY || type === NODE_TYPE.SERVICE;

/** A file's hold on a blob. `id` tells it from the volume's other links to that blob. */
export interface BlobLink {
  readonly res: string;
  readonly root: string;
  readonly id: number;
}

export const storedBlob = ({ res, root, id }: BlobLink): string => `${res}/${root}/${id}`;

/** The blob that is this file's content. Such a file is read-only, and has no bytes of its own. */
export function blobOf(node: NodeFacts): BlobLink | undefined {
  if (node.attached === null || !isFile(node)) return undefined;
  const [res = "", root = "", id] = node.attached.split("/");
  return { res, root, id: Number(id) };
}

let lastRead = { ms: 0, ns: "0" };

/** A frame reads the clock thousands of times, and it seldom moves meanwhile. */
export function nowNs(): string {
  const ms = Date.now();
  if (ms !== lastRead.ms) lastRead = { ms, ns: String(BigInt(ms) * 1_000_000n) };
  return lastRead.ns;
}

/** The node after a change to its content or entries. */
export function modified(node: Inode, change: Partial<Inode> = {}): Inode {
  const now = nowNs();
  return Object.assign({ ...node, version: node.version + 1, mtime: now, ctime: now }, change);
}

/** The node after a change to its attributes or names. */
export function changed(node: Inode, change: Partial<Inode> = {}): Inode {
  return Object.assign({ ...node, ctime: nowNs() }, change);
}

/** Ids are never reused, so no other content ever has this tag. */
export const etagOf = (node: NodeFacts): string => `${node.id}-${node.version}`;

/** The names under which handles keep a node, or one version of a file's blocks, from being freed. */
export const nodeHold = (id: number): string => `node ${id}`;
export const contentHold = (content: number): string => `content ${content}`;
