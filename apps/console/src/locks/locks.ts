import { BerthError, type Volume } from "@berth/client";
import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { isPassing } from "../session/session.ts";
import { join } from "../ui/paths.ts";
import { gather, poll } from "../ui/tasks.ts";
import { messageOf, visible } from "../ui/text.ts";

export type Lock = ReturnType<Volume["locks"]> extends AsyncIterable<infer Item> ? Item : never;

const POLL_MS = 2000;
export const MOST_LOCKS = 1000;

export const holderOf = ({ sub, owner }: Lock): string => sub ?? (owner === "token" ? "a WebDAV client" : "someone");

/** Who holds these, in a few words. Undefined if nobody does. */
export function describeLocks(locks: readonly Lock[]): string | undefined {
  const held = locks.filter(({ waiting }) => !waiting);
  const purpose = held.some(({ type }) => type === "WRITE") ? "writing" : "reading";
  return held.length === 0
    ? undefined
    : `Locked for ${purpose} by ${visible([...new Set(held.map(holderOf))].join(", "))}`;
}

/** The locks in a volume and in those mounted in it. */
export class Locks {
  readonly all = signal<readonly Lock[]>([]);
  /** Why some may be missing from `all`. */
  readonly failure = signal<string | undefined>(undefined);
  readonly #byPath = computed(() => Map.groupBy(this.all.value, ({ path }) => path));

  constructor(volume: ReadonlySignal<Volume>, mountPoints: Set<string>, stop: AbortSignal) {
    const under = async (root: string): Promise<Lock[]> => {
      try {
        const locks = await gather(volume.peek().locks(root), MOST_LOCKS);
        return locks.map((lock) => ({ ...lock, path: lock.path === "." ? root : join(root, lock.path) }));
      } catch (error) {
        if (error instanceof BerthError && error.status === "NOT_FOUND" && mountPoints.delete(root)) return [];
        throw error;
      }
    };
    const futile = new AbortController();
    void poll(POLL_MS, AbortSignal.any([stop, futile.signal]), async () => {
      const lists = await Promise.allSettled([".", ...mountPoints].map(under));
      const failed = lists.find((list) => list.status === "rejected");
      if (isPassing(failed?.reason)) return;
      // What the token may not do at its own root, it never will.
      if (failed === lists[0] && ["ACCESS_DENIED", "NOT_SUPPORTED"].includes(failed?.reason?.status)) futile.abort();
      this.failure.value = failed && messageOf(failed.reason);
      const locks = lists.flatMap((list) => (list.status === "fulfilled" ? list.value : []));
      if (JSON.stringify(locks) !== JSON.stringify(this.all.peek())) this.all.value = locks;
    });
  }

  on(path: string): readonly Lock[] {
    return this.#byPath.value.get(path) ?? [];
  }
}
