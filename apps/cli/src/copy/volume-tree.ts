import { posix } from "node:path";
import { type Attributes, BerthError, type DirectoryEntry, type Volume } from "@berth/client";
import { holds, RIGHT, type Right, type Rights } from "@berth/protocol/rights";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { nameFault } from "@berth/protocol/volume/path";
import { type Bytes, codeOf, type Found, type Info, type Tree } from "./tree.ts";

function foundOf({ type, stats }: Omit<DirectoryEntry, "name">): Found {
  if (type !== "file" && type !== "directory" && type !== "symlink") {
    return { type: "foreign", why: `it is a ${type} node`, isLoss: false };
  }
  const mode = stats?.mode === undefined || type === "symlink" ? undefined : stats.mode & 0o7777;
  const size = type === "file" ? (stats?.size ?? Infinity) : 0;
  const mount = type === "directory" && stats?.attached ? `${stats.id} ${stats.attached.res}` : undefined;
  return { type, size, mtimeNs: stats?.mtimeNs, mode, target: stats?.targetBytes, mount };
}

/** A volume. With a token that may write but not look, it seems empty, and everything is sent. */
export class VolumeTree implements Tree {
  readonly modeMask = 0o7777;
  readonly volume: Volume;
  readonly #name: string;
  readonly #rights: Rights;

  constructor(name: string, volume: Volume, rights: Rights) {
    this.#name = name;
    this.volume = volume;
    this.#rights = rights;
  }

  /** Refuses at the start what would otherwise be refused for every file. */
  require(right: Right, purpose: string): void {
    if (this.#may(right)) return;
    throw new BerthError({ status: "ACCESS_DENIED", message: `${purpose} needs ${right}, which the token lacks` });
  }

  show(path: string): string {
    return `${this.#name}:${path === "." ? "" : path}`;
  }

  join(directory: string, name: string): string {
    const fault = nameFault(name);
    if (fault !== undefined) throw new Error(fault);
    return directory === "." ? name : `${directory}/${name}`;
  }

  parent(path: string): string {
    return posix.dirname(path);
  }

  async resolve(path: string): Promise<string> {
    if (!this.#may("GET_ATTRIBUTES")) return posix.join(".", path, ".").replace(/\/$/, "");
    return this.volume.realpath(path).catch(async (error: unknown) => {
      const parent = posix.dirname(path);
      if (codeOf(error) !== "ENOENT" || path.split("/").includes("..")) throw error;
      return parent === path ? "." : posix.join(await this.resolve(parent), posix.basename(path));
    });
  }

  async stat(path: string): Promise<Found | undefined> {
    if (!this.#may("GET_ATTRIBUTES")) return path === "." ? foundOf({ type: "directory" }) : undefined;
    return this.volume.lstat(path).then(
      (stats) => foundOf({ type: stats.type, stats }),
      (error: unknown) => (codeOf(error) === "ENOENT" ? undefined : Promise.reject(error)),
    );
  }

  async list(path: string): Promise<Map<string, Found>> {
    const entries = new Map<string, Found>();
    if (!this.#may("ENUMERATE")) return entries;
    for await (const entry of this.volume.list(path)) entries.set(entry.name, foundOf(entry));
    return entries;
  }

  async read(path: string, { size }: Info): Promise<Bytes> {
    return size > VOLUME_LIMITS.wholeFileBytes ? this.volume.readStream(path) : this.volume.readFile(path);
  }

  async write(path: string, bytes: Bytes, info: Partial<Info>, onProgress?: (bytes: number) => void): Promise<void> {
    await this.volume.writeFile(path, bytes, { ...this.#attributes(info), onProgress });
  }

  async makeParents(path: string): Promise<void> {
    if (path.includes("/")) await this.volume.mkdir(this.parent(path), { recursive: true });
  }

  mkdir(path: string): Promise<boolean> {
    return this.volume.mkdir(path, { recursive: true });
  }

  symlink(path: string, target: Uint8Array): Promise<void> {
    return this.volume.symlink(target, path);
  }

  async setAttributes(path: string, info: Info): Promise<void> {
    const follow = info.type !== "symlink";
    if (this.#may("UPDATE_ATTRIBUTES")) await this.volume.setAttributes(path, this.#attributes(info), { follow });
  }

  async prepare(): Promise<boolean> {
    return false;
  }

  remove(path: string): Promise<void> {
    return this.volume.rm(path);
  }

  isFatal(error: unknown): boolean {
    if (!(error instanceof BerthError)) return false;
    const { connection } = this.volume;
    return connection.error !== undefined || error.reason === "SERVICE_UNAVAILABLE" || error.status === "NO_SPACE";
  }

  #may(right: Right): boolean {
    return holds(this.#rights, RIGHT[right]);
  }

  #attributes({ mode, mtimeNs }: Partial<Info>): Attributes {
    return this.#may("UPDATE_ATTRIBUTES") ? { mode, mtime: mtimeNs } : {};
  }
}
