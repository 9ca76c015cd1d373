import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";

/** The source of plain Writes, whose offsets the terminal counts itself. */
export const PLAIN = 0;

export interface Mark {
  /** The offset of the next piece that will be taken. */
  accepted: number;
  /** The sender need not keep what is before this: it is stored, or has left the scrollback. */
  released: number;
}

/** How far each sender of one direction has come. */
export class Marks {
  /** The longest silent first. */
  readonly #marks = new Map<number, Mark>();
  #latest: Mark | undefined;

  of(source: number): Readonly<Mark> {
    return this.#marks.get(source) ?? { accepted: 0, released: 0 };
  }

  accept(source: number, offset: number): void {
    const mark = this.#marks.get(source) ?? { accepted: 0, released: 0 };
    mark.accepted = offset;
    if (mark === this.#latest) return;
    this.#latest = mark;
    this.#marks.delete(source);
    this.#marks.set(source, mark);
    if (this.#marks.size <= TERMINAL_LIMITS.senders) return;
    const [oldest = PLAIN, second = PLAIN] = this.#marks.keys();
    this.#marks.delete(oldest === PLAIN ? second : oldest);
  }

  /** Takes a sender's word that all before `offset` was released. True if that is news. */
  trust(source: number, offset: number): boolean {
    if (offset <= this.of(source).accepted) return false;
    this.accept(source, offset);
    this.release(source, offset);
    return true;
  }

  release(source: number, offset: number): void {
    const mark = this.#marks.get(source);
    if (mark !== undefined) mark.released = Math.max(mark.released, offset);
  }

  /** Releases all that has been accepted, and gives it for storing. */
  store(): [source: number, offset: number][] {
    for (const mark of this.#marks.values()) mark.released = mark.accepted;
    return [...this.#marks].map(([source, { accepted }]) => [source, accepted]);
  }

  restore(stored: readonly (readonly [source: number, offset: number])[]): void {
    this.#marks.clear();
    for (const [source, offset] of stored) this.#marks.set(source, { accepted: offset, released: offset });
  }
}
