import type { Debuglog, LogRecord } from "@berth/protocol/volume/debuglog";
import type { Directory } from "@berth/protocol/volume/directory";
import type { Handle } from "../core/handle.ts";

export interface LogOptions {
  /** Only the records after this `position`. */
  readonly after?: number;
  /** Go on waiting for new records. */
  readonly follow?: boolean;
  /** Ends the iteration, without an error. */
  readonly signal?: AbortSignal;
}

export async function* readLog(
  root: Handle<typeof Directory>,
  { after, follow, signal }: LogOptions,
): AsyncGenerator<LogRecord> {
  const log = root.open<typeof Debuglog>("OpenDebuglog");
  const close = (): void => void log.close();
  signal?.addEventListener("abort", close);
  try {
    for (let position = after; !signal?.aborted; ) {
      const { records } = await log.call("Read", { after: position, wait: follow });
      if (records.length === 0) return;
      yield* records;
      position = records.at(-1)?.position;
    }
  } catch (error) {
    if (!signal?.aborted) throw error;
  } finally {
    signal?.removeEventListener("abort", close);
    close();
  }
}
