import type { EventName, EventOf, Protocol } from "@berth/protocol/method";
import type { Handle } from "./handle.ts";
import { ignore } from "./handle.ts";

export interface CreditOptions<P extends Protocol, E extends EventName<P>, Item> {
  /** The event, or events, that the stream consists of. */
  readonly event: E | readonly E[];
  readonly from: number;
  /** The stream ends at this position, if it has not by itself. */
  readonly to?: number;
  /** How far the server may run ahead of the reader. */
  readonly window: number;
  /** What an event means: an item for the reader, if any, the position after it, and whether it is the last. */
  read(args: EventOf<P, E>): { readonly item: Item | undefined; readonly next: number; readonly end?: boolean };
  /** Called once, however the stream ends. */
  done?(): void;
}

/** Much lighter than a `ReadableStream`, which would be a large part of the time that a keystroke takes. */
export interface CreditReader<Item> {
  /** Undefined at the end, and once it is cancelled. */
  read(): Promise<Item | undefined>;
  cancel(): void;
}

/**
 * The stream of a handle whose protocol has `Credit`. The server sends only as much as the reader has made room
 * for, and after a reconnect goes on from the last position that arrived, so nothing is lost or doubled.
 */
export function creditReader<P extends Protocol, E extends EventName<P>, Item>(
  handle: Handle<P>,
  { event, from, to = Infinity, window, read, done }: CreditOptions<P, E, Item>,
): CreditReader<Item> {
  const { connection } = handle;
  const arrived: ReturnType<typeof read>[] = [];
  let [received, consumed, granted] = [from, from, from];
  let isComplete = from >= to;
  let failure: unknown;
  const waiting: (() => void)[] = [];

  const wake = (): void => {
    for (const resume of waiting.splice(0)) resume();
  };
  const grant = (start?: number): void => {
    granted = Math.min(to, consumed + window);
    const args = { from: start, until: granted };
    connection.submit({ on: handle.number, method: "Credit", args }, "oneWay").catch(ignore);
  };
  const fail = (error: unknown): void => {
    if (!isComplete) failure ??= error;
    wake();
  };
  const receive = (args: EventOf<P, E>): void => {
    const piece = read(args);
    arrived.push(piece);
    received = piece.next;
    isComplete ||= piece.end === true || received >= to;
    wake();
  };
  let wasDropped = connection.state === "reconnecting";
  const stops = [
    () => wake(),
    handle.onError(fail),
    handle.onEnd(fail),
    ...(typeof event === "string" ? [event] : event).map((name) => handle.on(name, receive)),
    connection.onState((state) => {
      if (state === "open" && wasDropped && !isComplete) grant(received);
      wasDropped = state === "reconnecting";
    }),
  ];
  const finish = (): void => {
    if (stops.length > 0) done?.();
    for (const stop of stops.splice(0)) stop();
  };
  if (!isComplete) grant(from);

  return {
    cancel() {
      isComplete = true;
      arrived.length = 0;
      finish();
      wake();
    },
    async read() {
      for (;;) {
        const piece = arrived.shift();
        if (piece !== undefined) {
          consumed = piece.next;
          if (!isComplete && granted < to && granted - consumed <= window / 2) grant();
          if (piece.item !== undefined) return piece.item;
        } else if (isComplete || failure !== undefined) {
          finish();
          if (isComplete) return undefined;
          throw failure;
        } else {
          // Only a reader that waits keeps the process running; a stream that was left unread does not.
          const release = connection.hold();
          await new Promise<void>((resume) => waiting.push(resume));
          release();
        }
      }
    },
  };
}

export function asStream<Item>({ read, cancel }: CreditReader<Item>): ReadableStream<Item> {
  const pull = async (controller: ReadableStreamDefaultController<Item>): Promise<void> => {
    const item = await read();
    if (item === undefined) controller.close();
    else controller.enqueue(item);
  };
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
}
