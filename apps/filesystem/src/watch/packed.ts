import type { StatusError } from "@berth/protocol/error";
import { LIMITS } from "@berth/protocol/limits";
import { concat } from "@berth/protocol/text";
import { DirectoryWatcher } from "@berth/protocol/volume/watch";
import { packWatchRecord, type WatchRecord } from "@berth/protocol/volume/watch-records";
import { Chores, Events, type Handle, HandleKind, Handles, Sql } from "@berth/runtime";
import { Effect } from "effect";
import { ChangeLog } from "./change-log.ts";
import { aboutItself, directoryRemoved, keyOf, type Logged, overrun, scopeHold } from "./feed.ts";
import { type Cursor, Watchers } from "./watchers.ts";

export interface MaskedCursor extends Cursor {
  readonly mask: readonly WatchRecord["event"][];
}

interface PackedState extends MaskedCursor {
  /** It has caught up. Each commit then sends it what lies at or past `position`, which no longer moves. */
  readonly live?: true;
}

export const PackedKind = new HandleKind<typeof DirectoryWatcher, PackedState>(DirectoryWatcher);

function* messagesOf(changes: readonly Logged[], { mask }: PackedState): Generator<Uint8Array> {
  const records: Uint8Array[] = [];
  let bytes = 0;
  for (const change of changes) {
    const event = mask.find((wanted) => wanted === change.event);
    if (event === undefined) continue;
    const record = packWatchRecord({ event, name: event === "IDLE" ? "" : change.path });
    if (bytes + record.length > LIMITS.transferBytes) {
      yield concat(records.splice(0));
      bytes = 0;
    }
    records.push(record);
    bytes += record.length;
  }
  if (records.length > 0) yield concat(records);
}

/** Sends packed watchers their events. Gives the function that starts a new one. */
export const packedWatchers: Effect.Effect<
  (handle: Handle<PackedState>) => Effect.Effect<void>,
  never,
  Sql | Chores | Events | Handles | ChangeLog | Watchers
> = Effect.gen(function* () {
  const sql = yield* Sql;
  const chores = yield* Chores;
  const events = yield* Events;
  const handles = yield* Handles;
  const log = yield* ChangeLog;
  const watchers = yield* Watchers;

  const holding = (name: string): Handle<PackedState>[] =>
    [...handles.holding(name)].filter((handle) => PackedKind.is(handle));
  const end = (handle: Handle, { failure }: StatusError): void => handles.close(handle, failure);

  const send = (handle: Handle<PackedState>, changes: readonly Logged[]): void => {
    const emit = (packed: Uint8Array): boolean =>
      events.emit(handle.connection, PackedKind.event(handle, "OnEvents", { events: packed }));
    if (!messagesOf(changes, handle.state).every(emit))
      end(handle, overrun(`${LIMITS.storedEvents} events were not acknowledged`));
    else if (changes.some(({ event }) => event === "DELETED")) end(handle, directoryRemoved());
  };
  const sendFrom = (handle: Handle<PackedState>, first: number, changes: readonly Logged[]): void => {
    if (handle.state.live) send(handle, changes.slice(Math.max(0, handle.state.position - first)));
  };

  /** One page of the listing, and after the last all that happened meanwhile. */
  const catchUp = Effect.fnUntraced(
    function* (handle: Handle<PackedState>): Effect.fn.Return<void, StatusError> {
      while (!handle.closed && !handle.state.live) {
        const { changes, cursor } = yield* watchers.advance(handle.state);
        handles.update(handle, { ...cursor, mask: handle.state.mask, ...(changes.length === 0 && { live: true }) });
        send(handle, changes);
        if (cursor.after !== undefined) return chores.request(Date.now());
      }
    },
    (effect, handle) => Effect.catch(effect, (error) => Effect.sync(() => end(handle, error))),
  );

  log.onStore((key, { first, changes }) => {
    for (const handle of holding(key)) sendFrom(handle, first, changes);
  });
  // A watcher that ends with its frame still hears of what the frame did.
  handles.onClose((handle) => {
    if (!PackedKind.is(handle) || handle.connection.durable) return;
    const { first, changes } = log.unstored(keyOf(handle.state));
    sendFrom(handle, first, changes);
  });
  const listing = Effect.suspend(() => Effect.forEach(holding(scopeHold("names")), catchUp, { discard: true }));
  chores.register("watchers' listings", sql.transact(listing));

  return (handle) => {
    if (handle.state.after !== undefined) send(handle, [aboutItself("EXISTING", handle.state)]);
    return catchUp(handle);
  };
});
