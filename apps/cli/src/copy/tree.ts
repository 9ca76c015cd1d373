/** What a copy knows of a node. */
export interface Info {
  readonly type: "file" | "directory" | "symlink";
  readonly size: number;
  /** Undefined if the token may not read attributes. */
  readonly mtimeNs?: bigint;
  /** Permission bits. Undefined if nobody has set them. */
  readonly mode?: number;
  readonly target?: Uint8Array;
  /** Set for a mount point, and the same by whichever path it is reached. */
  readonly mount?: string;
}

/** A node that cannot be copied, and so is never deleted or replaced either. */
export interface Foreign {
  readonly type: "foreign";
  /** Ends the sentence "it was not copied: ...". */
  readonly why: string;
  /** True if data is left behind, which fails the copy. A socket holds none. */
  readonly isLoss: boolean;
}

export type Found = Info | Foreign;

/** A small file's bytes, or a large one's chunks. */
export type Bytes = Uint8Array | AsyncIterable<Uint8Array>;

/** The file is no longer the one that was listed. */
export class ChangedError extends Error {
  constructor() {
    super("it kept changing while it was read");
  }
}

/** One side of a copy: the local filesystem or a volume. Only `resolve` follows a symlink. */
export interface Tree {
  /** The permission bits that this side takes. */
  readonly modeMask: number;
  /** As the user would type it. */
  show(path: string): string;
  /** Throws if `name` would lead anywhere but to an entry of `directory`. */
  join(directory: string, name: string): string;
  parent(path: string): string;
  /** The path with no symlink in it. Its end need not exist. */
  resolve(path: string): Promise<string>;
  stat(path: string): Promise<Found | undefined>;
  list(path: string): Promise<Map<string, Found>>;
  read(path: string, info: Info): Promise<Bytes>;
  /** The file appears whole, with its mode and time, or not at all. */
  write(path: string, bytes: Bytes, info: Partial<Info>, onProgress?: (bytes: number) => void): Promise<void>;
  makeParents(path: string): Promise<void>;
  /** Gives whether the directory is new. */
  mkdir(path: string, info: Info): Promise<boolean>;
  symlink(path: string, target: Uint8Array): Promise<void>;
  setAttributes(path: string, info: Info): Promise<void>;
  /** Makes a directory ready for changes. Gives whether its attributes must be set again afterwards. */
  prepare(path: string, info: Info): Promise<boolean>;
  /** A directory must be empty. */
  remove(path: string, info: Info): Promise<void>;
  /** True if `error` would meet every other file too. */
  isFatal(error: unknown): boolean;
}

export interface Place {
  readonly tree: Tree;
  readonly path: string;
}

/** The POSIX code of an error of Node or of the SDK. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}
