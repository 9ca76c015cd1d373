import { randomId } from "@berth/protocol/text";
import type { Volume } from "../volume/volume.ts";
import { creating, join, type Mode } from "./arguments.ts";
import { attempt, checkAborted, hasCode, onPath, type PathLike, pathOf, Refusal } from "./errors.ts";
import { Dirent } from "./stats.ts";

interface ListOptions {
  readonly recursive?: boolean;
  readonly withFileTypes?: boolean;
  readonly encoding?: "utf8" | "utf-8" | null;
}

interface WatchOptions {
  readonly recursive?: boolean;
  readonly signal?: AbortSignal;
}

interface Change {
  readonly eventType: "rename" | "change";
  readonly filename: string;
}

export interface Dir extends AsyncIterable<Dirent>, AsyncDisposable {
  readonly path: string;
  read(): Promise<Dirent | null>;
  close(): Promise<void>;
}

export interface DirectoryCalls {
  /** With `recursive`, gives the first directory that it made, if any. */
  mkdir(
    path: PathLike,
    options?: Mode | { readonly recursive?: boolean; readonly mode?: Mode } | null,
  ): Promise<string | undefined>;
  mkdtemp(prefix: PathLike): Promise<string>;
  rmdir(path: PathLike): Promise<void>;
  readdir(path: PathLike, options?: "utf8" | (ListOptions & { withFileTypes?: false }) | null): Promise<string[]>;
  readdir(path: PathLike, options: ListOptions & { withFileTypes: true }): Promise<Dirent[]>;
  opendir(path: PathLike, options?: ListOptions): Promise<Dir>;
  /** As Node's, it starts when it is first asked for a change. */
  watch(path: PathLike, options?: WatchOptions): AsyncGenerator<Change>;
}

export function directoryCalls(volume: Volume): DirectoryCalls {
  /** Each entry, with its path from `path`. */
  async function* entriesOf(path: string, recursive = false): AsyncGenerator<[string, Dirent]> {
    if (!recursive) {
      for await (const { type, name } of volume.list(path, { stats: false }))
        yield [name, new Dirent(type, name, path)];
      return;
    }
    for await (const { type, name, path: under } of volume.walk(path))
      yield [under, new Dirent(type, name, under === name ? path : join(path, under.slice(0, -name.length - 1)))];
  }

  function readdir(
    path: PathLike,
    options?: "utf8" | (ListOptions & { withFileTypes?: false }) | null,
  ): Promise<string[]>;
  function readdir(path: PathLike, options: ListOptions & { withFileTypes: true }): Promise<Dirent[]>;
  function readdir(given: PathLike, options?: "utf8" | ListOptions | null): Promise<(string | Dirent)[]> {
    const { recursive, withFileTypes }: ListOptions = typeof options === "string" ? {} : (options ?? {});
    return onPath("scandir", given, async (path) => {
      const found: (string | Dirent)[] = [];
      for await (const [under, entry] of entriesOf(path, recursive)) found.push(withFileTypes ? entry : under);
      return found;
    });
  }

  /** Tries the whole path first, because most often its parent is there. */
  const makeAll = async (path: string, mode: Mode | undefined): Promise<string | undefined> => {
    const make = (): Promise<string | undefined> =>
      volume.mkdir(path, creating(mode)).then(
        () => path,
        async (error: unknown) => {
          if (!hasCode(error, "EEXIST")) throw error;
          if ((await volume.stat(path)).type === "directory") return undefined;
          throw path.endsWith("/") ? new Refusal("ENOTDIR") : error;
        },
      );
    return make().catch(async (error: unknown) => {
      const parent = path.slice(0, Math.max(0, path.lastIndexOf("/", path.length - 2)));
      if (!hasCode(error, "ENOENT") || parent === "") throw error;
      const [first, last] = [await makeAll(parent, mode), await make()];
      return first ?? last;
    });
  };

  return {
    readdir,
    mkdir: (given, options) =>
      onPath("mkdir", given, async (path) => {
        const { recursive, mode } = typeof options === "object" ? (options ?? {}) : { recursive: false, mode: options };
        return recursive ? makeAll(path, mode) : void (await volume.mkdir(path, creating(mode)));
      }),
    mkdtemp: async (prefix) =>
      onPath("mkdtemp", pathOf(prefix) + randomId().slice(0, 6), async (path) => {
        await volume.mkdir(path, { mode: 0o700 });
        return path;
      }),
    rmdir: (path) => onPath("rmdir", path, (exact) => volume.rmdir(exact)),
    opendir: (given, options) =>
      onPath("opendir", given, async (path) => {
        if ((await volume.stat(path)).type !== "directory") throw new Refusal("ENOTDIR");
        const entries = entriesOf(path, options?.recursive);
        const read = (): Promise<Dirent | null> =>
          attempt({ syscall: "readdir", path }, async () => (await entries.next()).value?.[1] ?? null);
        const close = async (): Promise<void> => void (await entries.return(undefined));
        return {
          path,
          read,
          close,
          [Symbol.asyncDispose]: close,
          async *[Symbol.asyncIterator]() {
            for (let entry = await read(); entry !== null; entry = await read()) yield entry;
          },
        };
      }),
    async *watch(given, { recursive, signal } = {}) {
      checkAborted(signal);
      const path = pathOf(given);
      const watcher = await onPath("watch", path, () => volume.watch(path, { recursive, signal }));
      const events = watcher[Symbol.asyncIterator]();
      try {
        for (;;) {
          const next = await onPath("watch", path, () => events.next());
          if (next.done) return checkAborted(signal);
          const { event, path: filename, from } = next.value;
          if (from !== undefined) yield { eventType: "rename", filename: from };
          const own = path.split("/").findLast((name) => name !== "") ?? "";
          yield { eventType: event === "changed" ? "change" : "rename", filename: filename === "." ? own : filename };
        }
      } finally {
        await watcher.close();
      }
    },
  };
}
