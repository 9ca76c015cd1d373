import { constants } from "./fs/constants.ts";
import { type ContentCalls, contentCalls } from "./fs/content.ts";
import { type CopyCalls, copyCalls } from "./fs/copy.ts";
import { type DirectoryCalls, directoryCalls } from "./fs/directories.ts";
import { type MetadataCalls, metadataCalls } from "./fs/metadata.ts";
import { type NameCalls, nameCalls } from "./fs/names.ts";
import type { Volume } from "./volume/volume.ts";

export type { Dir } from "./fs/directories.ts";
export type { Encoding } from "./fs/encoding.ts";
export type { FsError, PathLike } from "./fs/errors.ts";
export type { FileHandle } from "./fs/file-handle.ts";
export { Dirent, Stats } from "./fs/stats.ts";

/** The functions of `node:fs/promises`. None needs its `this`. */
export interface Fs extends ContentCalls, CopyCalls, DirectoryCalls, MetadataCalls, NameCalls {
  readonly constants: typeof constants;
}

/** `node:fs/promises` on a volume. The token's root is both `/` and the working directory. */
export function createFs(volume: Volume): Fs {
  return {
    constants,
    ...contentCalls(volume),
    ...copyCalls(volume),
    ...directoryCalls(volume),
    ...metadataCalls(volume),
    ...nameCalls(volume),
  };
}
