import type { FsStat, IFileSystem } from "just-bash";
import * as justBash from "just-bash";
import { encode, optionsOf } from "../fs/encoding.ts";
import { hasCode, onPath } from "../fs/errors.ts";
import { identityOf, permissionsOf } from "../fs/stats.ts";
import { createFs } from "../fs.ts";
import type { EntryType, Stats } from "../volume/stats.ts";
import type { Volume } from "../volume/volume.ts";

/** While a script runs, just-bash blocks timers and other globals that the SDK needs. Its browser build does not. */
function trusted<Args extends unknown[], A>(call: (...args: Args) => Promise<A>): (...args: Args) => Promise<A> {
  const box: typeof justBash.DefenseInDepthBox | undefined = Reflect.get(justBash, "DefenseInDepthBox");
  return box === undefined ? call : (...args) => box.runTrustedAsync(() => call(...args));
}

const kindOf = (type: EntryType): Pick<FsStat, "isFile" | "isDirectory" | "isSymbolicLink"> => ({
  isFile: type === "file",
  isDirectory: type === "directory",
  isSymbolicLink: type === "symlink",
});

const statOf = (stats: Stats): FsStat => ({
  ...kindOf(stats.type),
  mode: permissionsOf(stats),
  size: stats.size,
  mtime: new Date(stats.mtimeMs),
  identity: identityOf(stats),
});

function resolvePath(base: string, path: string): string {
  const names: string[] = [];
  for (const name of (path.startsWith("/") ? path : `${base}/${path}`).split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return `/${names.join("/")}`;
}

/** A volume as just-bash's filesystem. Like its own, this one makes the missing directories above a file. */
export function createBashFs(volume: Volume): IFileSystem {
  const fs = createFs(volume);
  const mkdir: IFileSystem["mkdir"] = async (path, options) => void (await fs.mkdir(path, options));

  const writing = (write: typeof fs.writeFile): IFileSystem["writeFile"] =>
    trusted(async (path, content, options) => {
      const bytes = encode(content, optionsOf(options).encoding);
      await write(path, bytes).catch(async (error: unknown) => {
        if (!hasCode(error, "ENOENT")) throw error;
        await mkdir(resolvePath(path, ".."), { recursive: true });
        await write(path, bytes);
      });
    });

  return {
    resolvePath,
    // It cannot wait for the server. Globs and `find` use `readdir`.
    getAllPaths: () => [],
    readFile: trusted((path, options) => fs.readFile(path, optionsOf(options).encoding ?? "utf8")),
    readFileBuffer: trusted((path) => onPath("open", path, () => volume.readFile(path))),
    writeFile: writing(fs.writeFile),
    appendFile: writing(fs.appendFile),
    exists: trusted((path) =>
      onPath("stat", path, () => volume.exists(path)).catch((error: unknown) =>
        hasCode(error, "ELOOP", "ENOENT", "ENAMETOOLONG") ? false : Promise.reject(error),
      ),
    ),
    stat: trusted(async (path) => statOf(await onPath("stat", path, () => volume.stat(path)))),
    lstat: trusted(async (path) => statOf(await onPath("lstat", path, () => volume.lstat(path)))),
    mkdir: trusted(mkdir),
    createExclusive: trusted((path, { mode, directory }) =>
      directory ? fs.mkdir(path, mode).then(() => {}) : fs.writeFile(path, "", { flag: "wx", mode }),
    ),
    readdir: trusted((path) => fs.readdir(path)),
    readdirWithFileTypes: trusted(async (path) => {
      const entries = await onPath("scandir", path, () => volume.readdir(path, { stats: false }));
      return entries.map(({ name, type }) => ({ name, ...kindOf(type) }));
    }),
    rm: trusted((path, options) => onPath("rm", path, () => volume.rm(path, options))),
    cp: trusted((from, to, options) => fs.cp(from, to, { ...options, dereference: !options?.recursive })),
    mv: trusted((from, to) =>
      fs.rename(from, to).catch(async (error: unknown) => {
        if (!hasCode(error, "EXDEV")) throw error;
        await fs.cp(from, to, { recursive: true, preserveTimestamps: true });
        await fs.rm(from, { recursive: true });
      }),
    ),
    chmod: trusted(fs.chmod),
    symlink: trusted(fs.symlink),
    link: trusted(fs.link),
    readlink: trusted((path) => fs.readlink(path)),
    realpath: trusted((path) => fs.realpath(path)),
    utimes: trusted(fs.utimes),
  };
}
