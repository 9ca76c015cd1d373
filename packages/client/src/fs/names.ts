import { toUtf8 } from "@berth/protocol/text";
import type { Volume } from "../volume/volume.ts";
import { checkSlash } from "./arguments.ts";
import { decode, type Encoding, type EncodingOption, optionsOf } from "./encoding.ts";
import { hasCode, onPath, onPaths, type PathLike, pathOf, Refusal, systemError } from "./errors.ts";

interface PathCall {
  (path: PathLike, options?: Encoding | { readonly encoding?: Encoding | null } | null): Promise<string>;
  (path: PathLike, options: "buffer" | { readonly encoding: "buffer" }): Promise<Uint8Array>;
}

export interface NameCalls {
  rename(from: PathLike, to: PathLike): Promise<void>;
  link(existing: PathLike, path: PathLike): Promise<void>;
  symlink(target: PathLike, path: PathLike, type?: string | null): Promise<void>;
  readonly readlink: PathCall;
  readonly realpath: PathCall;
  unlink(path: PathLike): Promise<void>;
  rm(path: PathLike, options?: { readonly recursive?: boolean; readonly force?: boolean }): Promise<void>;
}

function pathCall(syscall: string, find: (path: string) => Promise<Uint8Array>): PathCall {
  function call(path: PathLike, options?: Encoding | { readonly encoding?: Encoding | null } | null): Promise<string>;
  function call(path: PathLike, options: "buffer" | { readonly encoding: "buffer" }): Promise<Uint8Array>;
  async function call(path: PathLike, options?: Encoding | "buffer" | EncodingOption | null): Promise<unknown> {
    return decode(await onPath(syscall, path, find), optionsOf(options).encoding ?? "utf8");
  }
  return call;
}

export function nameCalls(volume: Volume): NameCalls {
  const isDirectory = async (path: string): Promise<boolean> => {
    const { type } = await volume.lstat(path);
    if (type !== "directory" && path.endsWith("/")) throw new Refusal("ENOTDIR");
    return type === "directory";
  };

  return {
    rename: (from, to) =>
      onPaths("rename", [from, to], async (path, dest) => {
        if ((path.endsWith("/") || dest.endsWith("/")) && !(await isDirectory(path))) throw new Refusal("ENOTDIR");
        await volume.rename(path, dest);
      }),
    link: (from, to) =>
      onPaths("link", [from, to], async (path, dest) => {
        if (await isDirectory(path)) throw new Refusal("EPERM");
        await volume.link(path, dest);
      }),
    symlink: (target, to) =>
      onPaths("symlink", [target, to], (text, dest) =>
        volume.symlink(target instanceof Uint8Array ? target : text, dest),
      ),
    readlink: pathCall("readlink", async (path) => {
      await checkSlash(volume, path);
      const { targetBytes } = await volume.lstat(path);
      if (targetBytes === undefined) throw new Refusal("EINVAL");
      return targetBytes;
    }),
    realpath: pathCall("realpath", async (path) => {
      await checkSlash(volume, path);
      const real = await volume.realpath(path);
      return toUtf8(real === "." ? "/" : `/${real}`);
    }),
    unlink: (given) =>
      onPath("unlink", given, async (path) => {
        if (await isDirectory(path)) throw new Refusal("EISDIR");
        await volume.rm(path);
      }),
    async rm(given, { recursive = false, force = false } = {}) {
      const path = pathOf(given);
      try {
        if ((await onPath("lstat", path, isDirectory)) && !recursive)
          throw Object.assign(systemError("EISDIR", { syscall: "rm", path }), { code: "ERR_FS_EISDIR", errno: 21 });
        await onPath("rm", path, () => volume.rm(path, { recursive }));
      } catch (error) {
        if (!(force && hasCode(error, "ENOENT"))) throw error;
      }
    },
  };
}
