import { closeSync, constants, openSync, statSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";

/** `open` takes an `flock` with this flag on macOS and the BSDs. */
const O_EXLOCK = 0x20;
/** Node versions differ in how they pad an abstract socket's name, so it fills the whole address. */
const ABSTRACT_NAME_LENGTH = 107;

function lockByName(name: string): Promise<(() => void) | undefined> {
  const server = createServer((socket) => socket.destroy()).unref();
  return new Promise((resolve, reject) => {
    server.once("error", (error: NodeJS.ErrnoException) =>
      error.code === "EADDRINUSE" ? resolve(undefined) : reject(error),
    );
    server.listen(name, () => resolve(() => server.close()));
  });
}

/**
 * Takes a directory for this process, and gives the function that frees it; or nothing if another has it.
 * The kernel holds the lock, so it ends with the process however that ends, and no stale file is ever in the way.
 */
export async function lockDirectory(directory: string): Promise<(() => void) | undefined> {
  const { dev, ino } = statSync(directory, { bigint: true });
  const name = `berth-dev-${dev}-${ino}`;
  if (process.platform === "linux") return lockByName(`\0${name}`.padEnd(ABSTRACT_NAME_LENGTH, "-"));
  if (process.platform === "win32") return lockByName(`\\\\.\\pipe\\${name}`);
  try {
    const file = openSync(join(directory, "dev.lock"), constants.O_CREAT | constants.O_NONBLOCK | O_EXLOCK);
    return () => closeSync(file);
  } catch (error) {
    if (error instanceof Error && "code" in error && error.code === "EAGAIN") return undefined;
    throw error;
  }
}
