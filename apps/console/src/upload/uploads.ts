import type { Volume } from "@berth/client";
import { type ReadonlySignal, signal } from "@preact/signals";
import { isPassing } from "../session/session.ts";
import { join } from "../ui/paths.ts";
import { coalesce, onAbort, sleep } from "../ui/tasks.ts";
import { attempt } from "../ui/toasts.tsx";
import type { Item } from "./items.ts";
import { discard, send } from "./send.ts";

/** Small files share frames, so many go at once. Each may hold one piece in memory. */
const AT_ONCE = 16;
const RETRY_MS = 1000;

export interface Job extends Item {
  readonly mayReplace?: boolean;
  /** Why it failed. A job that is held back without one would have replaced another file. */
  readonly error?: unknown;
}

/** All that was added since the panel was last dismissed. */
class Batch {
  readonly stop = new AbortController();
  readonly queue: Job[] = [];
  next = 0;
  running = 0;
  /** The jobs under way, the oldest first. */
  readonly active = new Set<Job>();
  /** Drops whose folders are still being read. */
  reading = 0;
  heldBack: Job[] = [];
  readonly total = { files: 0, bytes: 0 };
  readonly done = { files: 0, bytes: 0 };
}

/** A queue of uploads that waits out any loss of the server. */
export class Uploads {
  /** A new object after each change. */
  readonly progress = signal<{ readonly batch: Batch } | undefined>(undefined);
  readonly #volume: ReadonlySignal<Volume>;
  readonly #mayStat: boolean;
  #batch = new Batch();
  readonly #publish = coalesce(100, () => {
    this.progress.value = this.#batch.total.files > 0 ? { batch: this.#batch } : undefined;
  });

  constructor(volume: ReadonlySignal<Volume>, mayStat: boolean, stop: AbortSignal) {
    this.#volume = volume;
    this.#mayStat = mayStat;
    addEventListener("beforeunload", (event) => this.#batch.running > 0 && event.preventDefault(), { signal: stop });
    onAbort(stop, () => this.dismiss());
  }

  add(folder: string, items: Iterable<Item> | AsyncIterable<Item>): void {
    const { reading, done, total } = this.#batch;
    if (reading === 0 && done.files === total.files) this.#batch = new Batch();
    const batch = this.#batch;
    const read = async (): Promise<void> => {
      for await (const { path, file } of items) {
        if (batch.stop.signal.aborted) return;
        batch.total.files++;
        batch.total.bytes += file?.size ?? 0;
        this.#enqueue(batch, { path: join(folder, path), file });
      }
    };
    batch.reading++;
    attempt(() =>
      read().finally(() => {
        batch.reading--;
        this.#publish();
      }),
    );
  }

  /** Tries jobs that were held back again. */
  retry(jobs: readonly Job[], mayReplace: boolean): void {
    const chosen = new Set(jobs);
    this.#batch.heldBack = this.#batch.heldBack.filter((job) => !chosen.has(job));
    for (const job of jobs)
      this.#enqueue(this.#batch, { ...job, error: undefined, mayReplace: mayReplace || job.mayReplace });
  }

  /** Cancels what is not yet done. */
  dismiss(): void {
    this.#batch.stop.abort();
    for (const { path, file } of this.#batch.heldBack)
      if (file) discard(this.#volume.peek(), path, file).catch(() => {});
    this.#batch = new Batch();
    this.#publish();
  }

  #enqueue(batch: Batch, job: Job): void {
    batch.queue.push(job);
    if (batch.running < AT_ONCE) void this.#work(batch);
    this.#publish();
  }

  async #work(batch: Batch): Promise<void> {
    batch.running++;
    for (let job = batch.queue[batch.next]; job && !batch.stop.signal.aborted; job = batch.queue[batch.next]) {
      batch.next++;
      batch.active.add(job);
      await this.#run(batch, job);
      batch.active.delete(job);
    }
    batch.running--;
    this.#publish();
  }

  async #run(batch: Batch, job: Job): Promise<void> {
    const { path, file, mayReplace = false } = job;
    const { signal } = batch.stop;
    let counted = 0;
    const onProgress = (bytes: number): void => {
      batch.done.bytes += bytes - counted;
      counted = bytes;
      this.#publish();
    };
    let error: unknown;
    do {
      try {
        const volume = this.#volume.peek();
        const outcome = await (file === undefined
          ? volume.mkdir(path, { recursive: true })
          : send(volume, { path, file, mayReplace, mayStat: this.#mayStat, signal, onProgress }));
        error = undefined;
        if (outcome === "exists") break;
        batch.done.files++;
        return onProgress(file?.size ?? 0);
      } catch (thrown) {
        error = thrown;
        if (isPassing(error)) await sleep(RETRY_MS);
      }
    } while (isPassing(error) && !signal.aborted);
    batch.heldBack.push({ ...job, error });
    onProgress(0);
  }
}
