import type { Directory } from "@berth/protocol/volume/directory";
import type { DirectoryIterator } from "@berth/protocol/volume/directory-iterator";
import type { Handle } from "../core/handle.ts";
import type { FileHandle } from "./file-handle.ts";
import type { OpenMode } from "./open-file.ts";
import { Operations } from "./operations.ts";
import { type DirectoryEntry, entryOf, type Stats, statsOf } from "./stats.ts";

/**
 * An open directory, as for `openat`: it stays the same directory when it is moved. Its paths are exact, so they
 * follow no symlink and never lead out of it.
 */
export class DirectoryHandle extends Operations implements AsyncDisposable, AsyncIterable<DirectoryEntry> {
  /** The protocol's own methods. */
  readonly handle: Handle<typeof Directory>;
  readonly #openFile: (path: string, mode: OpenMode) => FileHandle;

  constructor(handle: Handle<typeof Directory>, openFile: (path: string, mode: OpenMode) => FileHandle) {
    super(handle);
    this.handle = handle;
    this.#openFile = openFile;
  }

  async open(path: string, mode: OpenMode = "r"): Promise<FileHandle> {
    const file = this.#openFile(path, mode);
    await file.handle.opened;
    return file;
  }

  /** Of this directory, or of what is at `path` in it. */
  async stat(path = "."): Promise<Stats> {
    return statsOf(await this.handle.call("Stat", { path }));
  }

  /** The entries by name, without their `stats`. */
  async *[Symbol.asyncIterator](): AsyncGenerator<DirectoryEntry> {
    const iterator = this.handle.open<typeof DirectoryIterator>("Enumerate");
    try {
      for (;;) {
        const { entries } = await iterator.call("GetNext");
        if (entries.length === 0) return;
        for (const { name, protocols } of entries) yield entryOf({ name, type: protocols[0] ?? "FILE" });
      }
    } finally {
      await iterator.close();
    }
  }

  close(): Promise<void> {
    return this.handle.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
