import type { StatusError } from "@berth/protocol/error";
import { RIGHT } from "@berth/protocol/rights";
import type { ParsedPath } from "@berth/protocol/volume/path";
import { type Handle, requireRights } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { isDirectory } from "../store/inode.ts";
import { beyondMount, notDirectory } from "../tree/access.ts";
import type { NodeState } from "../tree/kinds.ts";
import { Paths } from "../tree/paths.ts";
import { Tree } from "../tree/tree.ts";
import { Audience } from "./audience.ts";
import { ChangeLog } from "./change-log.ts";
import { Existing } from "./existing.ts";
import { aboutItself, directoryRemoved, type Feed, keyOf, type Logged, type Scope } from "./feed.ts";
import { Recorder } from "./recorder.ts";

/** How far a watcher has got. */
export interface Cursor extends Feed {
  readonly position: number;
  /** While it lists what existed at `position`: the last path that it gave, or empty. */
  readonly after?: string;
}

export interface Advance {
  readonly changes: readonly Logged[];
  readonly cursor: Cursor;
}

/** What every form of watcher does. */
export class Watchers extends Context.Service<
  Watchers,
  {
    /** The caller must open a handle with the feed's holds, and the feed in its state, in the same transaction. */
    begin(start: Handle<NodeState>, path: ParsedPath, scope: Scope): Effect.Effect<Cursor, StatusError>;
    /** A page of the listing, whose last ends in IDLE, or else the next changes. Nothing means wait. */
    advance(cursor: Cursor): Effect.Effect<Advance, StatusError>;
  }
>()("berth/filesystem/Watchers") {
  static readonly layer = Layer.effect(
    Watchers,
    Effect.gen(function* () {
      const tree = yield* Tree;
      const paths = yield* Paths;
      const log = yield* ChangeLog;
      const recorder = yield* Recorder;
      const existing = yield* Existing;

      return Watchers.of({
        begin: Effect.fnUntraced(function* (start, path, scope) {
          yield* requireRights(start.rights, RIGHT.ENUMERATE | (scope === "tree" ? RIGHT.TRAVERSE : 0), "this watch");
          const node = yield* paths.find(start, path);
          if (!isDirectory(node)) return yield* notDirectory(node, path.names);
          if (tree.isMountPoint(node)) return yield* beyondMount(path.names);
          if (!tree.isReachable(node)) return yield* directoryRemoved();
          const feed = { scope, directory: node.id };
          return { ...feed, position: recorder.begin(feed) };
        }),
        advance: Effect.fnUntraced(function* ({ scope, directory, position, after }) {
          const feed = { scope, directory };
          if (after === undefined) {
            const all = yield* log.read(keyOf(feed), position);
            const changes = all.slice(0, all.findIndex(({ event }) => event === "DELETED") + 1 || undefined);
            return { changes, cursor: { ...feed, position: position + changes.length } };
          }
          const { changes, next } = yield* existing.page(feed, position, after);
          if (next !== undefined) return { changes, cursor: { ...feed, position, after: next } };
          return { changes: [...changes, aboutItself("IDLE", feed)], cursor: { ...feed, position } };
        }),
      });
    }),
  ).pipe(
    Layer.provideMerge(Layer.mergeAll(Recorder.layer, Existing.layer)),
    Layer.provideMerge(Audience.layer),
    Layer.provideMerge(ChangeLog.layer),
  );
}

export type WatchServices = Watchers | Recorder | Existing | Audience | ChangeLog;
