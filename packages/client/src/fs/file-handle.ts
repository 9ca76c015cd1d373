import { concat } from "@berth/protocol/text";
import { streamOf } from "../core/bytes.ts";
import type { FileHandle as VolumeFile } from "../volume/file-handle.ts";
import { type Mode, modeOf, ownerOf, type TimeLike, timesOf } from "./arguments.ts";
import { constants } from "./constants.ts";
import {
  bufferOf,
  type Data,
  decode,
  type Encoding,
  type EncodingOption,
  encode,
  optionsOf,
  piecesOf,
} from "./encoding.ts";
import { attempt, Refusal } from "./errors.ts";
import { type BigIntStats, type StatOptions, type Stats, statsFrom } from "./stats.ts";

const PIECE_BYTES = 512 * 1024;
const DEFAULT_READ_BYTES = 16_384;

/** Null or -1 is the handle's own position, which then moves. */
type Position = number | bigint | null;

interface Span {
  readonly offset?: number | null;
  readonly length?: number | null;
  readonly position?: Position;
}

type Read<View> = Promise<{ bytesRead: number; buffer: View }>;
type Written<View> = Promise<{ bytesWritten: number; buffer: View }>;

const offsetOf = (position: Position | undefined): number | undefined =>
  position === undefined || position === null || position < 0 ? undefined : Number(position);

function partOf(view: ArrayBufferView, { offset, length }: Span): Uint8Array {
  const start = offset ?? 0;
  const end = start + (length ?? view.byteLength - start);
  if (start >= 0 && start <= end && end <= view.byteLength) return encode(view).subarray(start, end);
  const error = new RangeError(`bytes ${start} to ${end} lie outside a buffer of ${view.byteLength}`);
  throw Object.assign(error, { code: "ERR_OUT_OF_RANGE" });
}

/** Node's `FileHandle`, but for the two methods that give Node streams. */
export class FileHandle implements AsyncDisposable {
  /** A number for show, and -1 once the handle is closed. No system call takes it. */
  fd: number;
  readonly #file: VolumeFile;
  readonly #flags: number;
  /** The calls so far. A large read or write takes several steps, and `close` must not come between them. */
  #last: Promise<unknown> = Promise.resolve();

  constructor(file: VolumeFile, flags: number) {
    this.fd = file.handle.number;
    this.#file = file;
    this.#flags = flags;
  }

  read<View extends ArrayBufferView>(buffer: View, span?: Span): Read<View>;
  read<View extends ArrayBufferView>(
    buffer: View,
    offset: number | null,
    length?: number | null,
    position?: Position,
  ): Read<View>;
  read<View extends ArrayBufferView = Uint8Array>(options?: Span & { readonly buffer?: View }): Read<View>;
  async read(
    first: ArrayBufferView | (Span & { readonly buffer?: ArrayBufferView }) = {},
    offset?: Span | number | null,
    length?: number | null,
    position?: Position,
  ): Read<ArrayBufferView> {
    if (!ArrayBuffer.isView(first))
      return this.read(first.buffer ?? bufferOf(new Uint8Array(DEFAULT_READ_BYTES)), first);
    const span = offset !== null && typeof offset === "object" ? offset : { offset, length, position };
    const into = partOf(first, span);
    const data = await this.#read(into.length, span.position);
    into.set(data);
    return { bytesRead: data.length, buffer: first };
  }

