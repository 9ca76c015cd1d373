import { createReadStream, createWriteStream, statSync } from "node:fs";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { isRemote } from "../support/remote.ts";
import type { Places } from "./places.ts";
import { naming, type Tally } from "./tally.ts";

/** True for `-`, and for a pipe or device such as `<(command)` or /dev/null, which is used and never replaced. */
export function isStream(text: string): boolean {
  if (text === "-") return true;
  try {
    const stats = isRemote(text) ? undefined : statSync(text);
    return stats !== undefined && (stats.isFIFO() || stats.isCharacterDevice());
  } catch {
    return false; // The copy itself will name the cause.
  }
}

export async function copyFromStream(places: Places, source: string, destination: string, tally: Tally): Promise<void> {
  const { tree, path, found } = await places.destination(destination);
  if (found?.type === "directory" || destination.endsWith("/")) {
    throw naming(destination, "a stream has no name of its own, so name the file");
  }
  await tree.makeParents(path);
  let size = 0;
  await tree.write(path, source === "-" ? process.stdin : createReadStream(source), {}, (bytes) => {
    size = bytes;
    tally.moved(tree.show(path), bytes, 0);
  });
  tally.changed("copy", tree.show(path), { type: "file", size });
}

export async function copyToStream(places: Places, source: string, destination: string): Promise<void> {
  const { tree, path, found } = await places.source(source);
  if (found.type !== "file") throw naming(source, "only a file can be copied to a stream");
  const bytes = await tree.read(path, found);
  const output: Writable = destination === "-" ? process.stdout : createWriteStream(destination);
  await pipeline(bytes instanceof Uint8Array ? [bytes] : bytes, output, { end: destination !== "-" });
}
