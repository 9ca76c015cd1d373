import type { Listing } from "@berth/protocol/volume/attributes";
import { unpackListing } from "@berth/protocol/volume/packed-listing";
import { hasStatus } from "../error.ts";
import { persist } from "./operations.ts";
import type { Site } from "./site.ts";
import { type DirectoryEntry, entryOf } from "./stats.ts";

/** Listings that are asked for together, and so share a frame. */
const PAGES_AT_ONCE = 64;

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

/** Holds one batch of pages and the paths of the directories still to list, whatever the size of the tree. */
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
  while (todo.length > 0) {
    for (const { directory, entries, next } of await Promise.all(todo.splice(-PAGES_AT_ONCE).map(pageOf))) {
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
