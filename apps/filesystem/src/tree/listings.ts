import { holds, RIGHT, type Rights } from "@berth/protocol/rights";
import type { Page, Unlisted, WalkResult } from "@berth/protocol/volume/attributes";
import { nodeTypeOf } from "@berth/protocol/volume/dirents";
import { Sql } from "@berth/runtime";
import { Effect } from "effect";
import { Attachments } from "../store/attachments.ts";
import { Entries, type Subdirectory } from "../store/entries.ts";
import { isDirectory } from "../store/inode.ts";
import { Reaper } from "../store/reaper.ts";
import { statOf } from "./attributes.ts";

const DEFAULT_PAGE = 1000;
/** A page ends early once its symlinks' targets come to this much. */
const PAGE_TARGET_BYTES = 1_000_000;
/** A walk stops after the page that takes it to this many entries. A query and a long target count as several. */
const WALK_ENTRIES = 1500;
const QUERY_ENTRIES = 4;
const ENTRY_TARGET_BYTES = 256;
/** A walk leaves a directory with a longer path for another call, which keeps the paths in its reply short. */
const WALK_PATH_LENGTH = 256;

export interface PageOptions {
  readonly after?: string;
  readonly limit?: number;
  readonly stat?: boolean;
  readonly pack?: boolean;
}

interface Listed {
  readonly page: Page;
  /** Its share of `WALK_ENTRIES`. */
  readonly weight: number;
  readonly directories: readonly Subdirectory[];
}

/** Pages of the directory `id`, as far as `rights` show them. The caller has checked ENUMERATE. */
interface Listings {
  list(rights: Rights, id: number, options: PageOptions): Page;
  /** Goes on into subdirectories, depth first, and names those that it did not reach. */
  walk(rights: Rights, id: number, after: string | undefined): WalkResult;
}

export const makeListings: Effect.Effect<Listings, never, Sql | Entries | Reaper | Attachments> = Effect.gen(
  function* () {
    const sql = yield* Sql;
    const entries = yield* Entries;
    const reaper = yield* Reaper;
    const attachments = (yield* Attachments).all;

    const packedPage = (id: number, after: string, limit: number): Listed | undefined => {
      const found = entries.packedPage(id, after, limit);
      if (found === undefined) return undefined;
      const { packed, count, directories } = found;
      const last = count < limit ? undefined : packed.names.slice(packed.names.lastIndexOf("/") + 1);
      const next = last !== undefined && entries.page(id, last, 1).length > 0 ? last : undefined;
      return { page: { entries: [], packed, next }, weight: count, directories };
    };

    const plainPage = (id: number, after: string, limit: number, withStats: boolean): Listed => {
      const rows = withStats
        ? entries.pageWithNodes(id, after, limit + 1).map((node) => ({ node, stat: statOf(node) }))
        : entries.page(id, after, limit + 1).map((node) => ({ node, stat: undefined }));
      let targetBytes = 0;
      const end = rows.findIndex(({ stat }, index) => {
        targetBytes += stat?.target?.length ?? 0;
        return index === limit || targetBytes > PAGE_TARGET_BYTES;
      });
      const kept = end < 0 ? rows : rows.slice(0, end);
      return {
        page: {
          entries: kept.map(({ node, stat }) => ({ name: node.name, type: nodeTypeOf(node.type), stat })),
          next: end < 0 ? undefined : kept.at(-1)?.node.name,
        },
        weight: kept.length + targetBytes / ENTRY_TARGET_BYTES,
        directories: kept.map(({ node }) => node).filter(isDirectory),
      };
    };

    const read = (rights: Rights, id: number, options: PageOptions): Listed => {
      const { after = "", limit = DEFAULT_PAGE, stat = true, pack } = options;
      if (reaper.isOrphan(id)) return { page: { entries: [] }, weight: 0, directories: [] };
      const withStats = stat && holds(rights, RIGHT.GET_ATTRIBUTES);
      return (withStats && pack ? packedPage(id, after, limit) : undefined) ?? plainPage(id, after, limit, withStats);
    };

    const walk: Listings["walk"] = (rights, top, after) => {
      const pages: WalkResult["pages"][number][] = [];
      const rest: Unlisted[] = [];
      const todo: (Unlisted & { readonly id: number })[] = [{ id: top, path: "", after }];
      let room = WALK_ENTRIES;
      for (let at = todo.pop(); at !== undefined; at = todo.pop()) {
        const { id, path } = at;
        const isBarred = id !== top && (!holds(rights, RIGHT.TRAVERSE) || attachments.has(id));
        if (room <= 0 || isBarred || path.length > WALK_PATH_LENGTH) {
          rest.push({ path, after: at.after });
          continue;
        }
        const { page, weight, directories } = read(rights, id, { after: at.after, pack: true });
        room -= weight + QUERY_ENTRIES;
        pages.push({ path, entries: page.entries, packed: page.packed });
        if (page.next !== undefined) todo.push({ id, path, after: page.next });
        for (const under of directories.toReversed())
          todo.push({ id: under.id, path: path === "" ? under.name : `${path}/${under.name}` });
      }
      return { pages, rest };
    };

    return {
      list: (rights, id, options) => read(rights, id, options).page,
      // Outside a transaction, SQLite locks the file for each query.
      walk: (rights, id, after) => sql.transaction(() => walk(rights, id, after)),
    };
  },
);
