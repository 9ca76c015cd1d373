import type { File } from "@berth/protocol/volume/file";
import { ignore } from "../core/handle.ts";
import { FileHandle } from "./file-handle.ts";
import { type WriteOptions, type Written, writeArgs } from "./operations.ts";
import type { Site } from "./site.ts";

/** One part is being stored while the next is on its way. */
const PARTS_IN_FLIGHT = 2;

export interface UploadOptions extends WriteOptions {
  /** Called with the number of bytes stored so far. */
  readonly onProgress?: (bytes: number) => void;
  readonly signal?: AbortSignal;
}

function isHole(part: Uint8Array): boolean {
  for (let at = 0; at < part.length; at++) if (part[at] !== 0) return false;
  return part.length > 0;
}

/** Sends the parts into an unnamed file, whose content takes the place of that at `path` only once it is whole. */
export async function upload(
  site: Site,
  path: string,
  parts: AsyncIterable<Uint8Array>,
  options: UploadOptions,
): Promise<Written> {
  const { root, args, staged } = await site.at(path, true, async (exact, { root, ref }) => {
    const args = writeArgs(exact, options);
    const staged = new FileHandle(root.open<typeof File, "StageFile">("StageFile", args), ref);
    await staged.handle.opened;
    return { root, args, staged };
  });
  const sending: Promise<void>[] = [];
  let [offset, stored] = [0, 0];
  try {
    for await (const part of parts) {
      options.signal?.throwIfAborted();
      // Of a hole, only the last byte need travel, to give the file its length.
      const skipped = isHole(part) ? part.length - 1 : 0;
      const sent = staged.writeAt(offset + skipped, part.subarray(skipped)).then(() => {
        stored += part.length;
        options.onProgress?.(stored);
      });
      sent.catch(ignore);
      offset += part.length;
      if (sending.push(sent) >= PARTS_IN_FLIGHT) await sending.shift();
    }
    await Promise.all(sending);
    options.signal?.throwIfAborted();
    const { etag = "", created } = await root.call("WriteFile", { ...args, from: staged.handle.number });
    return { etag, created };
  } finally {
    await staged.close();
  }
}
