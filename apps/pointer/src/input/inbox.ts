import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import type { Batch, Injector, ViewParameters } from "@berth/protocol/scene/sources";

/** What every event says of where it comes from. */
export interface Origin {
  readonly timestamp: string;
  readonly injector: Injector;
  readonly streamId: number;
  readonly traceFlowId?: string;
}

/** An event on its way to one receiver. */
export interface Letter<E> {
  readonly event: E;
  /** A later move of the same stream may take its place. */
  readonly isMove?: boolean;
  /** From here on, what would close the stream if the rest were lost; null once the receiver awaits nothing more. */
  readonly ending?: E | null;
  /** The number of a touch sample, to which the receiver owes a response. */
  readonly round?: number;
  /** Added to the event if the receiver has not seen its Device before. */
  readonly introduction?: Partial<E>;
  /** Added to the event if they differ from the last that the receiver saw. */
  readonly viewParameters?: ViewParameters;
}

/** The stream and round of a touch sample; null for an event that takes no response. */
export type Owed = readonly [stream: number, round: number] | null;

/** What a checkpoint keeps. Only an exact one has more than `open`. */
export interface SavedInbox<E> {
  readonly open: readonly E[];
  readonly queue?: readonly Letter<E>[];
  readonly owed?: readonly Owed[] | null;
  readonly position?: number;
  readonly lost?: boolean;
  readonly answered?: Answered<E>;
}

interface Answered<E> {
  readonly call: string;
  readonly batch: Batch<E>;
}

const REMEMBERED_DEVICES = 256;

/** An ending that is a sample takes a response like any other, though it belongs to no round. */
const roundOf = (ending: Origin): number | undefined => ("pointerSample" in ending ? 0 : undefined);

const isSame = (a: ViewParameters | undefined, b: ViewParameters): boolean =>
  a === b || JSON.stringify(a) === JSON.stringify(b);

/** One receiver's queue, and what it has been told. */
export class Inbox<E extends Origin> {
  /** What the last Watch gave that awaits responses. Null if they have come, or if that was forgotten. */
  owed: readonly Owed[] | null = [];
  /** Where the pushed stream stands. */
  position = 0;
  /** The last Watch and its answer, in case it is sent again. */
  answered: Answered<E> | undefined;
  #queue: Letter<E>[] = [];
  #lost = false;
  #isUsed = false;
  /** The ending of each stream that the receiver believes to be open. */
  readonly #open = new Map<number, E>();
  readonly #introduced = new Set<number>();
  #viewParameters: ViewParameters | undefined;

  get length(): number {
    return this.#queue.length;
  }

  get hasNews(): boolean {
    return this.#queue.length > 0 || this.#lost;
  }

  /** Adds a letter. With `merge`, a move replaces its stream's last letter if that is one too and `merge` agrees. */
  put(letter: Letter<E>, merge?: (older: E, newer: E) => E | undefined): void {
    this.#isUsed = true;
    const { streamId } = letter.event;
    const at = merge && letter.isMove ? this.#queue.findLastIndex(({ event }) => event.streamId === streamId) : -1;
    const older = at < 0 ? undefined : this.#queue[at];
    const event = older?.isMove ? merge?.(older.event, letter.event) : undefined;
    if (event !== undefined) this.#queue.splice(at, 1);
    this.#queue.push(event === undefined ? letter : { ...letter, event });
  }

  /** Hands over the oldest events. `opened` and `closed` tell whether that changed which streams are open. */
  take(most: number): { batch: Batch<E>; owed: Owed[]; opened: boolean; closed: boolean } {
    const letters = this.#queue.splice(0, Math.min(most, SCENE_LIMITS.watchEvents));
    const begun: number[] = [];
    let closed = false;
    for (const { event, ending } of letters) {
      if (ending === undefined) continue;
      if (!this.#open.has(event.streamId)) begun.push(event.streamId);
      closed ||= !begun.includes(event.streamId);
      if (ending === null) this.#open.delete(event.streamId);
      else this.#open.set(event.streamId, ending);
    }
    const batch = { events: letters.map((letter) => this.#complete(letter)), reset: this.#lost || undefined };
    this.#lost = false;
    const owed = letters.map(({ event, round }): Owed => (round === undefined ? null : [event.streamId, round]));
    return { batch, owed, opened: begun.some((stream) => this.#open.has(stream)), closed };
  }

  /** Drops what is queued and ends each open stream. With `lost`, the receiver may know of streams that this does not. */
  cutOff(lost: boolean): void {
    this.#queue = [...this.#open.values()].map((event) => ({ event, ending: null, round: roundOf(event) }));
    this.#lost ||= lost;
    this.#isUsed = true;
    this.#introduced.clear();
    this.#viewParameters = undefined;
    this.owed = null;
    this.answered = undefined;
  }

  /** Undefined if there is nothing to keep. */
  save(exact: boolean): SavedInbox<E> | undefined {
    const open = [...this.#open.values()];
    if (!exact) return open.length > 0 ? { open } : undefined;
    const { owed, position, answered } = this;
    return this.#isUsed ? { open, queue: this.#queue, owed, position, answered, lost: this.#lost } : undefined;
  }

  load({ open, queue = [], owed = null, position = 0, lost = false, answered }: SavedInbox<E>): void {
    for (const ending of open) this.#open.set(ending.streamId, ending);
    this.#queue = [...queue];
    this.#lost = lost;
    this.#isUsed = true;
    this.owed = owed;
    this.position = position;
    this.answered = answered;
  }

  #complete({ event, introduction, viewParameters }: Letter<E>): E {
    let whole = event;
    if (introduction !== undefined && !this.#introduced.has(event.injector.id)) {
      if (this.#introduced.size >= REMEMBERED_DEVICES) this.#introduced.clear();
      this.#introduced.add(event.injector.id);
      whole = { ...whole, ...introduction };
    }
    if (viewParameters === undefined) return whole;
    if (!isSame(this.#viewParameters, viewParameters)) whole = { ...whole, viewParameters };
    this.#viewParameters = viewParameters;
    return whole;
  }
}
