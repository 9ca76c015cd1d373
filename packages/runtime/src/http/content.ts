import type { StatusError } from "@berth/protocol/error";
import { LIMITS } from "@berth/protocol/limits";
import { Effect, Result } from "effect";
import { describeDefect, log } from "../log.ts";
import { requestIdOf } from "./app.ts";
import { checkPreconditions, rangeHeaderFor, type Version } from "./conditional.ts";
import { problem } from "./problem.ts";
import { type ByteRange, parseRange } from "./range.ts";

/** Stored content is someone else's: a sandbox with no origin keeps it from running script here or loading anything. */
const INERT_HEADERS = {
  "content-security-policy": "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; media-src 'self'",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
};

export interface Content extends Version {
  readonly size: number;
  readonly headers: Readonly<Record<string, string>>;
  /**
   * At least one and at most `length` bytes from `offset`. A failure breaks the response off. `spare` is an earlier
   * piece that the host has finished with, whose memory may be filled again.
   */
  read(offset: number, length: number, spare?: Uint8Array): Effect.Effect<Uint8Array, StatusError>;
  /** Called once, however the response ends. */
  release(): void;
}

type FixedLength = new (length: number) => TransformStream<Uint8Array, Uint8Array>;

/** Workers send Content-Length, by which the receiver notices a body that broke off, only for their own stream type. */
const { FixedLengthStream }: { FixedLengthStream?: FixedLength; Response: unknown } = globalThis;

export function withLength(body: ReadableStream<Uint8Array>, length: number): ReadableStream<Uint8Array> {
  if (FixedLengthStream === undefined) return body;
  const { readable, writable } = new FixedLengthStream(length);
  body.pipeTo(writable).catch(() => {}); // The source has logged its own failure; a client may simply leave.
  return readable;
}

/** Reads each piece while the one before it is being sent. */
function streamOf(request: Request, content: Content, first: Uint8Array, range: ByteRange): ReadableStream<Uint8Array> {
  const end = range.offset + range.length;
  const { readable, writable } = FixedLengthStream ? new FixedLengthStream(range.length) : new TransformStream();
  const writer = writable.getWriter();

  const read = (offset: number, spare: Uint8Array | undefined): Promise<Uint8Array> =>
    Effect.runPromise(content.read(offset, end - offset, spare)).catch((thrown: unknown) => {
      const cause = describeDefect(thrown).split("\n")[0];
      log("warn", "response broke off", { requestId: requestIdOf(request), cause });
      throw thrown;
    });
  const send = (piece: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) => {
      const stall = setTimeout(() => reject(new Error("the reader stalled")), LIMITS.downloadStallMs);
      writer
        .write(piece)
        .then(resolve, reject)
        .finally(() => clearTimeout(stall));
    });
  const pump = async (): Promise<void> => {
    let [piece, spare]: [Uint8Array, Uint8Array | undefined] = [first, undefined];
    for (let offset = range.offset + first.length; offset < end; offset += piece.length) {
      const sent = send(piece);
      const next: Promise<Uint8Array> = read(offset, spare);
      // The content is not released under a read, and a read that fails does not take the piece before it along.
      await Promise.allSettled([sent, next]);
      await sent;
      // A write to the Workers stream ends when its bytes have been copied out. Any other stream hands them on.
      [piece, spare] = [await next, FixedLengthStream && piece];
    }
    await send(piece);
  };
  pump()
    .finally(() => content.release())
    .then(
      () => writer.close(),
      (thrown: unknown) => writer.abort(thrown),
    )
    .catch(() => {}); // The client has left.
  return readable;
}

/** Answers a GET or HEAD: preconditions, Range, and a body that is read only as fast as the client takes it. */
export function serveContent(request: Request, content: Content): Effect.Effect<Response, StatusError> {
  let streaming = false;
  const respond = Effect.gen(function* () {
    const headers = new Headers({
      ...content.headers,
      ...INERT_HEADERS,
      etag: `"${content.etag}"`,
      "accept-ranges": "bytes",
    });
    if (content.modifiedMs !== undefined) headers.set("last-modified", new Date(content.modifiedMs).toUTCString());
    if (!(yield* checkPreconditions(request, content))) return new Response(null, { status: 304, headers });
    const asked = yield* Effect.result(parseRange(rangeHeaderFor(request, content), content.size));
    if (Result.isFailure(asked)) return problem(asked.failure, { "content-range": `bytes */${content.size}` });

    const range = asked.success ?? { offset: 0, length: content.size };
    const init = { status: asked.success === undefined ? 200 : 206, headers };
    headers.set("content-length", String(range.length));
    if (init.status === 206)
      headers.set("content-range", `bytes ${range.offset}-${range.offset + range.length - 1}/${content.size}`);
    if (request.method === "HEAD" || range.length === 0) return new Response(null, init);
    // Read before the headers go, so that a fault in the first piece is still a proper error.
    const first = yield* content.read(range.offset, range.length);
    if (first.length === range.length) return new Response(first as Uint8Array<ArrayBuffer>, init); // Never shared memory.
    streaming = true;
    return new Response(streamOf(request, content, first, range), init);
  });
  return Effect.ensuring(
    respond,
    Effect.sync(() => streaming || content.release()),
  );
}
