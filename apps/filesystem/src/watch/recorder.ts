import { nodeTypeOf } from "@berth/protocol/volume/dirents";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { Attachments } from "../store/attachments.ts";
import { Entries, type Target } from "../store/entries.ts";
import { type Inode, isDirectory, isFile } from "../store/inode.ts";
import { Names } from "../store/names.ts";
import { Nodes } from "../store/nodes.ts";
import { type NameChange, type Place, Tree } from "../tree/tree.ts";
import { Audience } from "./audience.ts";
import { ChangeLog } from "./change-log.ts";
import { aboutItself, type Feed, keyOf, type Logged } from "./feed.ts";

const SCOPES = ["names", "entries", "tree"] as const;
const ATTRIBUTES = ["mtime", "btime", "mode", "uid", "gid", "rdev", "attached"] as const;

/** A place as one feed sees it. */
type Sighting = Pick<Logged, "path" | "parent">;

/** A directory's entries speak for themselves, and a pipe's bytes are not content. */
function differs(before: Inode, after: Inode): boolean {
  return before.version === after.version ? ATTRIBUTES.some((name) => before[name] !== after[name]) : isFile(after);
}

/** Writes what happens to the tree into the feeds that are wanted. */
export class Recorder extends Context.Service<
  Recorder,
  {
    /** The position from which a new watcher reads `feed`. */
    begin(feed: Feed): number;
  }
>()("berth/filesystem/Recorder") {
  static readonly layer: Layer.Layer<
    Recorder,
    never,
    Sql | Nodes | Attachments | Entries | Names | Tree | Audience | ChangeLog
  > = Layer.effect(
    Recorder,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const nodes = yield* Nodes;
      const entries = yield* Entries;
      const names = yield* Names;
      const attachments = yield* Attachments;
      const audience = yield* Audience;
      const log = yield* ChangeLog;
      /** Nodes that this transaction has reported. Watchers hear of it only once it is over, so once is enough. */
      const reported = new Set<number>();
      const forget = (): void => reported.clear();
      const remember = (id: number): void => {
        reported.add(id);
        sql.onRollback(() => reported.delete(id));
        sql.beforeCommit(forget);
      };

      /** By feed key, but for the scope `names`. */
      const sightings = (place: Place | undefined): Map<string, Sighting> => {
        const found = new Map<string, Sighting>();
        if (place === undefined) return found;
        const flat: Feed = { scope: "entries", directory: place.parent };
        if (audience.wants(flat)) found.set(keyOf(flat), { path: place.name, parent: place.parent });
        if (!audience.mayWant("tree")) return found;
        let path = "";
        for (const { parent, name } of names.upFrom(place)) {
          path = path === "" ? name : `${name}/${path}`;
          if (path.length > VOLUME_LIMITS.watchPathLength) break;
          const feed: Feed = { scope: "tree", directory: parent };
          if (audience.wants(feed)) found.set(keyOf(feed), { path, parent: place.parent });
          if (attachments.all.has(parent)) break; // What a mount covers is not seen from above.
        }
        return found;
      };

      const about = ({ id, type }: Target): Pick<Logged, "id" | "type"> => ({
        id: String(id),
        type: nodeTypeOf(type),
      });

      const logName = (event: "ADDED" | "REMOVED", place: Place | undefined, target: Target | undefined): void => {
        if (place === undefined || target === undefined) return;
        const feed: Feed = { scope: "names", directory: place.parent };
        if (audience.wants(feed))
          log.append(keyOf(feed), { event, path: place.name, parent: place.parent, ...about(target) });
      };

      const logMove = (target: Target, from: Place | undefined, to: Place | undefined): void => {
        const [before, after] = [sightings(from), sightings(to)];
        for (const [key, old] of before)
          if (!after.has(key)) log.append(key, { event: "REMOVED", ...old, ...about(target) });
        for (const [key, seen] of after) {
          const old = before.get(key);
          const how = old
            ? ({ event: "RENAMED", from: old.path, fromParent: old.parent } as const)
            : ({ event: "ADDED" } as const);
          log.append(key, { ...how, ...seen, ...about(target) });
        }
      };

      const logDeleted = (removed: Target | undefined): void => {
        if (removed === undefined || !isDirectory(removed)) return;
        const isUnder = (id: number): boolean =>
          names.upFrom(names.ofDirectory(id)).some(({ parent }) => parent === removed.id);
        const inside = entries.isEmpty(removed.id) ? [] : [...audience.directories()].filter(isUnder);
        const feeds = [removed.id, ...inside].flatMap((directory) => SCOPES.map((scope) => ({ scope, directory })));
        for (const feed of feeds.filter(audience.wants)) log.append(keyOf(feed), aboutItself("DELETED", feed));
      };

      (yield* Tree).onChange(({ target, from, to, replaced, isNew }: NameChange) => {
        if (!audience.mayWant()) return;
        logName("REMOVED", from, target);
        logName("REMOVED", to, replaced);
        logName("ADDED", to, target);
        if (replaced !== undefined) logMove(replaced, to, undefined);
        logMove(target, from, to);
        logDeleted(to === undefined ? target : replaced);
        if (isNew) remember(target.id);
      });

      nodes.onPut((node) => {
        if (node.links === 0 || reported.has(node.id) || !(audience.mayWant("tree") || audience.mayWant("entries")))
          return;
        const before = nodes.find(node.id);
        if (before === undefined || !differs(before, node)) return;
        remember(node.id);
        for (const place of names.of(node)) {
          for (const [key, { path }] of sightings(place)) log.append(key, { event: "CHANGED", path, ...about(node) });
        }
      });

      return Recorder.of({
        begin(feed) {
          forget();
          return log.head(keyOf(feed));
        },
      });
    }),
  );
}
