import { quote } from "@berth/protocol/status";
import type { Stats } from "../volume/stats.ts";
import type { Volume } from "../volume/volume.ts";
import { checkSlash, join } from "./arguments.ts";
import { constants } from "./constants.ts";
import { hasCode, onPaths, type PathLike, Refusal } from "./errors.ts";
import { identityOf } from "./stats.ts";

/** Copied at once, so that small files share frames. A large file goes alone. */
const BATCH_FILES = 32;
const SMALL_BYTES = 512 * 1024;

interface CopyOptions {
  readonly recursive?: boolean;
  readonly force?: boolean;
  readonly errorOnExist?: boolean;
  readonly dereference?: boolean;
  readonly preserveTimestamps?: boolean;
  readonly filter?: (from: string, to: string) => boolean | Promise<boolean>;
}

export interface CopyCalls {
  copyFile(from: PathLike, to: PathLike, mode?: number): Promise<void>;
  /** Symlinks keep their targets as they are, as with Node's `verbatimSymlinks`. */
  cp(from: PathLike, to: PathLike, options?: CopyOptions): Promise<void>;
}

const cpError = (code: string, path: string, cause: string): Error =>
  Object.assign(new Error(`${quote(path)} ${cause}`), { code: `ERR_FS_${code}`, syscall: "cp", path });

const unlessMissing = (error: unknown): undefined => {
  if (!hasCode(error, "ENOENT")) throw error;
};

export function copyCalls(volume: Volume): CopyCalls {
  const real = async (path: string): Promise<string> => `/${await volume.realpath(path)}/`.replace("/./", "/");

  /** The real path of the nearest directory above `path` that exists. */
  const realAbove = (path: string): Promise<string> => {
    const parent = path.slice(0, Math.max(0, path.lastIndexOf("/", path.length - 2)));
    return real(parent || ".").catch((error: unknown) => unlessMissing(error) ?? realAbove(parent));
  };

  const copy = async (from: string, to: string, options: CopyOptions, above: readonly string[]): Promise<void> => {
    const { recursive, force = true, errorOnExist, dereference, preserveTimestamps, filter } = options;
    if (filter !== undefined && !(await filter(from, to))) return;
    const look = (path: string): Promise<Stats> => (dereference ? volume.stat(path) : volume.lstat(path));
    const [source, old] = await Promise.all([look(from), look(to).catch(unlessMissing)]);
    const { type, mode, targetBytes } = source;
    if (old !== undefined && identityOf(old) === identityOf(source)) throw cpError("CP_EINVAL", to, "is the source");
    if (old !== undefined && (old.type === "directory") !== (type === "directory")) {
      const code = type === "directory" ? "CP_DIR_TO_NON_DIR" : "CP_NON_DIR_TO_DIR";
      throw cpError(code, to, `is a ${old.type}, and cannot become a ${type}`);
    }

    if (type === "directory") {
      if (!recursive) throw cpError("EISDIR", from, "is a directory, and `recursive` is not set");
      if (above.includes(identityOf(source))) throw new Refusal("ELOOP");
      if ((above.length === 0 || dereference) && (await realAbove(to)).startsWith(await real(from)))
        throw cpError("CP_EINVAL", to, "lies inside the source");
      if (old === undefined) await volume.mkdir(to, { recursive: true, mode });
      const batch: string[] = [];
      const copyAll = (names: readonly string[]): Promise<unknown> =>
        Promise.all(
          names.map((name) => copy(join(from, name), join(to, name), options, [...above, identityOf(source)])),
        );
      for await (const { name, stats } of volume.list(from)) {
        if (stats?.type !== "file" || stats.size > SMALL_BYTES) await copyAll([name]);
        else if (batch.push(name) === BATCH_FILES) await copyAll(batch.splice(0));
      }
      return void (await copyAll(batch));
    }

    if (type !== "file" && targetBytes === undefined)
      throw cpError(type === "pipe" ? "CP_FIFO_PIPE" : "CP_SOCKET", from, `is a ${type}, which cannot be copied`);
    if (old !== undefined && !force && errorOnExist) throw cpError("CP_EEXIST", to, "already exists");
    if (old !== undefined && !force) return;
    if (old !== undefined && (old.type === "symlink" || type === "symlink")) await volume.rm(to);
    if (targetBytes !== undefined) return volume.symlink(targetBytes, to);
    const times = preserveTimestamps && { mtime: source.mtimeNs, atime: source.atimeMs };
    await volume.writeFile(to, volume.readStream(from), { parents: true, mode, ...times });
  };

  return {
    copyFile: (from, to, flags = 0) =>
      onPaths("copyfile", [from, to], async (path, dest) => {
        await checkSlash(volume, path);
        const { mode } = await volume.stat(path);
        if (dest.endsWith("/")) throw new Refusal("EISDIR");
        const exclusive = (flags & constants.COPYFILE_EXCL) !== 0;
        await volume.writeFile(dest, volume.readStream(path), { exclusive, mode });
      }),
    cp: (from, to, options = {}) => onPaths("cp", [from, to], (path, dest) => copy(path, dest, options, [])),
  };
}
