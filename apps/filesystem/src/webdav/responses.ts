import { LIMITS } from "@berth/protocol/limits";
import { toUtf8 } from "@berth/protocol/text";
import type { Session } from "@berth/runtime";
import { Effect } from "effect";
import { dav, escapeText } from "./markup.ts";

const PIECE_CHARACTERS = 65_536;

const XML_HEADERS = {
  "content-type": "application/xml; charset=utf-8",
  "cache-control": "no-store",
  // Properties are someone else's markup, and may be XHTML.
  "content-security-policy": "sandbox; default-src 'none'",
  "x-content-type-options": "nosniff",
};

const PHRASES = {
  200: "OK",
  403: "Forbidden",
  404: "Not Found",
  409: "Conflict",
  424: "Failed Dependency",
  507: "Insufficient Storage",
} as const;
export type Code = keyof typeof PHRASES;

const opening = (root: string): string => `<?xml version="1.0" encoding="utf-8"?>\n<D:${root} xmlns:D="DAV:">`;

export const statusLine = (code: Code): string => dav("status", `HTTP/1.1 ${code} ${PHRASES[code]}`);
export const href = (url: string): string => dav("href", escapeText(url));
export const description = (text: string): string => dav("responsedescription", escapeText(text));

export function xmlResponse(status: number, root: string, content: string, headers: object = {}): Response {
  return new Response(`${opening(root)}${content}</D:${root}>\n`, { status, headers: { ...XML_HEADERS, ...headers } });
}

/**
 * A 207 whose `parts` are made only as fast as the client reads them. A short one is sent whole. It closes the
 * session, and breaks off if that ends first.
 */
export function multistatus(session: Session, parts: Iterator<string>): Response {
  let isDone = false;
  let stall: ReturnType<typeof setTimeout> | undefined;
  const release = (): void => {
    clearTimeout(stall);
    session.close();
  };
  const nextPiece = (start: string): Uint8Array<ArrayBuffer> => {
    let text = start;
    while (!isDone && text.length < PIECE_CHARACTERS) {
      const part = parts.next();
      isDone = part.done === true;
      text += part.done ? "</D:multistatus>\n" : part.value;
    }
    if (isDone) release();
    return toUtf8(text);
  };
  const init = { status: 207, headers: XML_HEADERS };
  const first = nextPiece(opening("multistatus"));
  if (isDone) return new Response(first, init);

  const send = (controller: ReadableStreamDefaultController<Uint8Array>, piece: Uint8Array): void => {
    controller.enqueue(piece);
    if (isDone) controller.close();
    else stall = setTimeout(release, LIMITS.downloadStallMs);
  };
  let isCanceled = false;
  const body = new ReadableStream<Uint8Array>({
    start: (controller) => send(controller, first),
    cancel() {
      isCanceled = true;
      release();
    },
    async pull(controller) {
      clearTimeout(stall);
      await Effect.runPromise(pause);
      if (isCanceled) return;
      try {
        send(controller, Effect.runSync(session.transact(Effect.sync(() => nextPiece("")))));
      } catch (thrown) {
        release();
        controller.error(thrown);
      }
    },
  });
  return new Response(body, init);
}

/** Lets the object's other clients in between the turns of a long job. */
export const pause: Effect.Effect<void> = Effect.sleep(1);
