import type { Listing } from "@berth/protocol/volume/attributes";
import { unpackListing } from "@berth/protocol/volume/packed-listing";
import { ignore } from "../core/handle.ts";
import { atEndOfTick } from "../core/timers.ts";
import { hasStatus } from "../error.ts";
import { persist } from "./operations.ts";
import type { Site } from "./site.ts";
import { type DirectoryEntry, entryOf } from "./stats.ts";

/** Listings that are asked for together, and so share a frame. */
const PAGES_AT_ONCE = 32;
/** The server lists the next batches while the caller goes through one. */
const BATCHES_AT_ONCE = 3;

export interface WalkEntry extends DirectoryEntry {
  /** Relative to where the walk began. */
  readonly path: string;
}

export async function listPage(
  site: Site,
  path: string,
  { after, stat }: { after?: string; stat?: boolean },
): Promise<Listing> {
  const { entries, packed, next } = await site.at(path, true, (exact, { root }) =>
    persist(() => root.call("List", { path: exact, after, stat, pack: true })),
  );
  return { entries: packed === undefined ? entries : unpackListing(packed), next };
}

/** Holds a few batches of pages and the paths of the directories still to list, whatever the size of the tree. */
export async function* walk(
  list: (directory: string, after: string | undefined) => Promise<Listing>,
): AsyncGenerator<WalkEntry> {
  const todo: { directory: string; after?: string }[] = [{ directory: "" }];
  const pageOf = async ({ directory, after }: (typeof todo)[number]): Promise<Listing & { directory: string }> => {
    try {
      return { directory, ...(await list(directory, after)) };
    } catch (error) {
      // It was removed since its parent was listed.
      if (directory !== "" && hasStatus(error, "NOT_FOUND")) return { directory, entries: [] };
      throw error;
    }
  };
  const asked: Promise<(Listing & { directory: string })[]>[] = [];
  while (todo.length + asked.length > 0) {
    while (todo.length > 0 && asked.length < BATCHES_AT_ONCE) {
      const batch = Promise.all(todo.splice(-PAGES_AT_ONCE).map(pageOf));
      batch.catch(ignore); // It is reported in its turn.
      asked.push(batch);
      // Twice, because the batch's own frame leaves at the end of this tick, behind the first.
      await new Promise<void>((resolve) => atEndOfTick(() => atEndOfTick(resolve)));
    }
    for (const { directory, entries, next } of (await asked.shift()) ?? []) {
      if (next !== undefined) todo.push({ directory, after: next });
      for (const entry of entries) {
        const path = directory === "" ? entry.name : `${directory}/${entry.name}`;
        if (entry.type === "DIRECTORY") todo.push({ directory: path });
        const { name, type, stats } = entryOf(entry);
        yield { name, type, stats, path };
      }
    }
  }
}
