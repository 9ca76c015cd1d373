import type { EntryType, Stats as VolumeStats } from "../volume/stats.ts";
import { constants } from "./constants.ts";

const BLOCK_BYTES = 65_536;
const { S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO, S_IFLNK, S_IFREG, S_IFSOCK } = constants;

/** A terminal is a character device, and an attached store or scene a socket. */
const FORMATS: Partial<Record<EntryType, number>> = {
  file: S_IFREG,
  directory: S_IFDIR,
  symlink: S_IFLNK,
  pipe: S_IFIFO,
  tty: S_IFCHR,
};

/** The permission bits. A node on which nobody has set any has the usual ones. */
export function permissionsOf({ type, mode }: VolumeStats): number {
  return (mode ?? (type === "symlink" ? 0o777 : type === "directory" ? 0o755 : 0o644)) & 0o7777;
}

/** Ids are unique only within one volume, and a path may lead into another. */
export const identityOf = ({ id, birthtimeMs }: VolumeStats): string => `${id}@${birthtimeMs}`;

class Typed {
  readonly #format: number;

  constructor(type: EntryType) {
    this.#format = FORMATS[type] ?? S_IFSOCK;
  }

  isFile(): boolean {
    return this.#format === S_IFREG;
  }
  isDirectory(): boolean {
    return this.#format === S_IFDIR;
  }
  isSymbolicLink(): boolean {
    return this.#format === S_IFLNK;
  }
  isFIFO(): boolean {
    return this.#format === S_IFIFO;
  }
  isCharacterDevice(): boolean {
    return this.#format === S_IFCHR;
  }
  isBlockDevice(): boolean {
    return this.#format === S_IFBLK;
  }
  isSocket(): boolean {
    return this.#format === S_IFSOCK;
  }
}

export class Dirent extends Typed {
  readonly name: string;
  readonly parentPath: string;

  constructor(type: EntryType, name: string, parentPath: string) {
    super(type);
    this.name = name;
    this.parentPath = parentPath;
  }
}

export class Stats<Num extends number | bigint = number> extends Typed {
  readonly dev: Num;
  readonly ino: Num;
  readonly mode: Num;
  readonly nlink: Num;
  readonly uid: Num;
  readonly gid: Num;
  readonly rdev: Num;
  readonly size: Num;
  readonly blksize: Num;
  readonly blocks: Num;
  readonly atimeMs: Num;
  readonly mtimeMs: Num;
  readonly ctimeMs: Num;
  readonly birthtimeMs: Num;
  readonly atime: Date;
  readonly mtime: Date;
  readonly ctime: Date;
  readonly birthtime: Date;

  constructor(stats: VolumeStats, num: (value: number) => Num) {
    super(stats.type);
    this.dev = num(0);
    this.ino = num(Number(stats.id));
    this.mode = num((FORMATS[stats.type] ?? S_IFSOCK) | permissionsOf(stats));
    this.nlink = num(stats.linkCount);
    this.uid = num(stats.uid ?? 0);
    this.gid = num(stats.gid ?? 0);
    this.rdev = num(0);
    this.size = num(stats.size);
    this.blksize = num(BLOCK_BYTES);
    this.blocks = num(Math.ceil(stats.size / 512));
    this.atimeMs = num(stats.atimeMs);
    this.mtimeMs = num(stats.mtimeMs);
    this.ctimeMs = num(stats.ctimeMs);
    this.birthtimeMs = num(stats.birthtimeMs);
    this.atime = new Date(Math.round(stats.atimeMs));
    this.mtime = new Date(Math.round(stats.mtimeMs));
    this.ctime = new Date(Math.round(stats.ctimeMs));
    this.birthtime = new Date(Math.round(stats.birthtimeMs));
  }
}

export type BigIntStats = Stats<bigint> & Readonly<Record<`${"a" | "m" | "c" | "birth"}timeNs`, bigint>>;

export interface StatOptions {
  readonly bigint?: boolean;
}

export function statsFrom(stats: VolumeStats, options: StatOptions | undefined): Stats | BigIntStats {
  if (!options?.bigint) return new Stats(stats, Number);
  const ns = (ms: number): bigint => BigInt(Math.round(ms * 1000)) * 1000n;
  return Object.assign(new Stats(stats, (value) => BigInt(Math.floor(value))), {
    atimeNs: ns(stats.atimeMs),
    mtimeNs: stats.mtimeNs,
    ctimeNs: ns(stats.ctimeMs),
    birthtimeNs: ns(stats.birthtimeMs),
  });
}
