import { isUtf8 } from "node:buffer";
import * as fs from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { quote } from "@berth/protocol/status";
import { nameFault } from "@berth/protocol/volume/path";
import { stateDirectory } from "../support/state.ts";
import { isAbandoned, isPartial, readLocal, writeLocal } from "./local-files.ts";
import { toSeconds } from "./times.ts";
import { type Bytes, codeOf, type Foreign, type Found, type Info, type Tree } from "./tree.ts";

const OWNER_ALL = 0o700;
/** Separators, streams, devices, and endings that Windows drops. */
const WINDOWS_FAULT = /[\\:<>"|?*]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

const foreign = (why: string, isLoss = false): Foreign => ({ type: "foreign", why, isLoss });

function realPath(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (error) {
    if (codeOf(error) !== "ENOENT" || dirname(path) === path) throw error;
    return join(realPath(dirname(path)), basename(path));
  }
}

function lstat(path: string): Found | undefined {
  const stats = fs.lstatSync(path, { bigint: true, throwIfNoEntry: false });
  if (stats === undefined) return undefined;
  const { mtimeNs } = stats;
  const mode = Number(stats.mode) & 0o7777;
  if (stats.isFile()) return { type: "file", size: Number(stats.size), mtimeNs, mode };
  if (stats.isDirectory()) return { type: "directory", size: 0, mtimeNs, mode };
  if (stats.isSymbolicLink()) return { type: "symlink", size: 0, mtimeNs, target: fs.readlinkSync(path, "buffer") };
  return foreign(`it is a ${stats.isFIFO() ? "FIFO" : stats.isSocket() ? "socket" : "device"}`);
}

/** The bytes that are not ASCII as `%XX`. */
const showBytes = (name: Buffer): string =>
  name.toString("latin1").replace(/[\x80-\xff]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);

/** This machine's filesystem. */
export class LocalTree implements Tree {
  /** Whoever can write to a volume must not get a set-id program onto this machine. */
  readonly modeMask = 0o1777;
  /** Called with each directory just before it is read. */
  beforeList: ((path: string) => void) | undefined;
  /** It holds the server's secret, and the very database that a copy writes to. */
  readonly #state = realPath(stateDirectory());

  show(path: string): string {
    const near = relative(".", path);
    return near.split(sep)[0] === ".." || isAbsolute(near) ? resolve(path) : near || ".";
  }

  join(directory: string, name: string): string {
    const isRefused = process.platform === "win32" && WINDOWS_FAULT.test(name);
    const fault = isRefused ? `Windows does not allow the name ${quote(name)}` : nameFault(name);
    if (fault !== undefined) throw new Error(fault);
    return join(directory, name);
  }

  parent(path: string): string {
    return dirname(path);
  }

  async resolve(path: string): Promise<string> {
    return realPath(path);
  }

  async stat(path: string): Promise<Found | undefined> {
    return lstat(path);
  }

  async list(path: string): Promise<Map<string, Found>> {
    this.beforeList?.(path);
    const entries = new Map<string, Found>();
    for (const bytes of fs.readdirSync(path, "buffer")) {
      const name = bytes.toString();
      if (!isUtf8(bytes)) {
        // No real name holds a slash, so this one hides none.
        entries.set(`${showBytes(bytes)}/`, foreign("its name is not valid UTF-8", true));
      } else if (!isPartial(name)) {
        const found = this.#entry(join(path, name));
        if (found !== undefined) entries.set(name, found);
      }
    }
    return entries;
  }

  async read(path: string, info: Info): Promise<Bytes> {
    return readLocal(path, info);
  }

  write(path: string, bytes: Bytes, info: Partial<Info>, onProgress?: (bytes: number) => void): Promise<void> {
    return writeLocal(path, bytes, info, onProgress);
  }

  async makeParents(path: string): Promise<void> {
    fs.mkdirSync(dirname(path), { recursive: true });
  }

  /** Fails if anything has the name. Where names fold case, that may be a symlink which this copy has just made. */
  async mkdir(path: string, { mode = 0o777 }: Info): Promise<boolean> {
    fs.mkdirSync(path, mode | OWNER_ALL);
    return true;
  }

  async symlink(path: string, target: Uint8Array): Promise<void> {
    fs.symlinkSync(Buffer.from(target), path);
  }

  async setAttributes(path: string, { type, mode, mtimeNs }: Info): Promise<void> {
    if (mode !== undefined && type !== "symlink") fs.chmodSync(path, mode);
    if (mtimeNs !== undefined) fs.lutimesSync(path, new Date(), toSeconds(mtimeNs));
  }

  async prepare(path: string, { mode = OWNER_ALL }: Info): Promise<boolean> {
    const isLocked = (mode & OWNER_ALL) !== OWNER_ALL;
    if (isLocked) fs.chmodSync(path, mode | OWNER_ALL);
    const abandoned = fs.readdirSync(path).filter(isAbandoned);
    for (const name of abandoned) fs.rmSync(join(path, name), { force: true });
    return isLocked || abandoned.length > 0;
  }

  async remove(path: string, { type }: Info): Promise<void> {
    if (type === "directory") fs.rmdirSync(path);
    else fs.unlinkSync(path);
  }

  isFatal(error: unknown): boolean {
    return ["ENOSPC", "EDQUOT", "EROFS"].includes(codeOf(error) ?? "");
  }

  #entry(path: string): Found | undefined {
    if (path === this.#state) return foreign("it is the local server's state");
    try {
      return lstat(path);
    } catch (error) {
      return codeOf(error) === "ENOENT" ? undefined : foreign(`it cannot be examined (${codeOf(error)})`, true);
    }
  }
}
