import type { Directory, OpenFlag } from "@berth/protocol/volume/directory";
import type { File } from "@berth/protocol/volume/file";
import type { ListedLock, LockInfo, LockRange } from "@berth/protocol/volume/locks";
import { type Handle, ignore } from "../core/handle.ts";
import { backgroundTimer } from "../core/timers.ts";
import { BerthError, hasStatus } from "../error.ts";
import { mayCreate } from "./operations.ts";

export interface LockSpan {
  /** A READ lock, which others may hold too. Default: a WRITE lock. */
  readonly shared?: boolean;
  readonly offset?: number;
  /** 0, the default, has no end. */
  readonly length?: number;
}

export interface LockOptions extends LockSpan {
  /** False fails with BAD_STATE instead of waiting in line. */
  readonly wait?: boolean;
  /** Gives up waiting, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** For unrelated tasks that share a connection: this wait says nothing of the others, so it makes no false deadlock. */
  readonly independent?: boolean;
}

/** Directories answer the lock methods as files do. */
type Lockable = Handle<typeof File>;

function argsOf({ shared, offset = 0, length = 0 }: LockSpan): { type: LockInfo["type"]; range: LockRange } {
  return { type: shared ? "READ" : "WRITE", range: { origin: "START", offset, length } };
}

/** An advisory lock that is held. */
export class Lock implements AsyncDisposable {
  /** Aborts if the lock is lost before it is released, or may be: its server has been silent for most of a lease. */
  readonly signal: AbortSignal;
  readonly #free: () => Promise<unknown>;
  readonly #stops: (() => void)[] = [];
  #released: Promise<void> | undefined;

  constructor(handle: Lockable, free: () => Promise<unknown>) {
    const lost = new AbortController();
    this.signal = lost.signal;
    this.#free = free;
    const check = (): void => {
      const left = handle.connection.leaseLeftMs;
      if (left > 0) this.#stops[0] = backgroundTimer(left, check);
      else
        lost.abort(new BerthError({ status: "TIMED_OUT", message: "the server has been silent for most of a lease" }));
    };
    check();
    this.#stops[1] = handle.onEnd((error) => {
      this.#stops[0]?.();
      lost.abort(error);
    });
  }

  /** Never fails. It does not wait for the server once the lock is lost. */
  release(): Promise<void> {
    for (const stop of this.#stops.splice(0)) stop?.();
    this.#released ??= this.#free().then(ignore, ignore);
    return this.signal.aborted ? Promise.resolve() : this.#released;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.release();
  }
}

/** `withdraw` must end the wait on the server. A grant that came before it stands. */
async function acquire(handle: Lockable, options: LockOptions, withdraw: () => void): Promise<void> {
  const { wait = true, independent, signal } = options;
  signal?.throwIfAborted();
  signal?.addEventListener("abort", withdraw);
  try {
    await handle.call("AdvisoryLock", { ...argsOf(options), wait, independent });
  } catch (error) {
    if (hasStatus(error, "CANCELED")) signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener("abort", withdraw);
  }
}

export async function lockHandle(handle: Lockable, options: LockOptions): Promise<Lock> {
  await acquire(handle, options, () => void handle.call("CancelLock").catch(ignore));
  return new Lock(handle, () => handle.call("AdvisoryLock", { type: "UNLOCK", range: argsOf(options).range }));
}

export async function queryLock(handle: Lockable, span: LockSpan): Promise<LockInfo | undefined> {
  return (await handle.call("QueryLock", argsOf(span))).lock;
}

/** Locks a file or directory through a handle of the lock's own. A missing file is created, if the token may. */
export async function lockPath(root: Handle<typeof Directory>, path: string, options: LockOptions): Promise<Lock> {
  const attempt = async (...flags: OpenFlag[]): Promise<Lock> => {
    const right = options.shared ? "PERM_READ_BYTES" : "PERM_WRITE_BYTES";
    const handle = root.open<typeof File>("Open", { path, flags: [right, "PROTOCOL_FILE", ...flags] });
    try {
      await acquire(handle, options, () => void handle.close());
      options.signal?.throwIfAborted();
      return new Lock(handle, () => handle.close());
    } catch (error) {
      void handle.close();
      throw error;
    }
  };
  return attempt("PROTOCOL_DIRECTORY").catch((error: unknown) => {
    return hasStatus(error, "NOT_FOUND") && mayCreate(root) ? attempt("FLAG_MAYBE_CREATE") : Promise.reject(error);
  });
}

export async function* listLocks(
  page: (after: number) => Promise<{ readonly locks: readonly ListedLock[]; readonly next?: number }>,
): AsyncGenerator<ListedLock> {
  for (let after: number | undefined = 0; after !== undefined; ) {
    const { locks, next } = await page(after);
    yield* locks;
    after = next;
  }
}
