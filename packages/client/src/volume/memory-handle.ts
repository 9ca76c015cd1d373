import { concat, toUtf8 } from "@berth/protocol/text";
import type { Memory } from "@berth/protocol/volume/memory";
import type { Handle } from "../core/handle.ts";
import { BY_CALLS_BYTES, readByCalls, starts, writeByCalls } from "./transfers.ts";

export interface MemoryOptions {
  /** Keep the bytes as they are now. Nothing is copied until the file changes. Without it, the view is live. */
  readonly snapshot?: boolean;
  /** Allow writes: to the file through a live view, or privately to a snapshot. */
  readonly writable?: boolean;
}

/** A file's bytes by offset: a snapshot or a live view. It cannot grow the file. */
export class MemoryHandle implements AsyncDisposable {
  /** The protocol's own methods. */
  readonly handle: Handle<typeof Memory>;

  constructor(handle: Handle<typeof Memory>) {
    this.handle = handle;
  }

  async size(): Promise<number> {
    return (await this.handle.call("GetSize")).size;
  }

  /** Fewer bytes than `count` means the end. By default, all that there is. */
  async readAt(offset = 0, count = Infinity): Promise<Uint8Array> {
    const total = count <= BY_CALLS_BYTES ? count : Math.max(0, Math.min(count, (await this.size()) - offset));
    const pieces: Uint8Array[] = [];
    for (const at of starts(total, BY_CALLS_BYTES)) {
      const read = (size: number, start: number): Promise<{ data: Uint8Array }> =>
        this.handle.call("ReadAt", { count: size, offset: offset + at + start });
      pieces.push(await readByCalls(this.handle.connection, Math.min(BY_CALLS_BYTES, total - at), read));
    }
    return concat(pieces);
  }

  /** Each 512 KiB is all or nothing. */
  async writeAt(offset: number, content: string | Uint8Array): Promise<void> {
    const bytes = typeof content === "string" ? toUtf8(content) : content;
    for (const at of starts(bytes.length, BY_CALLS_BYTES)) {
      await writeByCalls(this.handle.connection, bytes.subarray(at, at + BY_CALLS_BYTES), (data, start) =>
        this.handle.call("WriteAt", { data, offset: offset + at + start }),
      );
    }
  }

  close(): Promise<void> {
    return this.handle.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
