import type { Piece } from "@berth/protocol/terminal/device";

/** Only pieces of the last second or so are ever repeated, so the oldest sources and holes can be forgotten. */
const SOURCES = 1024;
const RANGES = 64;

type Range = [start: number, end: number];

/** The pieces that a reader has had. After a restart their senders repeat those that were not stored. */
export class Seen {
  /** The longest silent source first; its ranges in order. */
  readonly #sources = new Map<number, readonly Range[]>();
  #latest: number | undefined;

  /** True if earlier pieces of this source were seen, but not the one just before it. */
  skips({ source, offset }: Piece): boolean {
    return offset > (this.#sources.get(source)?.at(-1)?.[1] ?? Infinity);
  }

  /** Records the piece. False if it had been seen. */
  add({ source, offset, end }: Piece): boolean {
    const known = this.#sources.get(source) ?? [];
    const last = known.at(-1);
    if (source === this.#latest && last?.[1] === offset && end > offset) {
      last[1] = end;
      return true;
    }
    if (known.some(([from, to]) => from <= offset && end <= to)) return false;
    const start = known.find(([, to]) => to === offset)?.[0] ?? offset;
    const stop = known.find(([from]) => from === end)?.[1] ?? end;
    const ranges: Range[] = [
      ...known.filter(([, to]) => to < offset),
      [start, stop],
      ...known.filter(([from]) => from > end),
    ];
    this.#latest = source;
    this.#sources.delete(source);
    this.#sources.set(source, ranges.slice(-RANGES));
    const [oldest = source] = this.#sources.keys();
    if (this.#sources.size > SOURCES) this.#sources.delete(oldest);
    return true;
  }
}
