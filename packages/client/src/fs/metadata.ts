import { holds, RIGHT, rightsOf } from "@berth/protocol/rights";
import type { Attributes, Stats as VolumeStats } from "../volume/stats.ts";
import type { Volume } from "../volume/volume.ts";
import { checkSlash, type Mode, modeOf, ownerOf, type TimeLike, timesOf } from "./arguments.ts";
import { constants } from "./constants.ts";
import { onPath, type PathLike, Refusal } from "./errors.ts";
import { type BigIntStats, permissionsOf, type StatOptions, type Stats, statsFrom } from "./stats.ts";

interface StatCall {
  (path: PathLike, options?: { readonly bigint?: false }): Promise<Stats>;
  (path: PathLike, options: { readonly bigint: true }): Promise<BigIntStats>;
}

type StatFs = Readonly<Record<"type" | "bsize" | "blocks" | "bfree" | "bavail" | "files" | "ffree", number>>;

export interface MetadataCalls {
  readonly stat: StatCall;
  readonly lstat: StatCall;
  statfs(path: PathLike): Promise<StatFs>;
  /** R_OK and W_OK ask about the token's rights, and X_OK about the mode. */
  access(path: PathLike, mode?: number): Promise<void>;
  chmod(path: PathLike, mode: Mode): Promise<void>;
  chown(path: PathLike, uid: number, gid: number): Promise<void>;
  lchown(path: PathLike, uid: number, gid: number): Promise<void>;
  utimes(path: PathLike, atime: TimeLike, mtime: TimeLike): Promise<void>;
  lutimes(path: PathLike, atime: TimeLike, mtime: TimeLike): Promise<void>;
}

/** What an empty file counts against the quota. */
const FILE_COST = 256;

export function metadataCalls(volume: Volume): MetadataCalls {
  const look = async (path: string, follow: boolean): Promise<VolumeStats> => {
    await checkSlash(volume, path);
    return follow || path.endsWith("/") ? volume.stat(path) : volume.lstat(path);
  };

  const statCall = (syscall: "stat" | "lstat"): StatCall => {
    function stat(path: PathLike, options?: { readonly bigint?: false }): Promise<Stats>;
    function stat(path: PathLike, options: { readonly bigint: true }): Promise<BigIntStats>;
    function stat(given: PathLike, options?: StatOptions): Promise<Stats | BigIntStats> {
      return onPath(syscall, given, async (path) => statsFrom(await look(path, syscall === "stat"), options));
    }
    return stat;
  };

  const set = (syscall: string, given: PathLike, attributes: () => Attributes): Promise<void> =>
    onPath(syscall, given, async (path) => {
      await checkSlash(volume, path);
      await volume.setAttributes(path, attributes(), { follow: !syscall.startsWith("l") });
    });

  return {
    stat: statCall("stat"),
    lstat: statCall("lstat"),
    statfs: (given) =>
      onPath("statfs", given, async (path) => {
        const { blockSize: bsize, totalBytes, freeBytes, usedNodes } = await volume.statfs(path);
        const [blocks, bfree] = [Math.floor(totalBytes / bsize), Math.floor(freeBytes / bsize)];
        const ffree = Math.floor(freeBytes / FILE_COST);
        return { type: 0, bsize, blocks, bfree, bavail: bfree, files: usedNodes + ffree, ffree };
      }),
    access: (given, mode = constants.F_OK) =>
      onPath("access", given, async (path) => {
        const stats = await look(path, true);
        const claimed = volume.connection.rights;
        const [read, write] =
          stats.type === "directory"
            ? [RIGHT.ENUMERATE, RIGHT.MODIFY_DIRECTORY]
            : [RIGHT.READ_BYTES, RIGHT.WRITE_BYTES];
        const needed = (mode & constants.R_OK ? read : 0) | (mode & constants.W_OK ? write : 0);
        const isDenied =
          (claimed !== undefined && !holds(rightsOf(claimed), needed)) ||
          (mode & constants.W_OK && stats.attached?.root !== undefined) ||
          (mode & constants.X_OK && !(permissionsOf(stats) & 0o111));
        if (isDenied) throw new Refusal("EACCES");
      }),
    chmod: (path, mode) => set("chmod", path, () => ({ mode: modeOf(mode) })),
    chown: (path, uid, gid) => set("chown", path, () => ownerOf(uid, gid)),
    lchown: (path, uid, gid) => set("lchown", path, () => ownerOf(uid, gid)),
    utimes: (path, atime, mtime) => set("utime", path, () => timesOf(atime, mtime)),
    lutimes: (path, atime, mtime) => set("lutime", path, () => timesOf(atime, mtime)),
  };
}
