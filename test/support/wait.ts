import { createServer, type Server } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

/** Polls until `probe` gives something truthy. A throw counts as "not yet". */
export async function until<A>(what: string, probe: () => A | Promise<A>, timeoutMs = 60_000): Promise<NonNullable<A>> {
  let cause: unknown;
  // A few tries come after the deadline, which a stall of this process may have passed.
  for (let [late, deadline] = [0, Date.now() + timeoutMs]; Date.now() < deadline || late++ < 3; await sleep(20)) {
    try {
      const value = await probe();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
  }
  throw new Error(`timed out waiting until ${what}`, { cause });
}

/** Above 10080, the highest of the ports that `fetch` and browsers refuse. */
const FIRST_PORT = 10_100;
/** Twice as many lie between the first and those that the kernel hands out. */
const PORTS = 11_000;

function listening(port: number): Promise<Server | undefined> {
  return new Promise((resolve) => {
    const server = createServer().once("error", () => resolve(undefined));
    server.listen(port, "127.0.0.1", () => resolve(server));
  });
}

export async function isFree(port: number): Promise<boolean> {
  const server = await listening(port);
  await server?.[Symbol.asyncDispose]();
  return server !== undefined;
}

/**
 * A port that stays free until it is used, and across a restart. The kernel does not hand it out, and no other test
 * takes it, because this process listens on its twin until it ends. For a server in this process, use port 0.
 */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = FIRST_PORT + Math.floor(Math.random() * PORTS);
    const twin = (await listening(port + PORTS))?.unref();
    if (twin !== undefined && (await isFree(port))) return port;
    twin?.close();
  }
}
