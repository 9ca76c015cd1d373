// Boxes that let a hit test pass over most of a view's children. They may be too large, but never too small.
import { apply, type Point, type Rect } from "@berth/protocol/scene/geometry";
import type { ViewNode, ViewRecord } from "./view.ts";

/** Edges count as inside, with this much to spare for rounding. */
export const SLACK = 0.001;
/** Children that share a box. */
export const GROUP = 32;

export const EVERYWHERE: Rect = { min: [-Infinity, -Infinity], max: [Infinity, Infinity] };

function around(boxes: readonly Rect[]): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { min, max } of boxes) {
    left = Math.min(left, min[0]);
    top = Math.min(top, min[1]);
    right = Math.max(right, max[0]);
    bottom = Math.max(bottom, max[1]);
  }
  return { min: [left, top], max: [right, bottom] };
}

/** Where, in its parent's coordinates, the view or anything inside it can be hit. */
export function reachOf({ size, clip, hitRegions, transform }: ViewRecord): Rect {
  const hasPerspective = transform[2] !== 0 || transform[5] !== 0;
  if (!clip || hasPerspective) return EVERYWHERE;
  const { min, max } = around([{ min: [0, 0], max: size }, ...(hitRegions ?? [])]);
  // The hit test goes through the inverse matrix, and so rounds differently.
  const spare = 2 * SLACK + Math.max(max[0] - min[0], max[1] - min[1]) / 100;
  const corners = [min[0] - spare, max[0] + spare].flatMap((x) =>
    [min[1] - spare, max[1] + spare].map((y): Point => apply(transform, [x, y])),
  );
  return around(corners.map((corner) => ({ min: corner, max: corner })));
}

/** The box around each `GROUP` of the view's children, bottom to top. */
export function groupsOf(view: ViewNode): readonly Rect[] {
  view.groups ??= Array.from({ length: Math.ceil(view.children.length / GROUP) }, (_, group) =>
    around(view.children.slice(group * GROUP, (group + 1) * GROUP).map(({ reach }) => reach)),
  );
  return view.groups;
}

export const misses = ({ min, max }: Rect, x: number, y: number): boolean =>
  x < min[0] || x > max[0] || y < min[1] || y > max[1];
