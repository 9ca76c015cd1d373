import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { bytesOf, type Content, collect, partsOf } from "../core/bytes.ts";
import { download, type Span } from "../core/download.ts";
import type { ResourceRef } from "../core/resource.ts";
import { PART_BYTES } from "./file-handle.ts";
import { persist, type Written } from "./operations.ts";
import type { Site } from "./site.ts";
import { type UploadOptions, upload } from "./upload.ts";

function fileUrl(ref: ResourceRef, exact: string): string {
  return `${ref.path()}/files/${exact === "." ? "" : exact.split("/").map(encodeURIComponent).join("/")}`;
}

/** A small file comes with the reply, and a large one by the file routes. */
function read(site: Site, path: string, span: Span): Promise<Uint8Array | AsyncGenerator<Uint8Array>> {
  return site.at(path, true, async (exact, { root, ref }) => {
    const { data } = await persist(() => root.call("ReadFile", { path: exact, stat: false }));
    if (data !== undefined) return data;
    return download(ref.endpoint, fileUrl(ref, exact), span);
  });
}

export async function readWhole(site: Site, path: string): Promise<Uint8Array> {
  const content = await read(site, path, {});
  return content instanceof Uint8Array ? content : collect(content);
}

export async function* readChunks(site: Site, path: string, span: Span): AsyncGenerator<Uint8Array> {
  const { offset = 0, length = Infinity } = span;
  const content = await read(site, path, span);
  if (!(content instanceof Uint8Array)) yield* content;
  else if (offset < content.length && length > 0) yield content.subarray(offset, offset + length);
}

export async function writeWhole(site: Site, path: string, content: Content, options: UploadOptions): Promise<Written> {
  options.signal?.throwIfAborted();
  const bytes = bytesOf(content);
  if (bytes !== undefined && bytes.length <= VOLUME_LIMITS.wholeFileBytes) {
    const written = await site.at(path, true, (exact, on) => on.exact.writeFile(exact, bytes, options));
    options.onProgress?.(bytes.length);
    return written;
  }
  const parts = partsOf(bytes ?? content, PART_BYTES, options.signal);
  try {
    const first = (await parts.next()).value ?? new Uint8Array(0);
    if (first.length <= VOLUME_LIMITS.wholeFileBytes) return await writeWhole(site, path, first, options);
    const all = (async function* (): AsyncGenerator<Uint8Array> {
      yield first;
      yield* parts;
    })();
    return await upload(site, path, all, options);
  } finally {
    await parts.return();
  }
}

/** A stream whose bytes `consume` reads. It closes once `consume` is done, and fails as that does. */
export function writableFor(consume: (content: Content) => Promise<unknown>): WritableStream<Uint8Array> {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const writer = writable.getWriter();
  const written = consume(readable);
  written.catch(() => {});
  const orItsFailure = (step: Promise<void>): Promise<void> =>
    step.catch((error: unknown) => written.then(() => Promise.reject(error)));
  return new WritableStream({
    write: (chunk) => orItsFailure(writer.write(chunk)),
    close: async () => void (await orItsFailure(writer.close()).then(() => written)),
    abort: (reason) => writer.abort(reason),
  });
}
