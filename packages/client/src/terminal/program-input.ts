import type { PtyClient } from "@berth/protocol/terminal/client";
import type { Piece } from "@berth/protocol/terminal/device";
import { PIECE_OVERHEAD, TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { type CreditReader, creditReader } from "../core/credit-stream.ts";
import type { Handle } from "../core/handle.ts";
import { backgroundTimer } from "../core/timers.ts";
import { hasStatus } from "../error.ts";
import type { Attachment } from "./attachment.ts";
import type { Seen } from "./seen.ts";

/** What has been read is freed after this long, or once it could fill half of the room for plain Writes. */
const CONSUME_MS = 500;
const CONSUME_BYTES = TERMINAL_LIMITS.fifoBytes / 2;

/** A client's input, each byte once. It ends with the client, or at a hang-up. `client` gives the present handle. */
export function programInput(
  attachment: Attachment,
  client: () => Handle<PtyClient>,
  seen: Seen,
): ReadableStream<Uint8Array> {
  let current:
    | { readonly handle: Handle<PtyClient>; readonly reader: CreditReader<Piece>; position: number }
    | undefined;
  let unfreed = 0;
  let cancelTimer: (() => void) | undefined;

  const consume = (): void => {
    cancelTimer?.();
    [cancelTimer, unfreed] = [undefined, 0];
    current?.handle.send("Consume", { position: current.position });
  };
  const stopResuming = attachment.resumed.add(consume);
  const stop = (): void => {
    consume();
    stopResuming();
    current?.reader.cancel();
  };

  const next = async (): Promise<Piece | undefined> => {
    const handle = client();
    if (current?.handle !== handle) {
      const read = (piece: Piece): { item: Piece; next: number } => ({ item: piece, next: piece.next });
      const reader = creditReader(handle, {
        event: "OnInput",
        from: 0,
        window: 4 * TERMINAL_LIMITS.inputBacklogBytes,
        read,
      });
      current = { handle, reader, position: 0 };
    }
    const reading = current;
    const value = await reading.reader.read();
    reading.position = value?.next ?? reading.position;
    return value;
  };

  return new ReadableStream<Uint8Array>(
    {
      cancel: stop,
      async pull(controller) {
        try {
          for (let piece = await attachment.persist(next); piece; piece = await attachment.persist(next)) {
            unfreed += piece.data.length + PIECE_OVERHEAD;
            if (unfreed >= CONSUME_BYTES) consume();
            else cancelTimer ??= backgroundTimer(CONSUME_MS, consume);
            if (seen.add(piece)) return controller.enqueue(piece.data);
          }
        } catch (error) {
          stop();
          const isOver = hasStatus(error, "PEER_CLOSED") || hasStatus(error, "BAD_HANDLE");
          return isOver ? controller.close() : controller.error(error);
        }
      },
    },
    { highWaterMark: 0 },
  );
}
