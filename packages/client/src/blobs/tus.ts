import { SEGMENT_BYTES } from "@berth/protocol/blobs/merkle";
import { ROOT_HEADER, TUS_MEDIA_TYPE, TUS_VERSION } from "@berth/protocol/blobs/tus";
import { type Content, lengthOf, partsOf } from "../core/bytes.ts";
import { type Endpoint, isPassing } from "../core/endpoint.ts";
import { ignore } from "../core/handle.ts";
import { atEndOfTick } from "../core/timers.ts";
import { BerthError, hasStatus } from "../error.ts";

/** A request carries more segments while requests are quick, so that a fast link is full and a slow one shows progress. */
const MOST_SEGMENTS = 16;
const QUICK_MS = 1000;

type Fields = Readonly<Record<string, string>>;

export interface SendOptions {
  /** Called with the upload's offset each time that more is stored. */
  readonly onStored: (offset: number) => void;
  /** More headers for the last request, asked for once all the content has been read. */
  readonly closing?: () => Fields;
}

/** `parts` less their first `count` bytes. All but the last are whole segments. */
const without = (count: number, parts: readonly Uint8Array[]): Uint8Array[] =>
  parts.map((part, index) => part.subarray(Math.max(0, count - index * SEGMENT_BYTES)));

/** One resumable upload. After a lost request it asks the server for its offset, and goes on from there. */
export class TusUpload {
  offset = 0;
  /** Set once the blob is stored. */
  root: string | undefined;
  readonly #endpoint: Endpoint;
  readonly #signal: AbortSignal | undefined;
  #path: string;
  /** A lost request may yet reach the server, and there displace a later one and move the offset, once each. */
  #excuses = 0;

  private constructor(endpoint: Endpoint, path: string, signal: AbortSignal | undefined) {
    this.#endpoint = endpoint;
    this.#path = path;
    this.#signal = signal;
  }

  static async create(endpoint: Endpoint, store: string, headers: Fields, signal?: AbortSignal): Promise<TusUpload> {
    const upload = new TusUpload(endpoint, `${store}/uploads`, signal);
    const response = await endpoint.retrying(() => upload.#request("POST", headers));
    upload.#path += `/${response.headers.get("location")?.split("/").at(-1)}`;
    return upload;
  }

  /** Sends `content`, which is all that comes after the present offset. */
  async send(content: Content, { onStored, closing }: SendOptions): Promise<void> {
    const parts = partsOf(content, SEGMENT_BYTES, this.#signal);
    const gather = async (count: number): Promise<{ held: Uint8Array[]; isLast: boolean }> => {
      const held: Uint8Array[] = [];
      while (held.length < count && (held.at(-1)?.length ?? SEGMENT_BYTES) === SEGMENT_BYTES) {
        // Content that is at hand would otherwise be read and hashed with no pause in which to send any.
        await new Promise<void>(atEndOfTick);
        held.push((await parts.next()).value ?? new Uint8Array(0));
      }
      return { held, isLast: held.at(-1)?.length !== SEGMENT_BYTES };
    };
    try {
      for (let count = 2, next = gather(count); this.root === undefined; ) {
        const { held, isLast } = await next;
        if (!isLast) next = gather(count);
        next.catch(ignore); // The next round reports it.
        const started = Date.now();
        await this.#patch(held, isLast ? closing?.() : undefined);
        onStored(this.offset);
        if (isLast) return;
        count = Date.now() - started < QUICK_MS ? Math.min(MOST_SEGMENTS, count * 2) : Math.ceil(count / 2);
      }
    } finally {
      parts.return().catch(ignore);
    }
  }

  /** Gives up what is stored. If the server cannot be told, the upload expires. */
  async terminate(): Promise<void> {
    await this.#endpoint
      .fetch(this.#path, { method: "DELETE", headers: { "tus-resumable": TUS_VERSION } })
      .catch(ignore);
  }

  async #patch(parts: readonly Uint8Array[], more: Fields = {}): Promise<void> {
    const start = this.offset;
    let isInDoubt = false;
    const attempt = async (): Promise<void> => {
      // Not a real HEAD, whose answer would have no body to name the cause of a refusal.
      if (isInDoubt) await this.#request("POST", { "x-http-method-override": "HEAD" });
      if (this.root !== undefined) return;
      if (this.offset < start || this.offset > start + lengthOf(parts)) {
        throw new BerthError({ status: "BAD_STATE", message: "another client has gone on with this upload" });
      }
      isInDoubt = true;
      const headers = { ...more, "content-type": TUS_MEDIA_TYPE, "upload-offset": String(this.offset) };
      try {
        await this.#request("PATCH", headers, without(this.offset - start, parts));
      } catch (error) {
        if (isPassing(error)) this.#excuses += 2;
        else if ((hasStatus(error, "BAD_STATE") || hasStatus(error, "CANCELED")) && this.#excuses > 0) {
          this.#excuses--;
          return attempt();
        }
        throw error;
      }
    };
    await this.#endpoint.retrying(attempt);
  }

  async #request(method: string, fields: Fields, parts?: readonly Uint8Array[]): Promise<Pick<Response, "headers">> {
    const headers = { ...fields, "tus-resumable": TUS_VERSION };
    const init = { method, headers, parts, signal: this.#signal };
    const response = await this.#endpoint.exchange(this.#path, init);
    this.offset = Number(response.headers.get("upload-offset"));
    this.root = response.headers.get(ROOT_HEADER) ?? undefined;
    return response;
  }
}
