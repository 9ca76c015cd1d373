import { concat, toUtf8 } from "@berth/protocol/text";
import { unlessAborted } from "./abort.ts";

/** Anything that the SDK takes as content. Text is written as UTF-8. */
export type Content = string | Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** The bytes of content that is in memory already. */
export function bytesOf(content: Content): Uint8Array | undefined {
  if (typeof content === "string") return toUtf8(content);
  return content instanceof ArrayBuffer ? new Uint8Array(content) : content instanceof Uint8Array ? content : undefined;
}

/** By a reader, because Safari's streams cannot be iterated. */
function iteratorOf(source: ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>): AsyncIterator<Uint8Array> {
  if (!("getReader" in source)) return source[Symbol.asyncIterator]();
  const reader = source.getReader();
  const end = { done: true, value: undefined } as const;
  return {
    next: () => reader.read().then((next) => (next.done ? end : next)),
    return: () => reader.cancel().then(() => end),
  };
}

/** `signal` ends the wait for a source that has stalled. */
export async function* chunksOf(content: Content, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  if (typeof content === "string") return yield toUtf8(content);
  if (content instanceof ArrayBuffer) return yield new Uint8Array(content);
  if (content instanceof Uint8Array) return yield content;
  const chunks = iteratorOf(content instanceof Blob ? content.stream() : content);
  const read = (): Promise<IteratorResult<Uint8Array>> => unlessAborted(Promise.resolve(chunks.next()), signal);
  try {
    for (let next = await read(); !next.done; next = await read()) yield next.value;
  } finally {
    await unlessAborted(Promise.resolve(chunks.return?.()), signal).catch(() => {});
  }
}

/** The content in parts of exactly `size` bytes, and last a shorter one, which may be empty. */
export async function* partsOf(content: Content, size: number, signal?: AbortSignal): AsyncGenerator<Uint8Array, void> {
  let held: Uint8Array[] = [];
  let length = 0;
  for await (let chunk of chunksOf(content, signal)) {
    while (length + chunk.length >= size) {
      const head = chunk.subarray(0, size - length);
      yield length === 0 ? head : concat([...held, head]);
      [chunk, held, length] = [chunk.subarray(head.length), [], 0];
    }
    if (chunk.length > 0) held.push(chunk);
    length += chunk.length;
  }
  yield concat(held);
}

export async function collect(content: Content): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of chunksOf(content)) chunks.push(chunk);
  return concat(chunks);
}

export function streamOf<Item>(items: AsyncIterator<Item>): ReadableStream<Item> {
  return new ReadableStream<Item>(
    {
      async pull(controller) {
        const next = await items.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
      cancel: async () => void (await items.return?.()),
    },
    { highWaterMark: 0 },
  );
}

export const lengthOf = (parts: readonly Uint8Array[]): number => parts.reduce((sum, part) => sum + part.length, 0);

/** `bytes` as a request's body. The SDK is never given shared memory. */
export const asBody = (bytes: Uint8Array): Uint8Array<ArrayBuffer> => bytes as Uint8Array<ArrayBuffer>;
