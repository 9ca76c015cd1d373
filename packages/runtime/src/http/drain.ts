/** An early answer waits for the rest of its request's body while that keeps coming, and at most `LINGER_MS`. */
const QUIET_MS = 1000;
const LINGER_MS = 10_000;
const LOOK_MS = 250;

/** A client that asked leave to send, and was not given it, is listening for the answer. */
const awaitsLeave = ({ headers, bodyUsed }: Request): boolean =>
  headers.get("expect")?.toLowerCase() === "100-continue" && !bodyUsed;

/**
 * Reads and drops what is left of a request's body. Call it before answering: a host closes the connection of a client
 * that is still sending, and most clients then report the broken pipe and never read the answer. A locked body was
 * read to its end or handed on, so a reader that gives up early must release its lock.
 */
export async function drain(request: Request): Promise<void> {
  const { body } = request;
  if (body === null || body.locked || awaitsLeave(request)) return;
  let [quietMs, waitedMs] = [0, 0];
  const write = (): void => {
    quietMs = 0;
  };
  await new Promise<void>((resolve) => {
    const stop = (): void => {
      clearInterval(timer);
      resolve();
    };
    const timer = setInterval(() => {
      quietMs += LOOK_MS;
      waitedMs += LOOK_MS;
      if (quietMs > QUIET_MS || waitedMs >= LINGER_MS) stop();
    }, LOOK_MS);
    body.pipeTo(new WritableStream({ write })).then(stop, stop);
  });
}
