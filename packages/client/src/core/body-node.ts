import { MiB } from "@berth/protocol/limits";
import { type BodyFields, bodyOf as wholeBodyOf } from "./body-web.ts";
import { lengthOf } from "./bytes.ts";

/** Node's `fetch` copies a body of bytes three times, which takes as long as storing it. A stream it does not copy. */
export function bodyOf(parts: readonly Uint8Array[]): BodyFields {
  const length = lengthOf(parts);
  if (length < MiB) return wholeBodyOf(parts);
  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      for (const part of parts) if (part.length > 0) controller.enqueue(part);
      controller.close();
    },
  });
  // With credentials, a 401 would ask for the stream a second time, and turn into a network error.
  return { body, duplex: "half", credentials: "omit", headers: { "content-length": String(length) } };
}
