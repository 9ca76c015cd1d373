import { type Encoding, MEDIA_TYPE } from "@berth/protocol/codec";
import { refuse, type StatusError } from "@berth/protocol/error";
import { concat } from "@berth/protocol/text";
import { Effect } from "effect";
import { parseBody, tooLarge } from "../frame/decode.ts";

const SMALL_BODY_BYTES = 65_536;

/** CBOR only if the request says so: anything else, curl's default included, is read as JSON. */
export function encodingOf(request: Request): Encoding {
  return request.headers.get("content-type")?.toLowerCase().startsWith(MEDIA_TYPE.cbor) ? "cbor" : "json";
}

/** The request's Content-Length, if it has one. */
export function declaredLength(request: Request): number | undefined {
  const header = request.headers.get("content-length");
  return header !== null && /^\d{1,15}$/.test(header) ? Number(header) : undefined;
}

/**
 * Hands the body to `consume` in pieces of exactly `size` bytes, but for the last; `first` is the size of the first,
 * to align the rest. Gives the body's length. A body that breaks off is a failure, never a shorter body.
 */
export const forEachPiece = Effect.fnUntraced(function* <E, R>(
  request: Request,
  { size, first = size }: { readonly size: number; readonly first?: number },
  consume: (piece: Uint8Array, offset: number) => Effect.Effect<unknown, E, R>,
): Effect.fn.Return<number, E | StatusError, R> {
  const reader = request.body?.getReader();
  const cutOff = (): StatusError => refuse("CANCELED", "the request's body broke off before its end");
  let rest: Uint8Array = new Uint8Array(0);
  const fill = async (wanted: number): Promise<Uint8Array> => {
    const parts = rest.length > 0 ? [rest] : [];
    for (let held = rest.length; held < wanted; ) {
      const chunk = (await reader?.read())?.value;
      if (chunk === undefined) break;
      parts.push(chunk);
      held += chunk.length;
    }
    const whole = parts.length === 1 && parts[0] ? parts[0] : concat(parts);
    rest = whole.subarray(wanted);
    return whole.subarray(0, wanted);
  };
  for (let offset = 0, wanted = first; ; offset += wanted, wanted = size) {
    const piece = yield* Effect.tryPromise({ try: () => fill(wanted), catch: cutOff });
    const isLast = piece.length < wanted;
    if (isLast && (declaredLength(request) ?? 0) > offset + piece.length) return yield* cutOff();
    if (piece.length > 0) yield* Effect.onError(consume(piece, offset), () => Effect.sync(() => reader?.releaseLock()));
    if (isLast) return offset + piece.length;
  }
});

/** The whole body, which is refused as soon as it is known to pass `limit`. */
export const readBody = Effect.fnUntraced(function* (
  request: Request,
  what: string,
  limit: number,
): Effect.fn.Return<Uint8Array, StatusError> {
  if ((declaredLength(request) ?? 0) > limit) return yield* tooLarge(what, limit);
  let body: Uint8Array = new Uint8Array(0);
  yield* forEachPiece(request, { size: limit + 1 }, (piece) => {
    body = piece;
    return piece.length > limit ? tooLarge(what, limit) : Effect.void;
  });
  return body;
});

/** A small JSON body. None at all is `{}`. */
export function readJson(request: Request): Effect.Effect<unknown, StatusError> {
  return Effect.flatMap(readBody(request, "this request's body", SMALL_BODY_BYTES), (body) =>
    body.length === 0 ? Effect.succeed({}) : parseBody(body, "json"),
  );
}
