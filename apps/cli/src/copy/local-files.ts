import * as fs from "node:fs";
import { open } from "node:fs/promises";
import { dirname, join } from "node:path";
import { KiB, MiB } from "@berth/protocol/limits";
import { randomId } from "@berth/protocol/text";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { toSeconds } from "./times.ts";
import { type Bytes, ChangedError, codeOf, type Info } from "./tree.ts";

// Small files use the synchronous calls: they cost less than a trip to the thread pool, and hold one descriptor.

/** What was listed as a file may be a symlink or a FIFO by now. */
const READ_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK;
const CHUNK_BYTES = 1 * MiB;
const HOLE = Buffer.alloc(16 * KiB);

function checkUnchanged(fd: number, { size, mtimeNs }: Info): void {
  const now = fs.fstatSync(fd, { bigint: true });
  if (!now.isFile() || Number(now.size) !== size || now.mtimeNs !== mtimeNs) throw new ChangedError();
}

async function* readChunks(path: string, info: Info): AsyncGenerator<Uint8Array> {
  const file = await open(path, READ_FLAGS);
  try {
    for (let at = 0; at < info.size; ) {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES, at);
      checkUnchanged(file.fd, info);
      if (bytesRead === 0) return;
      at += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

/** The version of the file that `info` describes, or else a `ChangedError`. */
export function readLocal(path: string, info: Info): Bytes {
  if (info.size > VOLUME_LIMITS.wholeFileBytes) return readChunks(path, info);
  const fd = fs.openSync(path, READ_FLAGS);
  try {
    checkUnchanged(fd, info);
    const bytes = fs.readFileSync(fd);
    checkUnchanged(fd, info);
    return bytes;
  } finally {
    fs.closeSync(fd);
  }
}

const unfinished = new Set<string>();
let isGuarded = false;

function removeUnfinishedOnExit(): void {
  if (isGuarded) return;
  isGuarded = true;
  const removeAll = (): void => {
    for (const path of unfinished) fs.rmSync(path, { force: true });
  };
  process.once("exit", removeAll);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => {
      removeAll();
      process.kill(process.pid, signal);
    });
  }
}

const PARTIAL_NAME = /^\.berth-(\d+)-[0-9a-f]{32}\.part$/;

export const isPartial = (name: string): boolean => PARTIAL_NAME.test(name);

/** True for a partial file whose writer was killed. */
export function isAbandoned(name: string): boolean {
  const pid = PARTIAL_NAME.exec(name)?.[1];
  try {
    return pid !== undefined && !process.kill(Number(pid), 0);
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}

/** Leaves runs of zeros unwritten, so that a sparse file stays sparse. */
function writeSparse(fd: number, chunk: Uint8Array, position: number): void {
  let written = 0;
  const writeUpTo = (end: number): void => {
    while (written < end) written += fs.writeSync(fd, chunk, written, end - written, position + written);
  };
  for (let at = 0; at < chunk.length; at += HOLE.length) {
    const piece = chunk.subarray(at, at + HOLE.length);
    if (HOLE.compare(piece, 0, piece.length, 0, piece.length) !== 0) continue;
    writeUpTo(at);
    written = at + piece.length;
  }
  writeUpTo(chunk.length);
}

/** Writes beside `path` and renames, which also replaces a link at `path` rather than writing through it. */
export async function writeLocal(
  path: string,
  bytes: Bytes,
  { mode, mtimeNs }: Partial<Info>,
  onProgress?: (bytes: number) => void,
): Promise<void> {
  removeUnfinishedOnExit();
  const partial = join(dirname(path), `.berth-${process.pid}-${randomId()}.part`);
  const fd = fs.openSync(partial, "wx", mode === undefined ? 0o666 : 0o600);
  unfinished.add(partial);
  try {
    try {
      if (bytes instanceof Uint8Array) fs.writeFileSync(fd, bytes);
      else {
        let size = 0;
        for await (const chunk of bytes) {
          writeSparse(fd, chunk, size);
          size += chunk.length;
          onProgress?.(size);
        }
        fs.ftruncateSync(fd, size);
      }
      if (mode !== undefined) fs.fchmodSync(fd, mode);
      if (mtimeNs !== undefined) fs.futimesSync(fd, new Date(), toSeconds(mtimeNs));
    } finally {
      fs.closeSync(fd);
    }
    fs.renameSync(partial, path);
  } catch (error) {
    fs.rmSync(partial, { force: true });
    throw error;
  } finally {
    unfinished.delete(partial);
  }
}
