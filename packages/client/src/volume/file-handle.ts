import { KiB, LIMITS, MiB } from "@berth/protocol/limits";
import { concat, toUtf8 } from "@berth/protocol/text";
import type { File, SeekOrigin } from "@berth/protocol/volume/file";
import { settleAtomic } from "../core/atomic.ts";
import { asBody, collect } from "../core/bytes.ts";
import { creditStream } from "../core/credit-stream.ts";
import type { Span } from "../core/download.ts";
import type { Handle } from "../core/handle.ts";
import type { ResourceRef } from "../core/resource.ts";
import { type Attributes, type Stats, statsOf, wireAttributes } from "./stats.ts";

/** Up to this much moves as calls in one frame; more as a stream or a request's body. */
const BY_CALLS_BYTES = 512 * KiB;
const STREAM_WINDOW_BYTES = 2 * MiB;
/** One request's body. It is held in memory until it is stored, in case it must be sent again. */
export const PART_BYTES = 8 * MiB;

/** The starts of the pieces of `size` that make up `length` bytes. There is always one. */
const starts = (length: number, size: number): number[] =>
  Array.from({ length: Math.max(1, Math.ceil(length / size)) }, (_, index) => index * size);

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
    if (count <= BY_CALLS_BYTES) return this.#readByCalls(count, (size) => this.handle.call("Read", { count: size }));
    const data = await this.readAt(await this.seek(0, "CURRENT"), count);
    await this.seek(data.length, "CURRENT");
    return data;
  }

  readAt(offset: number, count: number): Promise<Uint8Array> {
    if (count > BY_CALLS_BYTES) return collect(this.stream({ offset, length: count }));
    return this.#readByCalls(count, (size, start) =>
      this.handle.call("ReadAt", { count: size, offset: offset + start }),
    );
  }

  /** Writes at the handle's offset, or at the end in append mode. Each 512 KiB is all or nothing. */
  async write(content: string | Uint8Array): Promise<void> {
    const bytes = typeof content === "string" ? toUtf8(content) : content;
    const write = (data: Uint8Array): Promise<unknown> => this.handle.call("Write", { data });
    await Promise.all(
      starts(bytes.length, BY_CALLS_BYTES).map((at) =>
        this.#writeByCalls(bytes.subarray(at, at + BY_CALLS_BYTES), write),
      ),
    );
  }

  async writeAt(offset: number, content: string | Uint8Array): Promise<void> {
    const bytes = typeof content === "string" ? toUtf8(content) : content;
    if (bytes.length <= BY_CALLS_BYTES) {
      await this.#writeByCalls(bytes, (data, start) => this.handle.call("WriteAt", { data, offset: offset + start }));
      return;
    }
    await this.sync(); // The body must not overtake calls that are on their way.
    const { endpoint } = this.#ref;
    const url = `${this.#ref.path()}/handles/${this.handle.connection.id}/${this.handle.number}`;
    for (const start of starts(bytes.length, PART_BYTES)) {
      const init = { method: "PUT", body: asBody(bytes.subarray(start, start + PART_BYTES)) };
      await endpoint.retrying(async () =>
        (await endpoint.fetch(`${url}?offset=${offset + start}`, init)).arrayBuffer(),
      );
    }
  }

  /** The file's bytes as they are when each piece is read. It does not move the handle's offset. */
  stream({ offset = 0, length = Infinity }: Span = {}): ReadableStream<Uint8Array> {
    const reader = this.handle.open<typeof File>("Clone");
    return creditStream(reader, {
      event: "OnData",
      from: offset,
      to: offset + length,
      window: STREAM_WINDOW_BYTES,
      read: ({ offset: at, data, end }) => ({ items: data.length > 0 ? [data] : [], next: at + data.length, end }),
      done: () => void reader.close(),
    });
  }

  /** Gives the new offset. */
  async seek(offset: number, origin: SeekOrigin = "START"): Promise<number> {
    return (await this.handle.call("Seek", { origin, offset })).offsetFromStart;
  }

  async truncate(length = 0): Promise<void> {
    await this.handle.call("Resize", { length });
  }

  async stat(): Promise<Stats> {
    return statsOf(await this.handle.call("Stat"));
  }

  async setAttributes(attributes: Attributes): Promise<void> {
    await this.handle.call("UpdateAttributes", wireAttributes(attributes));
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

  #inOneFrame<A>(length: number, call: (start: number) => Promise<A>): Promise<A[]> {
    const calls = (): Promise<A>[] => starts(length, LIMITS.transferBytes).map(call);
    return length <= LIMITS.transferBytes
      ? Promise.all(calls())
      : settleAtomic(this.handle.connection.atomically(calls));
  }

  async #readByCalls(
    count: number,
    read: (size: number, start: number) => Promise<{ data: Uint8Array }>,
  ): Promise<Uint8Array> {
    const pieces = await this.#inOneFrame(count, (start) => read(Math.min(LIMITS.transferBytes, count - start), start));
    return concat(pieces.map(({ data }) => data));
  }

  #writeByCalls(bytes: Uint8Array, write: (data: Uint8Array, start: number) => Promise<unknown>): Promise<unknown> {
    return this.#inOneFrame(bytes.length, (start) => write(bytes.subarray(start, start + LIMITS.transferBytes), start));
  }
}
