import type { Page, Unlisted, WalkResult } from "@berth/protocol/volume/attributes";
import { ignore } from "../core/handle.ts";
import { atEndOfTick } from "../core/timers.ts";
import { hasStatus } from "../error.ts";
import { persist } from "./operations.ts";
import type { Site } from "./site.ts";
import { type DirectoryEntry, entriesOf } from "./stats.ts";

/** The most calls that are made together, and so share a frame. */
const CALLS_AT_ONCE = 16;
/** The server lists the next batches while the caller goes through one. */
const BATCHES_AT_ONCE = 4;

export interface WalkEntry extends DirectoryEntry {
  /** Relative to where the walk began. */
  readonly path: string;
}

const join = (above: string, under: string): string => (above && under ? `${above}/${under}` : above || under);

export function listPage(site: Site, path: string, { after, stat }: { after?: string; stat?: boolean }): Promise<Page> {
  return site.at(path, true, (exact, { root }) =>
    persist(() => root.call("List", { path: exact, after, stat, pack: true })),
  );
}

function entriesIn(directory: string, page: Page): WalkEntry[] {
  const prefix = directory && `${directory}/`;
  return entriesOf(page).map(({ name, type, stats }) => ({ name, type, stats, path: prefix + name }));
}

/** Holds a few batches of pages and the paths of the directories still to list, whatever the size of the tree. */
async function* pagesUnder(site: Site, top: string): AsyncGenerator<WalkEntry[]> {
  const visit = async ({ path, after }: Unlisted): Promise<WalkResult & { readonly path: string }> => {
    try {
      const found = await site.at(`${top}/${path}`, true, (exact, { root }) =>
        persist(() => root.call("Walk", { path: exact, after })),
      );
      return { path, ...found };
    } catch (error) {
      // It was removed since its parent was listed.
      if (path !== "" && hasStatus(error, "NOT_FOUND")) return { path, pages: [], rest: [] };
      throw error;
    }
  };
  const todo: Unlisted[] = [{ path: "" }];
  const asked: Promise<Awaited<ReturnType<typeof visit>>[]>[] = [];
  const askAhead = async (): Promise<void> => {
    while (todo.length > 0 && asked.length < BATCHES_AT_ONCE) {
      const count = Math.min(CALLS_AT_ONCE, Math.ceil(todo.length / (BATCHES_AT_ONCE - asked.length)));
      const batch = Promise.all(todo.splice(-count).reverse().map(visit));
      batch.catch(ignore); // It is reported in its turn.
      asked.push(batch);
      // Twice, because the batch's own frame leaves at the end of this tick, behind the first.
      await new Promise<void>((resolve) => atEndOfTick(() => atEndOfTick(resolve)));
    }
  };

  await askAhead();
  for (let batch = await asked.shift(); batch !== undefined; batch = await asked.shift()) {
    for (const { path: base, rest } of batch)
      for (const { path, after } of rest.toReversed()) todo.push({ path: join(base, path), after });
    await askAhead();
    for (const { path: base, pages } of batch) for (const page of pages) yield entriesIn(join(base, page.path), page);
  }
}

/** What runs for each entry is kept apart from the rest, so that the engine optimizes it soon and once. */
export async function* walk(site: Site, top: string): AsyncGenerator<WalkEntry> {
  for await (const page of pagesUnder(site, top)) for (const entry of page) yield entry;
}
