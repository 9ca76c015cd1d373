import type { Protocol } from "@berth/protocol/method";
import { apply, type Point } from "@berth/protocol/scene/geometry";
import type { Batch, ViewParameters } from "@berth/protocol/scene/sources";
import { type CreditReader, creditReader } from "../core/credit-stream.ts";
import type { Handle } from "../core/handle.ts";

/** Events that the server may send ahead of the reader. Beyond them it merges moves. */
const WINDOW = 1024;

/** An event with `position`, the place of its sample in the view's own coordinates. */
export type Located<Event> = Event & { readonly position?: Point };

export interface SourceEvent {
  readonly streamId: number;
  readonly viewParameters?: ViewParameters;
}

/** How one kind of event bears on its stream. */
export interface EventKind<Event> {
  /** True for the first event of a stream. */
  begins(event: Event): boolean;
  /** The event that would close the stream after `event`, given the one that would have before. Null if it is over. */
  endingAfter(event: Event, before: Event | undefined): Event | null;
  positionInViewport(event: Event): Point | undefined;
}

type Pushing<Event> = Protocol & { readonly events: { readonly OnEvents: { readonly Type: Batch<Event> & Next } } };
interface Next {
  readonly next: number;
}

/** The batches that the server pushes: one message for each, and none in return. */
export function pushed<Event>(handle: Handle<Pushing<Event>>): () => Promise<Batch<Event> | undefined> {
  const read = (batch: Batch<Event> & Next) => ({ item: batch, next: batch.next });
  let reader: CreditReader<Batch<Event>> | undefined;
  // Not before the first read: a pushed sample counts as answered, which it should not while nobody listens.
  return () => {
    reader ??= creditReader(handle, { event: "OnEvents", from: 0, window: WINDOW, read });
    return reader.read();
  };
}

/**
 * The input of one view, to be read once with `for await`. Every stream that it begins it also ends: if events are
 * lost, or the source closes, it makes up the CANCEL or EXITED itself. Leaving the loop closes it.
 */
export class Source<Event extends SourceEvent> implements AsyncIterable<Located<Event>>, AsyncDisposable {
  readonly #handle: Pick<Handle<Protocol>, "close" | "error">;
  readonly #events: AsyncGenerator<Located<Event>>;
  #isClosed = false;

  constructor(
    handle: Pick<Handle<Protocol>, "close" | "error">,
    kind: EventKind<Event>,
    next: () => Promise<Batch<Event> | undefined>,
  ) {
    this.#handle = handle;
    this.#events = this.#read(kind, next);
  }

  [Symbol.asyncIterator](): AsyncGenerator<Located<Event>> {
    return this.#events;
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.#handle.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async *#read(kind: EventKind<Event>, next: () => Promise<Batch<Event> | undefined>): AsyncGenerator<Located<Event>> {
    const open = new Map<number, Event>();
    const endAll = (): Event[] => {
      const endings = [...open.values()];
      open.clear();
      return endings;
    };
    let parameters: ViewParameters | undefined;
    try {
      for (let batch = await next(); batch !== undefined; batch = await next()) {
        if (batch.reset) yield* endAll();
        for (const event of batch.events) {
          parameters = event.viewParameters ?? parameters;
          const before = open.get(event.streamId);
          if (before === undefined && !kind.begins(event)) continue;
          const ending = kind.endingAfter(event, before);
          if (ending === null) open.delete(event.streamId);
          else open.set(event.streamId, ending);
          const point = kind.positionInViewport(event);
          const located: Event & { position?: Point } = event; // Nothing else holds it.
          if (point && parameters) located.position = apply(parameters.viewportToViewTransform, point);
          yield located;
        }
      }
    } catch (error) {
      yield* endAll();
      if (!this.#isClosed && this.#handle.error?.reason !== "CONNECTION_CLOSED") throw error;
    } finally {
      void this.close();
    }
  }
}
