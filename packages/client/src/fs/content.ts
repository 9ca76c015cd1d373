import type { Content } from "../core/bytes.ts";
import type { Volume } from "../volume/volume.ts";
import { checkSlash, creating, flagBits, type Mode, openFlags } from "./arguments.ts";
import { constants } from "./constants.ts";
import { type Data, decode, type Encoding, type EncodingOption, encode, optionsOf, piecesOf } from "./encoding.ts";
import { checkAborted, onPath, type PathLike, Refusal } from "./errors.ts";
import { FileHandle } from "./file-handle.ts";

const { O_CREAT, O_EXCL, O_NOFOLLOW, O_RDWR, O_TRUNC, O_WRONLY } = constants;

interface ReadOptions extends EncodingOption {
  readonly flag?: string | number;
  readonly signal?: AbortSignal;
}

interface WriteOptions extends ReadOptions {
  readonly mode?: Mode;
}

export interface ContentCalls {
  open(path: PathLike, flags?: string | number, mode?: Mode): Promise<FileHandle>;
  readFile(path: PathLike | FileHandle, options?: (ReadOptions & { encoding?: null }) | null): Promise<Uint8Array>;
  readFile(path: PathLike | FileHandle, options: Encoding | (ReadOptions & { encoding: Encoding })): Promise<string>;
  /** Unlike Node's, it is atomic: others see the old content until the new is whole. */
  writeFile(path: PathLike | FileHandle, data: Data, options?: Encoding | WriteOptions | null): Promise<void>;
  appendFile(path: PathLike | FileHandle, data: Data, options?: Encoding | WriteOptions | null): Promise<void>;
  truncate(path: PathLike, length?: number): Promise<void>;
}

export function contentCalls(volume: Volume): ContentCalls {
  const open: ContentCalls["open"] = (given, flags = "r", mode) =>
    onPath("open", given, async (path) => {
      const bits = flagBits(flags);
      if (bits & O_CREAT && path.endsWith("/")) throw new Refusal("EISDIR");
      await checkSlash(volume, path);
      if (bits & O_NOFOLLOW && (await volume.lstat(path).catch(() => undefined))?.type === "symlink")
        throw new Refusal("ELOOP");
      return new FileHandle(await volume.open(path, openFlags(bits), creating(mode)), bits);
    });

  async function withFile<A>(
    file: PathLike | FileHandle,
    { flag, mode }: WriteOptions,
    use: (handle: FileHandle) => Promise<A>,
  ): Promise<A> {
    if (file instanceof FileHandle) return use(file);
    const handle = await open(file, flag, mode);
    return use(handle).finally(() => handle.close());
  }

  function readFile(
    path: PathLike | FileHandle,
    options?: (ReadOptions & { encoding?: null }) | null,
  ): Promise<Uint8Array>;
  function readFile(path: PathLike | FileHandle, options: Encoding | ReadOptions): Promise<string>;
  async function readFile(file: PathLike | FileHandle, given?: Encoding | ReadOptions | null): Promise<unknown> {
    const { encoding, flag = "r", signal } = optionsOf(given);
    checkAborted(signal);
    const bytes = await (file instanceof FileHandle || flag !== "r"
      ? withFile(file, { flag }, (handle) => handle.readFile())
      : onPath("open", file, (path) => checkSlash(volume, path).then(() => volume.readFile(path))));
    checkAborted(signal);
    return decode(bytes, encoding);
  }

  const write = async (file: PathLike | FileHandle, data: Data, options: WriteOptions): Promise<void> => {
    const { encoding, flag = "w", mode, signal } = options;
    checkAborted(signal);
    const pieces = async function* (): AsyncGenerator<Uint8Array> {
      for await (const piece of piecesOf(data, encoding)) {
        checkAborted(signal);
        yield piece;
      }
    };
    const bits = flagBits(flag);
    const replaces = (bits & ~(O_EXCL | O_WRONLY | O_RDWR)) === (O_CREAT | O_TRUNC);
    if (file instanceof FileHandle || !replaces) return withFile(file, { flag, mode }, (to) => to.writeFile(pieces()));
    const isWhole = typeof data !== "object" || data === null || ArrayBuffer.isView(data);
    const content: Content = isWhole ? encode(data, encoding) : pieces();
    await onPath("open", file, async (path) => {
      if (path.endsWith("/")) throw new Refusal("EISDIR");
      const exclusive = (bits & O_EXCL) !== 0;
      // A mode is only for a file that is created.
      const isNew = mode !== undefined && (exclusive || !(await volume.exists(path)));
      await volume.writeFile(path, content, { exclusive, ...(isNew && creating(mode)) });
    });
  };

  return {
    open,
    readFile,
    writeFile: (file, data, options) => write(file, data, optionsOf(options)),
    appendFile: (file, data, given) => {
      const options = optionsOf(given);
      return write(file, data, { ...options, flag: options.flag ?? "a" });
    },
    truncate: (path, length) => withFile(path, { flag: O_WRONLY }, (handle) => handle.truncate(length)),
  };
}
