import { BerthError, merkleRoot, type Volume } from "@berth/client";
import { folderOf, join, nameOf } from "../ui/paths.ts";

/** A larger file goes in pieces of this size, into a partial file that a later attempt continues. */
const PIECE_BYTES = 4 * 1024 * 1024;
/** How much of a file's name its partial file keeps, which leaves room for the rest in any script. */
const NAME_CHARACTERS = 56;

export interface Sending {
  readonly path: string;
  readonly file: File;
  readonly mayReplace: boolean;
  /** Whether the token can read and set attributes, and so recognise and continue an earlier attempt. */
  readonly mayStat: boolean;
  readonly signal: AbortSignal;
  onProgress(bytes: number): void;
}

/** "exists": another file has the name, and was left alone. */
export type Outcome = "sent" | "exists";

function unless(status: BerthError["status"]): (error: unknown) => undefined {
  return (error) => {
    if (!(error instanceof BerthError && error.status === status)) throw error;
  };
}

/** Named after the source, so that only the same file continues it. */
async function partialOf(path: string, file: File): Promise<string> {
  const hash = await merkleRoot(JSON.stringify([path, file.size, file.lastModified]));
  return join(folderOf(path), `${[...nameOf(path)].slice(0, NAME_CHARACTERS).join("")}.${hash.slice(0, 12)}.part`);
}

async function sendInPieces(volume: Volume, sending: Sending): Promise<Outcome> {
  const { path, file, signal, onProgress } = sending;
  const partial = await partialOf(path, file);
  if (folderOf(path) !== ".") await volume.mkdir(folderOf(path), { recursive: true });
  const handle = await volume.open(partial, ["PERM_WRITE_BYTES", "FLAG_MAYBE_CREATE"]);
  try {
    const { size } = await volume.stat(partial);
    for (let offset = size - (size % PIECE_BYTES); offset < file.size && !signal.aborted; offset += PIECE_BYTES) {
      onProgress(offset);
      await handle.writeAt(offset, new Uint8Array(await file.slice(offset, offset + PIECE_BYTES).arrayBuffer()));
    }
  } finally {
    await handle.close();
  }
  if (signal.aborted) await volume.rm(partial, { force: true });
  signal.throwIfAborted();
  const options = { exclusive: !sending.mayReplace, mtime: file.lastModified };
  const moved = volume.moveContent(partial, path, options).then(() => true);
  return (await moved.catch(unless("ALREADY_EXISTS"))) ? "sent" : "exists";
}

/** Removes what an upload that is given up has left. */
export async function discard(volume: Volume, path: string, file: File): Promise<void> {
  if (file.size > PIECE_BYTES) await volume.rm(await partialOf(path, file), { force: true });
}

/** Uploads a file, unless one of the same size and time is there. It appears under its name only when it is whole. */
export async function send(volume: Volume, sending: Sending): Promise<Outcome> {
  const { path, file, mayReplace, mayStat, signal, onProgress } = sending;
  const present = mayStat ? await volume.stat(path).catch(unless("NOT_FOUND")) : undefined;
  if (present?.size === file.size && Math.round(present.mtimeMs) === file.lastModified) return "sent";
  if (present !== undefined && !mayReplace) return "exists";
  if (mayStat && file.size > PIECE_BYTES) return sendInPieces(volume, sending);
  const mtime = mayStat ? file.lastModified : undefined;
  const options = { parents: true, exclusive: !mayReplace, mtime, signal, onProgress };
  return (await volume.writeFile(path, file, options).catch(unless("ALREADY_EXISTS"))) ? "sent" : "exists";
}
