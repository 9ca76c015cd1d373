import { useEffect, useState } from "preact/hooks";

/** Runs `task` while the component is shown, afresh when `inputs` change. Gives what it failed with, if it has. */
export function useTask(task: (signal: AbortSignal) => Promise<unknown>, inputs: readonly unknown[]): unknown {
  const [failure, setFailure] = useState<unknown>(undefined);
  useEffect(() => {
    const stop = new AbortController();
    setFailure(undefined);
    task(stop.signal).catch((error: unknown) => stop.signal.aborted || setFailure(error));
    return () => stop.abort();
  }, inputs);
  return failure;
}

/** Calls `listener` when `signal` aborts, or now if it has. */
export function onAbort(signal: AbortSignal, listener: () => unknown): void {
  if (signal.aborted) listener();
  else signal.addEventListener("abort", listener, { once: true });
}

export const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** For what the server sends no event about. It rests while the page is hidden. */
export async function poll(ms: number, signal: AbortSignal, look: () => Promise<unknown>): Promise<void> {
  for (let isFirst = true; !signal.aborted; isFirst = false) {
    if (isFirst || !document.hidden) await look();
    await sleep(ms);
  }
}

/** However often the result is called, `run` follows at most once in `ms`. */
export function coalesce(ms: number, run: () => void): () => void {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    setTimeout(() => {
      isDue = false;
      run();
    }, ms);
  };
}

export async function gather<A>(items: AsyncIterable<A>, most = Infinity): Promise<A[]> {
  const all: A[] = [];
  for await (const item of items) if (all.push(item) >= most) break;
  return all;
}
