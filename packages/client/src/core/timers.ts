/** A timer that does not by itself keep Node or Deno running. Gives the function that cancels it. */
export function backgroundTimer(ms: number, run: () => void): () => void {
  const timer = setTimeout(run, Math.max(0, Math.min(ms, 2 ** 31 - 1)));
  if (typeof timer === "object") timer.unref?.();
  return () => clearTimeout(timer);
}

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** How long to wait before try number `attempt`, with jitter so that a redeploy's clients do not return together. */
export function backoffMs(attempt: number): number {
  return Math.min(2000, 25 * 2 ** attempt) * (0.5 + Math.random() / 2);
}

/** Runs `task` once the code that is running now, and the promises that it settles, have had their turn. */
export function atEndOfTick(task: () => void): void {
  if (typeof setImmediate === "function") setImmediate(task);
  else queueMicrotask(() => queueMicrotask(() => queueMicrotask(task)));
}
