import { refuse, type StatusError } from "@berth/protocol/error";
import type { Directory } from "@berth/protocol/volume/directory";
import { ChangeWatcher, Io2DirectoryWatcher, type WatchedEvent, type watchMethods } from "@berth/protocol/volume/watch";
import {
  type Foundation,
  type Handle,
  HandleKind,
  type Handlers,
  Handles,
  type Implementation,
  implement,
  Waiting,
} from "@berth/runtime";
import { Effect } from "effect";
import { splitPath } from "../tree/access.ts";
import type { NodeState } from "../tree/kinds.ts";
import { ChangeLog } from "./change-log.ts";
import { Existing } from "./existing.ts";
import { aboutItself, directoryRemoved, holdsOf, keyOf, type Logged, onWire } from "./feed.ts";
import { type MaskedCursor, PackedKind, packedWatchers } from "./packed.ts";
import { type Cursor, Watchers, type WatchServices } from "./watchers.ts";

const Io2Kind = new HandleKind<typeof Io2DirectoryWatcher, MaskedCursor>(Io2DirectoryWatcher);
/** Its state never changes: the client says where it is, so following a feed writes no row. */
const ChangeKind = new HandleKind<typeof ChangeWatcher, Cursor>(ChangeWatcher);

interface WatchHandlers {
  readonly directory: Pick<Handlers<typeof Directory, NodeState>, keyof typeof watchMethods>;
  readonly implementations: readonly Implementation[];
}

function io2Event({ event, path: name, type, id }: Logged): WatchedEvent {
  const entry = { name, protocols: [type], id };
  if (event === "EXISTING") return { existing: entry };
  if (event === "ADDED") return { added: entry };
  return event === "IDLE" ? { idle: {} } : { removed: name };
}

export const watchHandlers: Effect.Effect<WatchHandlers, never, Foundation | WatchServices> = Effect.gen(function* () {
  const handles = yield* Handles;
  const log = yield* ChangeLog;
  const existing = yield* Existing;
  const watchers = yield* Watchers;
  const startPacked = yield* packedWatchers;

  const masked = Effect.fnUntraced(function* (handle: Handle<NodeState>, mask: MaskedCursor["mask"]) {
    if (mask.length === 0) return yield* refuse("INVALID_ARGS", "`mask` must name at least one event");
    const cursor = yield* watchers.begin(handle, { names: [], trailingSlash: false }, "names");
    const state: MaskedCursor = {
      ...cursor,
      mask: [...new Set(mask)],
      ...(mask.includes("EXISTING") && { after: "" }),
    };
    return { rights: 0, holds: holdsOf(cursor), state };
  });

  const GetNext = Effect.fnUntraced(function* (
    handle: Handle<MaskedCursor>,
  ): Effect.fn.Return<{ events: WatchedEvent[] } | Waiting, StatusError> {
    for (;;) {
      const { mask, after, position } = handle.state;
      const { changes, cursor } = yield* watchers.advance(handle.state);
      if (changes.length === 0) return new Waiting(keyOf(cursor));
      const all = after === "" ? [aboutItself("EXISTING", cursor), ...changes] : changes;
      const events = all.filter(({ event }) => mask.some((wanted) => wanted === event)).map(io2Event);
      const isOver = changes.at(-1)?.event === "DELETED";
      if (isOver && events.length === 0) return yield* directoryRemoved();
      // It stops short of DELETED, which the next call then meets.
      handles.update(handle, { ...cursor, mask, ...(isOver && { position: position + changes.length - 1 }) });
      if (events.length > 0) return { events };
    }
  });

  const changeWatcher = implement(
    ChangeKind,
    { GetExisting: ({ after = "" }, { handle: { state } }) => existing.page(state, state.position, after) },
    Effect.fnUntraced(function* (handle, from, credit) {
      const [key, position] = [keyOf(handle.state), handle.state.position + from];
      if (position > log.head(key))
        return yield* refuse("OUT_OF_RANGE", `this watcher has not seen ${from} changes yet`);
      const changes = (yield* watchers.advance({ ...handle.state, position })).changes.slice(0, credit).map(onWire);
      if (changes.length === 0) return new Waiting(key);
      const next = from + changes.length;
      return {
        event: ChangeKind.event(handle, "OnChanges", { changes, next }),
        next,
        last: changes.at(-1)?.event === "DELETED",
      };
    }),
  );

  return {
    implementations: [
      implement(PackedKind, {}),
      implement(Io2Kind, { GetNext: (_, { handle }) => GetNext(handle) }),
      changeWatcher,
    ],
    directory: {
      Watch: Effect.fnUntraced(function* ({ mask, options }, call) {
        if (options) return yield* refuse("INVALID_ARGS", "`options` must be 0");
        yield* startPacked(yield* call.open(PackedKind.init(yield* masked(call.handle, mask))));
        return {};
      }),
      Io2Watch: Effect.fnUntraced(function* ({ mask }, call) {
        yield* call.open(Io2Kind.init(yield* masked(call.handle, mask)));
        return {};
      }),
      WatchChanges: Effect.fnUntraced(function* ({ path = ".", recursive }, call) {
        const state = yield* watchers.begin(call.handle, yield* splitPath(path), recursive ? "tree" : "entries");
        yield* call.open(ChangeKind.init({ rights: 0, holds: holdsOf(state), state }));
        return {};
      }),
    },
  };
});
