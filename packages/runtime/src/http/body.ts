import { type Encoding, MEDIA_TYPE } from "@berth/protocol/codec";
import { refuse, type StatusError } from "@berth/protocol/error";
import { LIMITS } from "@berth/protocol/limits";
import { Effect, type Scope } from "effect";
import { parseBody, tooLarge } from "../frame/decode.ts";
import { type ChunkReader, chunkReader } from "./chunks.ts";
import { NARROW_BYTES, type Room, takeRoom } from "./room.ts";

const NOTHING = new Uint8Array(0);

/** CBOR only if the request says so: anything else, curl's default included, is read as JSON. */
export function encodingOf(request: Request): Encoding {
  return request.headers.get("content-type")?.toLowerCase().startsWith(MEDIA_TYPE.cbor) ? "cbor" : "json";
}

/** The request's Content-Length, if it has one. */
export function declaredLength(request: Request): number | undefined {
  const header = request.headers.get("content-length");
  return header !== null && /^\d{1,15}$/.test(header) ? Number(header) : undefined;
}

/** Gives the next `wanted` bytes of a body, or fewer at its end. It fails if the body breaks off or stalls. */
function piecesOf(
  request: Request,
  reader: ChunkReader,
  room: Room,
): (wanted: number) => Effect.Effect<Uint8Array, StatusError> {
  let rest: Uint8Array = NOTHING;
  let piece: Uint8Array = NOTHING;
  let [unread, chunks] = [declaredLength(request) ?? 0, 0];

  // Chunks are copied as they come, because a list of tiny ones would take many times their bytes.
  const fill = async (wanted: number): Promise<Uint8Array> => {
    let held = 0;
    for (; held < wanted; chunks++) {
      const chunk = rest.length > 0 ? rest : await reader.read();
      if (chunk === undefined) break;
      const part = chunk.subarray(0, wanted - held);
      rest = part.length < chunk.length ? chunk.subarray(part.length) : NOTHING;
      if (held + part.length > piece.length) {
        const grown = new Uint8Array(Math.min(wanted, Math.max(held + unread, 4 * (held + part.length))));
        grown.set(piece.subarray(0, held));
        piece = grown;
      }
      piece.set(part, held);
      held += part.length;
      unread -= part.length;
    }
    if (held < wanted && unread > 0) throw new Error("the body is shorter than declared");
    return piece.subarray(0, held);
  };

  return (wanted) =>
    Effect.callback((resume) => {
      let seen = chunks;
      const settle = (outcome: Effect.Effect<Uint8Array, StatusError>): void => {
        clearInterval(watchdog);
        room.renew();
        resume(outcome);
      };
      const watchdog = setInterval(() => {
        room.renew();
        if (seen === chunks)
          settle(refuse("TIMED_OUT", `the body sent nothing for ${LIMITS.bodyStallMs / 1000} seconds`));
        seen = chunks;
      }, LIMITS.bodyStallMs);
      fill(wanted).then(
        (piece) => settle(Effect.succeed(piece)),
        () => settle(refuse("CANCELED", "the request's body broke off before its end")),
      );
    });
}

export interface Pieces {
  /** The size of each piece but the last. */
  readonly size: number;
  /** The size of the first, to align the rest. */
  readonly first?: number;
  /** What `size` shrinks to when the isolate is short of memory. It must divide `size`. */
  readonly least?: number;
}

/**
 * Hands the body to `consume` in pieces; `isLast` is true for one that is short. Gives the body's length. A body
 * that breaks off is a failure, never a shorter body. Each piece is overwritten by the next.
 */
export const forEachPiece = Effect.fnUntraced(function* <E, R>(
  request: Request,
  { size: most, first = most, least = NARROW_BYTES }: Pieces,
  consume: (piece: Uint8Array, offset: number, isLast: boolean) => Effect.Effect<unknown, E, R>,
): Effect.fn.Return<number, E | StatusError, R | Scope.Scope> {
  const needed = Math.min(most, declaredLength(request) ?? Infinity);
  const taking = takeRoom(request, needed, Math.min(needed, least));
  const room = yield* Effect.acquireRelease(taking, ({ release }) => Effect.sync(release));
  const size = room.bytes < needed ? least : most;
  const reader = chunkReader(request.body, room.bytes);
  const next = piecesOf(request, reader, room);
  for (let offset = 0, wanted = first % size || size; ; offset += wanted, wanted = size) {
    const piece = yield* next(wanted);
    const isLast = piece.length < wanted;
    if (piece.length > 0) {
      yield* Effect.onError(consume(piece, offset, isLast), () => Effect.sync(reader.release));
    }
    if (isLast) return offset + piece.length;
  }
}, Effect.scoped);

/** The whole body, which is refused as soon as it is known to pass `limit`. */
export const readBody = Effect.fnUntraced(function* (
  request: Request,
  what: string,
  limit: number,
): Effect.fn.Return<Uint8Array, StatusError> {
  if ((declaredLength(request) ?? 0) > limit) return yield* tooLarge(what, limit);
  let body: Uint8Array = new Uint8Array(0);
  yield* forEachPiece(request, { size: limit + 1, least: limit + 1 }, (piece) => {
    body = piece;
    return piece.length > limit ? tooLarge(what, limit) : Effect.void;
  });
  return body;
});

export const readSmallBody = (request: Request): Effect.Effect<Uint8Array, StatusError> =>
  readBody(request, "this request's body", LIMITS.smallBodyBytes);

/** No body at all is `{}`. */
export const jsonOf = (body: Uint8Array): Effect.Effect<unknown, StatusError> =>
  body.length === 0 ? Effect.succeed({}) : parseBody(body, "json");
