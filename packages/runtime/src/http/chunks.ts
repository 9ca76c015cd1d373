import { KiB } from "@berth/protocol/limits";

const CHUNK_BYTES = 128 * KiB;

export interface ChunkReader {
  /** Undefined at the end. A chunk is good only until the next call, which takes its memory back. */
  read(): Promise<Uint8Array | undefined>;
  release(): void;
}

/** A reader that brings its own buffer gets large chunks; the plain one of Workers gets a few KiB at a time. */
export function chunkReader(body: ReadableStream<Uint8Array> | null, most = Infinity): ChunkReader {
  if (body === null) return { read: async () => undefined, release() {} };
  try {
    const reader = body.getReader({ mode: "byob" });
    let scratch = new ArrayBuffer(Math.max(1, Math.min(most, CHUNK_BYTES)));
    const read = async (): Promise<Uint8Array | undefined> => {
      const { value } = await reader.read(new Uint8Array(scratch));
      if (value === undefined || value.length === 0) return undefined;
      scratch = value.buffer;
      return value;
    };
    return { read, release: () => reader.releaseLock() };
  } catch {
    const reader = body.getReader();
    return { read: async () => (await reader.read()).value, release: () => reader.releaseLock() };
  }
}
