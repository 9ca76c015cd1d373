import { createServer } from "node:net";
import { UsageError } from "../support/errors.ts";
import { DEFAULT_PORT } from "../support/state.ts";

export const LOOPBACK = "127.0.0.1";

/** The port to serve on, which is free now: `wanted`, BERTH_PORT or the default. For 0, any free one. */
export function claimPort(wanted: string = process.env.BERTH_PORT || DEFAULT_PORT): Promise<number> {
  if (!/^\d{1,5}$/.test(wanted) || Number(wanted) > 65_535) {
    throw new UsageError(`the port must be a number from 0 to 65535, not ${JSON.stringify(wanted)}`);
  }
  const server = createServer((socket) => socket.destroy());
  return new Promise((resolve, reject) => {
    server.once("error", ({ code }: NodeJS.ErrnoException) => {
      const fault = code === "EADDRINUSE" ? "is taken; stop what is using it, or" : `cannot be opened (${code});`;
      reject(new Error(`port ${wanted} ${fault} set BERTH_PORT to another`));
    });
    server.listen(Number(wanted), LOOPBACK, () => {
      const address = server.address();
      server.close(() => resolve(typeof address === "object" && address !== null ? address.port : Number(wanted)));
    });
  });
}
