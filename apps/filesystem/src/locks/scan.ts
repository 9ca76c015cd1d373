import type { Handles } from "@berth/runtime";
import type { Scan } from "../integrity/integrity.ts";
import { type Range, showSpan } from "./ranges.ts";
import type { LockTable } from "./table.ts";

interface LockRow {
  readonly owner: string;
  readonly node: number;
  readonly hasNode: number;
}

/** A range that overlaps an earlier one, although one of the two is for writing. One owner's never overlap. */
function firstClash(ranges: readonly Range[]): Range | undefined {
  let [held, written] = [0, 0];
  return ranges
    .toSorted((a, b) => a.start - b.start)
    .find(({ type, start, end }) => {
      if (start < (type === "WRITE" ? held : written)) return true;
      held = Math.max(held, end);
      if (type === "WRITE") written = Math.max(written, end);
      return false;
    });
}

/** Each lock is on a node that exists, has an owner that can end it, and conflicts with no other. No owner is named. */
export const lockScan = (table: LockTable, handles: Handles["Service"]): Scan<LockRow> => ({
  query: `
    SELECT owner, node, EXISTS (SELECT 1 FROM nodes WHERE id = node) AS hasNode
    FROM locks WHERE owner > ? ORDER BY owner LIMIT ?`,
  start: () => [""],
  keyOf: ({ owner }) => [owner],
  check({ owner, node, hasNode }, audit) {
    const holder = table.find(owner);
    // It ended in this frame, whose commit deletes the row.
    if (holder === undefined) return;
    if (!hasNode) audit.problem(`a lock is on the missing node ${node}`);
    if (holder.expires === undefined && handles.byId(owner) === undefined)
      audit.problem(`a lock on node ${node} belongs to no open handle, and will never end`);
    // Once for each node: at the first of its holders that has a row.
    if (Iterator.from(table.on(node)).find(({ transient }) => !transient) !== holder) return;
    const clash = firstClash([...table.on(node)].flatMap(({ ranges }) => ranges));
    if (clash !== undefined) audit.problem(`${showSpan(clash)} of node ${node} have locks that conflict`);
  },
});