  async readv<Views extends readonly ArrayBufferView[]>(
    buffers: Views,
    position?: Position,
  ): Promise<{ bytesRead: number; buffers: Views }> {
    const data = await this.#read(
      buffers.reduce((sum, { byteLength }) => sum + byteLength, 0),
      position,
    );
    let at = 0;
    for (const view of buffers) {
      encode(view).set(data.subarray(at, at + view.byteLength));
      at += view.byteLength;
    }
    return { bytesRead: data.length, buffers };
  }

  write<View extends ArrayBufferView>(buffer: View, span?: Span): Written<View>;
  write<View extends ArrayBufferView>(
    buffer: View,
    offset: number | null,
    length?: number | null,
    position?: Position,
  ): Written<View>;
  write(text: string, position?: number | null, encoding?: Encoding): Written<string>;
  async write(
    buffer: string | ArrayBufferView,
    second?: Span | number | null,
    third?: Encoding | number | null,
    position?: Position,
  ): Written<string | ArrayBufferView> {
    const [encoding, length] = typeof third === "string" ? [third, undefined] : [undefined, third];
    const span = second !== null && typeof second === "object" ? second : { offset: second, length, position };
    const bytesWritten = await (typeof buffer === "string"
      ? this.#write(encode(buffer, encoding), span.offset)
      : this.#write(partOf(buffer, span), span.position));
    return { bytesWritten, buffer };
  }

  async writev<Views extends readonly ArrayBufferView[]>(
    buffers: Views,
    position?: Position,
  ): Promise<{ bytesWritten: number; buffers: Views }> {
    return { bytesWritten: await this.#write(concat(buffers.map((view) => encode(view))), position), buffers };
  }

  /** From the handle's position to the end. */
  readFile(options?: { readonly encoding?: null } | null): Promise<Uint8Array>;
  readFile(options: Encoding | { readonly encoding: Encoding }): Promise<string>;
  async readFile(options?: Encoding | EncodingOption | null): Promise<string | Uint8Array> {
    const pieces: Uint8Array[] = [];
    for await (const piece of this.#rest()) pieces.push(piece);
    return decode(concat(pieces), optionsOf(options).encoding);
  }

  readableWebStream(): ReadableStream<Uint8Array> {
    return streamOf(this.#rest());
  }

  /** Closes the handle at the end, as Node's does. */
  async *readLines(): AsyncGenerator<string> {
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    let partial = "";
    try {
      for await (const piece of this.#rest()) {
        const lines = decoder.decode(piece, { stream: true }).split("\n");
        lines[0] = partial + lines[0];
        partial = lines.pop() ?? "";
        for (const line of lines) yield line.replace(/\r$/, "");
      }
      partial += decoder.decode();
      if (partial !== "") yield partial;
    } finally {
      await this.close();
    }
  }

  /** At the handle's position. It truncates nothing. */
  async writeFile(data: Data, options?: Encoding | EncodingOption | null): Promise<void> {
    for await (const piece of piecesOf(data, optionsOf(options).encoding)) await this.#write(piece, null);
  }

  appendFile(data: Data, options?: Encoding | EncodingOption | null): Promise<void> {
    return this.writeFile(data, options);
  }

  stat(options?: { readonly bigint?: false }): Promise<Stats>;
  stat(options: { readonly bigint: true }): Promise<BigIntStats>;
  stat(options?: StatOptions): Promise<Stats | BigIntStats> {
    return this.#call("fstat", async () => statsFrom(await this.#file.stat(), options));
  }

  truncate(length = 0): Promise<void> {
    return this.#call("ftruncate", () => {
      if (!this.#writes()) throw new Refusal("EINVAL");
      return this.#file.truncate(Math.max(0, length));
    });
  }

  chmod(mode: Mode): Promise<void> {
    return this.#call("fchmod", () => this.#file.setAttributes({ mode: modeOf(mode) }));
  }

  chown(uid: number, gid: number): Promise<void> {
    return this.#call("fchown", () => this.#file.setAttributes(ownerOf(uid, gid)));
  }

  utimes(atime: TimeLike, mtime: TimeLike): Promise<void> {
    return this.#call("futime", () => this.#file.setAttributes(timesOf(atime, mtime)));
  }

  sync(): Promise<void> {
    return this.#call("fsync", () => this.#file.sync());
  }

  datasync(): Promise<void> {
    return this.#call("fdatasync", () => this.#file.sync());
  }

  async close(): Promise<void> {
    this.fd = -1;
    await this.#last;
    await attempt({ syscall: "close" }, () => this.#file.close());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #call<A>(syscall: string, run: () => Promise<A>, isAllowed = true): Promise<A> {
    const result = attempt({ syscall }, () =>
      this.fd >= 0 && isAllowed ? run() : Promise.reject(new Refusal("EBADF")),
    );
    this.#last = Promise.allSettled([this.#last, result]).then(() => {});
    return result.then((value) => value); // Or a failure that the caller ignores would count as handled.
  }

  #writes(): boolean {
    return (this.#flags & (constants.O_WRONLY | constants.O_RDWR)) !== 0;
  }

  #read(count: number, position: Position | undefined): Promise<Uint8Array> {
    const at = offsetOf(position);
    const read = (): Promise<Uint8Array> => (at === undefined ? this.#file.read(count) : this.#file.readAt(at, count));
    return this.#call("read", read, !(this.#flags & constants.O_WRONLY));
  }

  /** As on Linux, a handle that appends ignores the position. */
  async #write(bytes: Uint8Array, position: Position | undefined): Promise<number> {
    const at = this.#flags & constants.O_APPEND ? undefined : offsetOf(position);
    const write = (): Promise<void> => (at === undefined ? this.#file.write(bytes) : this.#file.writeAt(at, bytes));
    await this.#call("write", write, this.#writes());
    return bytes.length;
  }

  async *#rest(): AsyncGenerator<Uint8Array> {
    for (let isFull = true; isFull; ) {
      const piece = await this.#read(PIECE_BYTES, null);
      if (piece.length > 0) yield piece;
      isFull = piece.length === PIECE_BYTES;
    }
  }
}
