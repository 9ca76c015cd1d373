import { BerthError } from "../error.ts";
import { chunksOf } from "./bytes.ts";
import type { Endpoint } from "./endpoint.ts";
import { backoffMs, sleep } from "./timers.ts";

/** A body that breaks off this many times in a row with no byte gained is not going to arrive. */
const FRUITLESS_TRIES = 5;

/**
 * A body that breaks off does not say why, and loses what was on its way. So the next few requests ask for aligned
 * ranges small enough for the server to read before it answers, and a fault there, such as damage, comes as an error.
 */
const PROBES = 8;
const PROBE_BYTES = 128 * 1024;

export interface Span {
  readonly offset?: number;
  /** Default: to the end. */
  readonly length?: number;
}

/**
 * The body at `path`. If it breaks off, the rest is fetched on condition that the ETag is still the same, so the
 * bytes are all of one version or else the download fails.
 */
export async function* download(
  endpoint: Endpoint,
  path: string,
  { offset = 0, length = Infinity }: Span,
): AsyncGenerator<Uint8Array> {
  const end = offset + length;
  let etag: string | null = null;
  for (let at = offset, tries = 0, probes = 0; at < end; tries++, probes--) {
    let [to, isFirstAsk] = [end, true];
    const ask = (): Promise<Response> => {
      // A body that breaks off early can take the headers with it, which looks like a server that is away.
      if (!isFirstAsk) probes = PROBES;
      isFirstAsk = false;
      to = probes > 0 ? Math.min(end, at - (at % PROBE_BYTES) + PROBE_BYTES) : end;
      const headers: Record<string, string> = {};
      if (at > 0 || to < Infinity) headers.range = `bytes=${at}-${to < Infinity ? to - 1 : ""}`;
      if (etag !== null) headers["if-match"] = etag;
      return endpoint.fetch(path, { headers });
    };
    const response = await endpoint.retrying(ask).catch((error: unknown) => {
      if (error instanceof BerthError && error.reason === "RANGE_NOT_SATISFIABLE") return undefined;
      throw error;
    });
    if (!response?.body) return;
    etag = response.headers.get("etag")?.replace(/^W\//, "") ?? null;
    const promised = at + Number(response.headers.get("content-length") ?? 0);
    try {
      for await (const chunk of chunksOf(response.body)) {
        at += chunk.length;
        tries = 0;
        yield chunk;
      }
      if (at === to) continue;
      if (at >= promised) return;
      throw new Error("the body ended early");
    } catch (cause) {
      if (tries >= FRUITLESS_TRIES || etag === null) throw endpoint.unreachable(cause);
      probes = PROBES + 1;
      await sleep(backoffMs(tries));
    }
  }
}
