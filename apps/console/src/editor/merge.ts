import { diff } from "@codemirror/merge";
import { ChangeSet, Text } from "@codemirror/state";

/** Past these the difference is coarser, but still right. */
const EFFORT = { scanLimit: 5000, timeout: 200 };

export const textOf = (text: string): Text => Text.of(text.split("\n"));

export function changesBetween(from: Text, to: Text): ChangeSet {
  const changes = diff(from.toString(), to.toString(), EFFORT);
  const specs = changes.map(({ fromA, toA, fromB, toB }) => ({ from: fromA, to: toA, insert: to.slice(fromB, toB) }));
  return ChangeSet.of(specs, from.length);
}

/** What to apply to `mine` so that it also has their changes. Undefined if both touched the same line. */
export function merge(base: Text, mine: Text, theirs: Text): ChangeSet | undefined {
  if (mine.eq(theirs)) return ChangeSet.empty(mine.length);
  const [ours, others] = [changesBetween(base, mine), changesBetween(base, theirs)];
  let clashes = false;
  ours.iterChangedRanges((from, to) => {
    clashes ||= others.touchesRange(base.lineAt(from).from, base.lineAt(to).to) !== false;
  });
  return clashes ? undefined : others.map(ours);
}
