import { dirname, join } from "node:path";
import { randomId } from "@berth/protocol/text";
import type { Bucket } from "@berth/runtime";
import { pathFor } from "./names.ts";

const LIST_LIMIT = 1000;
/** Keeps the key `a` apart from the directory of the keys under `a/`. */
const SUFFIX = ".bin";

const ifMissing =
  <A>(fallback: A) =>
  (error: unknown): A => {
    if (error instanceof Deno.errors.NotFound) return fallback;
    throw error;
  };

async function syncDirectory(path: string): Promise<void> {
  if (Deno.build.os === "windows") return;
  using directory = await Deno.open(path);
  await directory.sync();
}

async function makeDirectory(path: string): Promise<void> {
  if (await Deno.stat(path).catch(ifMissing(undefined))) return;
  await makeDirectory(dirname(path));
  await Deno.mkdir(path, { recursive: true });
  await syncDirectory(dirname(path));
}

/** A directory as a bucket. A key's file appears whole and on disk, or not at all. */
export class DirectoryBucket implements Bucket {
  readonly #root: string;
  readonly #incoming: string;

  constructor(directory: string) {
    this.#root = join(directory, "bucket");
    this.#incoming = join(directory, "incoming");
    Deno.mkdirSync(this.#incoming, { recursive: true });
    for (const { name } of Deno.readDirSync(this.#incoming)) Deno.removeSync(join(this.#incoming, name));
  }

  async put(key: string, bytes: Uint8Array): Promise<void> {
    const [temporary, path] = [join(this.#incoming, randomId()), this.#pathOf(key)];
    try {
      using file = await Deno.open(temporary, { write: true, createNew: true });
      for (let done = 0; done < bytes.length; ) done += await file.write(bytes.subarray(done));
      await file.syncData();
      await this.#place(temporary, path);
    } catch (error) {
      await Deno.remove(temporary).catch(() => {});
      throw error;
    }
  }

  async get(key: string, range?: { offset: number; length: number }): Promise<Uint8Array | undefined> {
    using file = await Deno.open(this.#pathOf(key)).catch(ifMissing(undefined));
    if (file === undefined) return undefined;
    const { offset = 0, length = Infinity } = range ?? {};
    const bytes = new Uint8Array(Math.max(0, Math.min(length, (await file.stat()).size - offset)));
    await file.seek(offset, Deno.SeekMode.Start);
    let done = 0;
    for (let count: number | null = 0; count !== null && done < bytes.length; done += count ?? 0) {
      count = await file.read(bytes.subarray(done));
    }
    return bytes.subarray(0, done);
  }

  async delete(keys: readonly string[]): Promise<void> {
    const paths = keys.map((key) => this.#pathOf(key));
    await Promise.all(paths.map((path) => Deno.remove(path).catch(ifMissing(undefined))));
    for (let directory of new Set(paths.map((path) => dirname(path)))) {
      // Removing a directory that is not empty fails, which ends the climb.
      while (
        directory !== this.#root &&
        (await Deno.remove(directory).then(
          () => true,
          () => false,
        ))
      )
        directory = dirname(directory);
    }
  }

  async list(prefix: string): Promise<string[]> {
    const keys: string[] = [];
    const visit = async (directory: string, encoded: string): Promise<void> => {
      for await (const { name, isDirectory } of Deno.readDir(directory)) {
        if (keys.length >= LIST_LIMIT) return;
        if (!isDirectory) keys.push(prefix + decodeURIComponent(encoded + name.slice(0, -SUFFIX.length)));
        else
          await visit(join(directory, name), encoded + (name.endsWith("+") ? name.slice(0, -1) : `${name}/`)).catch(
            ifMissing(undefined),
          );
      }
    };
    await visit(pathFor(this.#root, prefix), "").catch(ifMissing(undefined));
    return keys.sort();
  }

  #pathOf(key: string): string {
    return pathFor(this.#root, key) + SUFFIX;
  }

  /** A delete may remove the directory between its making and the rename, so that is tried again. */
  async #place(temporary: string, path: string, tries = 5): Promise<void> {
    try {
      await makeDirectory(dirname(path));
      await Deno.rename(temporary, path);
    } catch (error) {
      if (tries > 1 && error instanceof Deno.errors.NotFound) return this.#place(temporary, path, tries - 1);
      throw error;
    }
    await syncDirectory(dirname(path)).catch(ifMissing(undefined));
  }
}
