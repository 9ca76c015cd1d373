import type { LockType } from "@berth/protocol/volume/locks";

/** The bytes from `start` up to but not including `end`, which may be Infinity. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Range extends Span {
  readonly type: LockType;
}

export const WHOLE: Span = { start: 0, end: Infinity };

export function conflicts(a: Range, b: Range): boolean {
  return a.start < b.end && b.start < a.end && (a.type === "WRITE" || b.type === "WRITE");
}

/**
 * One owner's ranges once `span` has become `type`, or with none, unlocked. They stay sorted and disjoint, and
 * neighbours of one type are one range.
 */
export function setRange(ranges: readonly Range[], { start, end }: Span, type: LockType | undefined): Range[] {
  const pieces = [
    ...ranges.filter((range) => range.start < start).map((range) => ({ ...range, end: Math.min(range.end, start) })),
    ...(type === undefined ? [] : [{ start, end, type }]),
    ...ranges.filter((range) => range.end > end).map((range) => ({ ...range, start: Math.max(range.start, end) })),
  ];
  const merged: Range[] = [];
  for (const piece of pieces) {
    const last = merged.at(-1);
    if (last?.end === piece.start && last.type === piece.type) merged[merged.length - 1] = { ...last, end: piece.end };
    else merged.push(piece);
  }
  return merged;
}

export function sameRanges(a: readonly Range[], b: readonly Range[]): boolean {
  const same = ({ start, end, type }: Range, other?: Range): boolean =>
    start === other?.start && end === other.end && type === other.type;
  return a.length === b.length && a.every((range, index) => same(range, b[index]));
}

export function showSpan({ start, end }: Span): string {
  return end === Infinity ? `bytes ${start} and up` : `bytes ${start}-${end - 1}`;
}
