import type { StatusError } from "@berth/protocol/error";
import { KiB } from "@berth/protocol/limits";
import { toUtf8 } from "@berth/protocol/text";
import { NODE_TYPE, nodeTypeOf } from "@berth/protocol/volume/dirents";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import type { Change } from "@berth/protocol/volume/watch";
import { Context, Effect, Layer } from "effect";
import { Attachments } from "../store/attachments.ts";
import { Entries, type Target } from "../store/entries.ts";
import { isDirectory } from "../store/inode.ts";
import { Names } from "../store/names.ts";
import { ChangeLog } from "./change-log.ts";
import { type Feed, keyOf } from "./feed.ts";

const PAGE_ENTRIES = 2048;
const PAGE_CHARACTERS = 256 * KiB;
const ROWS_PER_QUERY = 256;

/** By directory and name: what a name that has changed since stood for at first, if anything. */
type Undo = Map<number, Map<string, Target | undefined>>;
type Named = Target & { readonly name: string };

export interface ExistingPage {
  readonly changes: Change[];
  readonly next?: string;
}

/** The order of SQLite, which is that of the UTF-8 bytes. */
function compare(a: string, b: string): number {
  const [left, right] = [toUtf8(a), toUtf8(b)];
  const at = left.findIndex((byte, index) => byte !== right[index]);
  return at < 0 ? left.length - right.length : (left[at] ?? 0) - (right[at] ?? -1);
}

/**
 * Lists a watched directory as it was at one position of its feed, by undoing the changes since. However long the
 * listing takes, it and the changes from that position neither miss nor repeat anything.
 */
export class Existing extends Context.Service<
  Existing,
  { page(feed: Feed, position: number, after: string): Effect.Effect<ExistingPage, StatusError> }
>()("berth/filesystem/Existing") {
  static readonly layer: Layer.Layer<Existing, never, Attachments | Entries | Names | ChangeLog> = Layer.effect(
    Existing,
    Effect.gen(function* () {
      const entries = yield* Entries;
      const names = yield* Names;
      const attachments = yield* Attachments;
      const log = yield* ChangeLog;

      const undoSince = Effect.fnUntraced(function* (key: string, start: number): Effect.fn.Return<Undo, StatusError> {
        const undo: Undo = new Map();
        const note = (parent: number | undefined, path: string, was: Target | undefined): void => {
          if (parent === undefined) return;
          const [first, name] = [undo.get(parent) ?? new Map(), path.slice(path.lastIndexOf("/") + 1)];
          if (!first.has(name)) undo.set(parent, first.set(name, was));
        };
        for (let position = start; position < log.head(key); ) {
          for (const { event, path, parent, from = "", fromParent, id, type } of yield* log.read(key, position)) {
            const target = { id: Number(id), type: NODE_TYPE[type] };
            note(fromParent, from, target);
            note(parent, path, event === "REMOVED" ? target : undefined);
            position++;
          }
        }
        return undo;
      });

      function* snapshot({ scope, directory: top }: Feed, undo: Undo, cursor: readonly string[]): Generator<Change> {
        // What a directory holds now is not this watcher's to see once it has been moved out.
        const isInside = (id: number): boolean =>
          id === top || undo.size === 0 || names.upFrom(names.ofDirectory(id)).some(({ parent }) => parent === top);

        function* entriesOf(id: number, after: string): Generator<Named> {
          const changed = undo.get(id) ?? new Map<string, Target | undefined>();
          const gone = [...changed]
            .flatMap(([name, was]) => (was && compare(name, after) > 0 ? [{ ...was, name }] : []))
            .sort((a, b) => compare(b.name, a.name));
          for (let at = isInside(id) ? after : undefined; at !== undefined; ) {
            const rows = entries.page(id, at, ROWS_PER_QUERY);
            for (const row of rows) {
              while (gone.length > 0 && compare(gone.at(-1)?.name ?? "", row.name) <= 0) yield* gone.splice(-1);
              if (!changed.has(row.name)) yield row;
            }
            at = rows[ROWS_PER_QUERY - 1]?.name;
          }
          yield* gone.reverse();
        }

        const find = (id: number, name: string): Target | undefined =>
          undo.get(id)?.has(name) ? undo.get(id)?.get(name) : isInside(id) ? entries.find(id, name) : undefined;
        const descends = (target: Target | undefined): target is Target =>
          scope === "tree" && !!target && isDirectory(target) && !attachments.all.has(target.id);

        const stack: { prefix: string; rest: Generator<Named> }[] = [];
        let [id, prefix] = [top, ""];
        for (const name of [...cursor, ""]) {
          stack.push({ prefix, rest: entriesOf(id, name) });
          const below = find(id, name);
          if (!descends(below)) break;
          [id, prefix] = [below.id, `${prefix}${name}/`];
        }
        for (let level = stack.at(-1); level !== undefined; level = stack.at(-1)) {
          const { value: entry, done } = level.rest.next();
          if (done) {
            stack.pop();
            continue;
          }
          const path = level.prefix + entry.name;
          if (path.length > VOLUME_LIMITS.watchPathLength) continue;
          yield { event: "EXISTING", path, type: nodeTypeOf(entry.type), id: String(entry.id) };
          if (descends(entry)) stack.push({ prefix: `${path}/`, rest: entriesOf(entry.id, "") });
        }
      }

      return Existing.of({
        page: (feed, position, after) =>
          Effect.map(undoSince(keyOf(feed), position), (undo): ExistingPage => {
            const changes: Change[] = [];
            let characters = 0;
            for (const change of snapshot(feed, undo, after === "" ? [] : after.split("/"))) {
              characters += change.path.length;
              if (changes.push(change) >= PAGE_ENTRIES || characters >= PAGE_CHARACTERS)
                return { changes, next: change.path };
            }
            return { changes };
          }),
      });
    }),
  );
}
