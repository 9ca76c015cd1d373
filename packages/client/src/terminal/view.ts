import type { EventOf } from "@berth/protocol/method";
import type { Piece, WindowSize } from "@berth/protocol/terminal/device";
import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import type { Viewer } from "@berth/protocol/terminal/terminal";
import { type CreditReader, creditReader } from "../core/credit-stream.ts";
import type { Attachment } from "./attachment.ts";
import { Seen } from "./seen.ts";

export type ViewEvent =
  /** Reset the screen, give it `size` and write `data`. It comes first, and with `gap` after output was missed. */
  | { readonly type: "redraw"; readonly data: Uint8Array; readonly size: WindowSize; readonly gap: boolean }
  | { readonly type: "output"; readonly data: Uint8Array }
  | { readonly type: "resize"; readonly size: WindowSize }
  /** The last event. There is no `code` after a hang-up. */
  | { readonly type: "exit"; readonly code: number | undefined };

type Item = EventOf<Viewer, keyof Viewer["events"]>;
type Reader = CreditReader<Item>;

const isPiece = (item: Item): item is Piece => "source" in item;

/** A terminal's output, each byte once, across sockets, connections and restarts. */
export function view(attachment: Attachment): ReadableStream<ViewEvent> {
  let position = 0;
  let seen = new Seen();
  let hasJoined = false;
  let current: { readonly reader: Reader; readonly root: unknown } | undefined;

  const stop = (): void => current?.reader.cancel();
  const next = (root: Attachment["root"]): ReturnType<Reader["read"]> => {
    if (current?.root !== root) {
      stop();
      const handle = root.open<Viewer>("View");
      const reader = creditReader(handle, {
        event: ["OnRedraw", "OnOutput", "OnResize", "OnExit"],
        from: position,
        window: TERMINAL_LIMITS.viewerLagBytes,
        read: (item: Item) => ({ item, next: "next" in item ? item.next : position, end: !("next" in item) }),
        done: () => void handle.close(),
      });
      current = { reader, root };
    }
    return current.reader.read();
  };

  const eventOf = (item: Item): ViewEvent | undefined => {
    if (!("next" in item)) return { type: "exit", code: item.code };
    position = item.next;
    if (!("data" in item)) return { type: "resize", size: item.size };
    if (!isPiece(item)) {
      const gap = hasJoined;
      [seen, hasJoined] = [new Seen(), true];
      return { type: "redraw", data: item.data, size: item.size, gap };
    }
    if (!seen.skips(item)) return seen.add(item) ? { type: "output", data: item.data } : undefined;
    // A restart has lost track of how far behind this viewer was, so it joins again.
    stop();
    [current, position] = [undefined, 0];
    return undefined;
  };

  return new ReadableStream<ViewEvent>(
    {
      cancel: stop,
      async pull(controller) {
        for (;;) {
          const value = await attachment.persist(next);
          if (value === undefined) return;
          const event = eventOf(value);
          if (event === undefined) continue;
          controller.enqueue(event);
          if (event.type !== "exit") return;
          stop();
          return controller.close();
        }
      },
    },
    { highWaterMark: 0 },
  );
}
