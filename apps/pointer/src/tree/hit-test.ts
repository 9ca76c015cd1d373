import { type Matrix, multiply, type Point, type Rect } from "@berth/protocol/scene/geometry";
import { GROUP, groupsOf, misses, SLACK } from "./reach.ts";
import { ancestry, type ViewNode } from "./view.ts";

const isBetween = (value: number, min: number, max: number): boolean => value >= min - SLACK && value <= max + SLACK;

function hitAmong(children: readonly ViewNode[], group: number, x: number, y: number): ViewNode | undefined {
  for (let index = Math.min((group + 1) * GROUP, children.length) - 1; index >= group * GROUP; index--) {
    const child = children[index];
    if (!child?.record.attached) continue;
    const m = child.fromParent;
    const w = m[2] * x + m[5] * y + m[8] || 1;
    const hit = hitAt(child, (m[0] * x + m[3] * y + m[6]) / w, (m[1] * x + m[4] * y + m[7]) / w);
    if (hit !== undefined) return hit;
  }
  return undefined;
}

/** It runs on every move of a mouse, so it makes no objects unless the tree has changed. */
function hitAt(view: ViewNode, x: number, y: number): ViewNode | undefined {
  const { size, clip, hitRegions } = view.record;
  const isUnbounded = view.parent === undefined && size[0] === 0 && size[1] === 0;
  const inBounds = isUnbounded || (isBetween(x, 0, size[0]) && isBetween(y, 0, size[1]));
  if ((inBounds || !clip) && view.children.length > 0) {
    const groups = groupsOf(view);
    for (let group = groups.length - 1; group >= 0; group--) {
      const box = groups[group];
      const hit = box === undefined || misses(box, x, y) ? undefined : hitAmong(view.children, group, x, y);
      if (hit !== undefined) return hit;
    }
  }
  return (hitRegions === null ? inBounds : isInAny(hitRegions, x, y)) ? view : undefined;
}

const isInAny = (regions: readonly Rect[], x: number, y: number): boolean =>
  regions.some(({ min, max }) => isBetween(x, min[0], max[0]) && isBetween(y, min[1], max[1]));

/** The topmost view at `point`, which is in `view`'s coordinates. Only `view` and what it does not clip are visited. */
export const hitTest = (view: ViewNode, point: Point): ViewNode | undefined => hitAt(view, point[0], point[1]);

/** Carries a matrix that ends in `outer`'s coordinates on into those of `inner`, which lies inside it. */
export function downTo(inner: ViewNode, outer: ViewNode, toOuter: Matrix): Matrix {
  return ancestry(inner, outer)
    .slice(0, -1)
    .reduceRight((matrix, view) => multiply(view.fromParent, matrix), toOuter);
}

/** The other way: from `inner`'s coordinates up into `outer`'s. */
export function upTo(outer: ViewNode, inner: ViewNode, toInner: Matrix): Matrix {
  return ancestry(inner, outer)
    .slice(0, -1)
    .reduce((matrix, view) => multiply(view.record.transform, matrix), toInner);
}
