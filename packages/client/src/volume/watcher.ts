import type { Directory } from "@berth/protocol/volume/directory";
import type { Change, ChangeWatcher } from "@berth/protocol/volume/watch";
import { creditReader } from "../core/credit-stream.ts";
import { type Handle, ignore } from "../core/handle.ts";
import { hasStatus } from "../error.ts";
import type { EntryType } from "./stats.ts";

/** How many changes the server may send ahead of the reader. */
const WINDOW_CHANGES = 8192;

export interface WatchOptions {
  /** Take in everything under the directory. */
  readonly recursive?: boolean;
  /** Begin with an `existing` event for each entry, and then `idle`. */
  readonly existing?: boolean;
  /** Ends the iteration, without an error. */
  readonly signal?: AbortSignal;
}

export interface WatchEvent {
  /** `deleted` is about the watched directory itself, and is the last. */
  readonly event: Lowercase<Change["event"]>;
  /** Relative to the watched directory. */
  readonly path: string;
  readonly type: EntryType;
  /** For `renamed`, the path before. */
  readonly from?: string;
}

/** An open watcher. With `only`, the watch is of the one file that has this name in the directory. */
export interface Watched {
  readonly handle: Handle<typeof ChangeWatcher>;
  readonly only?: string;
}

/** A file is watched through its directory, so that the watch outlives a save that replaces it. */
export async function openWatcher(root: Handle<typeof Directory>, path: string, recursive?: boolean): Promise<Watched> {
  const open = async (args: { path: string; recursive?: boolean }): Promise<Watched["handle"]> => {
    const handle = root.open<typeof ChangeWatcher>("WatchChanges", args);
    await handle.opened;
    return handle;
  };
  try {
    return { handle: await open({ path, recursive }) };
  } catch (error) {
    if (!hasStatus(error, "NOT_DIR") || error.reason !== undefined) throw error;
    const slash = path.lastIndexOf("/");
    return { handle: await open({ path: slash < 0 ? "." : path.slice(0, slash) }), only: path.slice(slash + 1) };
  }
}

const lower = <Text extends string>(text: Text): Lowercase<Text> => text.toLowerCase() as Lowercase<Text>;

function eventOf({ event, path, type, from }: Change): WatchEvent {
  return { event: lower(event), path, type: lower(type), ...(from !== undefined && { from }) };
}

/** A rename is, to the watcher of one name, that name's coming or going. */
function narrow(change: Change, only: string | undefined): Change | undefined {
  if (only === undefined || change.event === "DELETED") return change;
  if (change.from === only) return { ...change, event: "REMOVED", path: only, from: undefined };
  if (change.path !== only) return undefined;
  return change.event === "RENAMED" ? { ...change, event: "ADDED", from: undefined } : change;
}

/** A directory's changes, in order, with none missed or doubled. It can be iterated once. */
export class Watcher implements AsyncIterable<WatchEvent>, AsyncDisposable {
  /** Once this resolves, every later change will be reported. */
  readonly ready: Promise<void>;
  readonly #watched: Promise<Watched>;
  readonly #events: AsyncGenerator<WatchEvent>;
  readonly #signal: AbortSignal | undefined;
  readonly #abort = (): void => void this.close();
  #closed = false;

  constructor(watched: Promise<Watched>, { existing = false, signal }: WatchOptions) {
    this.#watched = watched;
    this.#events = this.#read(existing);
    this.#signal = signal;
    this.ready = watched.then(ignore);
    this.ready.catch(this.#abort);
    if (signal?.aborted) this.#abort();
    else signal?.addEventListener("abort", this.#abort);
  }

  [Symbol.asyncIterator](): AsyncGenerator<WatchEvent> {
    return this.#events;
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#signal?.removeEventListener("abort", this.#abort);
    await this.#watched.then(({ handle }) => handle.close(), ignore);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async *#read(existing: boolean): AsyncGenerator<WatchEvent> {
    const watched = await this.#watched;
    try {
      for await (const changes of batches(watched.handle, existing)) {
        for (const change of changes) {
          if (this.#closed) return;
          const seen = change.event === "IDLE" ? change : narrow(change, watched.only);
          if (seen !== undefined) yield eventOf(seen);
        }
      }
    } catch (error) {
      if (!this.#closed) throw error;
    } finally {
      void this.close();
    }
  }
}

async function* batches(handle: Watched["handle"], existing: boolean): AsyncGenerator<readonly Change[]> {
  for (let after = existing ? "" : undefined; after !== undefined; ) {
    const page = await handle.call("GetExisting", { after });
    yield page.changes;
    after = page.next;
  }
  if (existing) yield [{ event: "IDLE", path: ".", type: "DIRECTORY", id: "0" }];
  const reader = creditReader(handle, {
    event: "OnChanges",
    from: 0,
    window: WINDOW_CHANGES,
    read: ({ changes, next }) => ({ item: changes, next, end: changes.at(-1)?.event === "DELETED" }),
  });
  try {
    for (let changes = await reader.read(); changes; changes = await reader.read()) yield changes;
  } finally {
    reader.cancel();
  }
}

/** A watcher that can be iterated at once, or awaited until it is established. */
export type Watching = AsyncIterable<WatchEvent> &
  AsyncDisposable &
  Promise<Watcher> &
  Pick<Watcher, "ready" | "close">;

export function watching(watched: Promise<Watched>, options: WatchOptions): Watching {
  const watcher = new Watcher(watched, options);
  const established = watcher.ready.then(() => watcher);
  established.catch(ignore);
  return Object.assign(established, {
    ready: watcher.ready,
    close: () => watcher.close(),
    [Symbol.asyncIterator]: () => watcher[Symbol.asyncIterator](),
    [Symbol.asyncDispose]: () => watcher.close(),
  });
}
