import { MiB } from "@berth/protocol/limits";
import { toUtf8 } from "@berth/protocol/text";
import type { AllocateMode, File, SeekOrigin } from "@berth/protocol/volume/file";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import type { LockInfo } from "@berth/protocol/volume/locks";
import type { Memory } from "@berth/protocol/volume/memory";
import { collect } from "../core/bytes.ts";
import { asStream, creditReader } from "../core/credit-stream.ts";
import type { Span } from "../core/download.ts";
import type { Handle } from "../core/handle.ts";
import type { ResourceRef } from "../core/resource.ts";
import { type Lock, type LockOptions, type LockSpan, lockHandle, queryLock } from "./lock.ts";
import { MemoryHandle, type MemoryOptions } from "./memory-handle.ts";
import { type Attributes, type Stats, statsOf, wireAttributes } from "./stats.ts";
import { BY_CALLS_BYTES, readByCalls, starts, writeByCalls } from "./transfers.ts";
import { Xattrs } from "./xattrs.ts";

const STREAM_WINDOW_BYTES = 2 * MiB;
/** One request's body. It is held in memory until it is stored, in case it must be sent again. */
export const PART_BYTES: number = 8 * MiB;

/** An open file. Reads and writes take any size; the SDK picks how the bytes travel. */
export class FileHandle implements AsyncDisposable {
  /** The protocol's own methods. */
  readonly handle: Handle<typeof File>;
  readonly #ref: ResourceRef;

  constructor(handle: Handle<typeof File>, ref: ResourceRef) {
    this.handle = handle;
    this.#ref = ref;
  }

  /** Reads at the handle's offset and moves it. Fewer bytes than `count` means the end of the file. */
  async read(count: number): Promise<Uint8Array> {
    if (count <= BY_CALLS_BYTES)
      return readByCalls(this.handle.connection, count, (size) => this.handle.call("Read", { count: size }));
    const data = await this.readAt(await this.seek(0, "CURRENT"), count);
    await this.seek(data.length, "CURRENT");
    return data;
  }

  readAt(offset: number, count: number): Promise<Uint8Array> {
    if (count > BY_CALLS_BYTES) return collect(this.stream({ offset, length: count }));
    return readByCalls(this.handle.connection, count, (size, start) =>
      this.handle.call("ReadAt", { count: size, offset: offset + start }),
    );
  }

  /** Writes at the handle's offset, or at the end in append mode. Each 512 KiB is all or nothing. */
  async write(content: string | Uint8Array): Promise<void> {
    const bytes = typeof content === "string" ? toUtf8(content) : content;
    const write = (data: Uint8Array): Promise<unknown> => this.handle.call("Write", { data });
    // The short piece goes first. Were it last, it could fit into a full volume after a longer one had not.
    const lacking = (BY_CALLS_BYTES - (bytes.length % BY_CALLS_BYTES)) % BY_CALLS_BYTES;
    await Promise.all(
      starts(bytes.length, BY_CALLS_BYTES).map((at) =>
        writeByCalls(
          this.handle.connection,
          bytes.subarray(Math.max(0, at - lacking), at - lacking + BY_CALLS_BYTES),
          write,
        ),
      ),
    );
  }

  async writeAt(offset: number, content: string | Uint8Array): Promise<void> {
    const bytes = typeof content === "string" ? toUtf8(content) : content;
    if (bytes.length <= BY_CALLS_BYTES) {
      await writeByCalls(this.handle.connection, bytes, (data, start) =>
        this.handle.call("WriteAt", { data, offset: offset + start }),
      );
      return;
    }
    await this.sync(); // The body must not overtake calls that are on their way.
    const { endpoint } = this.#ref;
    const url = `${this.#ref.path()}/handles/${this.handle.connection.id}/${this.handle.number}`;
    for (const start of starts(bytes.length, PART_BYTES)) {
      const init = { method: "PUT", parts: [bytes.subarray(start, start + PART_BYTES)] };
      await endpoint.retrying(() => endpoint.exchange(`${url}?offset=${offset + start}`, init));
    }
  }

  /** The file's bytes as they are when each piece is read. It does not move the handle's offset. */
  stream({ offset = 0, length = Infinity }: Span = {}): ReadableStream<Uint8Array> {
    const reader = this.handle.open<typeof File>("Clone");
    const pieces = creditReader(reader, {
      event: "OnData",
      from: offset,
      to: offset + length,
      window: STREAM_WINDOW_BYTES,
      read: ({ offset: at, data, end }) => ({ item: data.length > 0 ? data : undefined, next: at + data.length, end }),
      done: () => void reader.close(),
    });
    return asStream(pieces);
  }

  /** Gives the new offset. */
  async seek(offset: number, origin: SeekOrigin = "START"): Promise<number> {
    return (await this.handle.call("Seek", { origin, offset })).offsetFromStart;
  }

  async truncate(length = 0): Promise<void> {
    await this.handle.call("Resize", { length });
  }

  /**
   * Reserves room, so that writes to the range cannot find the volume full, and grows the file to hold it. `modes`
   * are those of Linux's `fallocate`. A long range goes 64 MiB at a time, and a failure leaves the earlier parts done.
   */
  async allocate(offset: number, length: number, modes: readonly AllocateMode[] = []): Promise<void> {
    const shifts = modes.includes("COLLAPSE_RANGE") || modes.includes("INSERT_RANGE");
    const end = offset + length;
    const step = VOLUME_LIMITS.reworkBytes;
    // Parts start on whole steps, so that none touches more blocks than one call may.
    for (let at = offset, next = at; ; at = next) {
      next = shifts || end > VOLUME_LIMITS.fileBytes ? end : Math.min(end, at - (at % step) + step);
      await this.handle.call("Allocate", { offset: at, length: next - at, mode: modes });
      if (!(next < end)) return;
    }
  }

  async memory({ snapshot, writable }: MemoryOptions = {}): Promise<MemoryHandle> {
    const access = writable ? (["READ", "WRITE"] as const) : (["READ"] as const);
    const flags = [...access, snapshot ? "PRIVATE_CLONE" : "SHARED_BUFFER"] as const;
    const memory = this.handle.open<typeof Memory>("GetBackingMemory", { flags });
    await memory.opened;
    return new MemoryHandle(memory);
  }

  xattrs(): Xattrs {
    return new Xattrs((use) => use(this.handle));
  }

  async stat(): Promise<Stats> {
    return statsOf(await this.handle.call("Stat"));
  }

  async setAttributes(attributes: Attributes): Promise<void> {
    await this.handle.call("UpdateAttributes", wireAttributes(attributes));
  }

  /** Waits for an advisory lock. A handle's locks merge and convert, as those of `fcntl` do. */
  lock(options: LockOptions = {}): Promise<Lock> {
    return lockHandle(this.handle, options);
  }

  /** A lock of another handle that is in the way of this one, if there is any. */
  queryLock(span: LockSpan = {}): Promise<LockInfo | undefined> {
    return queryLock(this.handle, span);
  }

  /** Waits until there are bytes past the handle's offset. */
  async readable(): Promise<void> {
    await this.handle.call("WaitSignals", { signals: ["READABLE"] });
  }

  /** Waits for the calls made so far. Each is stored by the time that it is answered. */
  async sync(): Promise<void> {
    await this.handle.call("Sync");
  }

  close(): Promise<void> {
    return this.handle.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
