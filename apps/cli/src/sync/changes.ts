import { setTimeout as sleep } from "node:timers/promises";

/** An editor's save or a checkout is a burst of events, which one pass should take together. */
const SETTLE_MS = 50;
/** Past this the whole tree is compared. It is below the kernel's queue, whose overflow Node does not report. */
const MOST_EVENTS = 4096;

/** `a/b/c` gives itself, `a/b`, `a` and the root, which is the empty path. */
export function* lineage(path: string): Generator<string> {
  for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) yield path.slice(0, end);
  yield "";
}

/** True for what changed, all that is under it, and the directories that lead to it. */
export function focusOn(changed: ReadonlySet<string>): (path: string) => boolean {
  const above = new Set([...changed].flatMap((path) => [...lineage(path)]));
  return (path) => above.has(path) || [...lineage(path)].some((each) => changed.has(each));
}

/** The paths, relative to the source, that have changed since the last pass began. */
export class Changes {
  #paths = new Set<string>();
  #events = 0;
  #error: unknown;
  #wake: (() => void) | undefined;

  add(path: string): void {
    this.#paths.add(++this.#events > MOST_EVENTS ? "" : path);
    this.#wake?.();
  }

  /** The watch is over, and `next` throws this. */
  fail(error: unknown): void {
    this.#error ??= error;
    this.#wake?.();
  }

  async next(): Promise<Set<string>> {
    if (this.#paths.size === 0 && this.#error === undefined) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    await sleep(SETTLE_MS);
    if (this.#error !== undefined) throw this.#error;
    const paths = this.#paths;
    this.#paths = new Set();
    this.#events = 0;
    return paths;
  }
}

/** Changes may have been missed. */
export class LostTrack extends Error {}

/** Feeds `Changes` from one kind of tree. */
export interface Watcher {
  /** A pass is about to read these paths again. */
  beforePass?(changed: ReadonlySet<string>): void;
  close(): void | Promise<void>;
}
