import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

/** Polls until `probe` gives something truthy. A throw counts as "not yet". */
export async function until<A>(what: string, probe: () => A | Promise<A>, timeoutMs = 60_000): Promise<NonNullable<A>> {
  let cause: unknown;
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(20)) {
    try {
      const value = await probe();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
  }
  throw new Error(`timed out waiting until ${what}`, { cause });
}

/** A port that is free now. It lies below the range that the kernel hands out, so it stays free across a restart. */
export async function freePort(): Promise<number> {
  for (;;) {
    // Above 10080, the highest of the ports that `fetch` and browsers refuse.
    const port = 10_100 + Math.floor(Math.random() * 22_000);
    const server = createServer();
    const isFree = await new Promise<boolean>((resolve) => {
      server.once("error", () => resolve(false)).listen(port, "127.0.0.1", () => server.close(() => resolve(true)));
    });
    if (isFree) return port;
  }
}

/** For a test that must act within a real lease or expiry of a few seconds, which a stalled machine can miss. */
export const BY_THE_CLOCK = { retry: 2 } as const;
