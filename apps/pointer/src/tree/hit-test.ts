import { apply, type Matrix, multiply, type Point } from "@berth/protocol/scene/geometry";
import { ancestry, type ViewNode } from "./view.ts";

/** Edges count as inside, with this much to spare for rounding. */
const SLACK = 0.001;
const ORIGIN: Point = [0, 0];

function isIn(point: Point, min: Point, max: Point): boolean {
  const [x, y] = point;
  return x >= min[0] - SLACK && x <= max[0] + SLACK && y >= min[1] - SLACK && y <= max[1] + SLACK;
}

/** The topmost view at `point`, which is in `view`'s coordinates. Only `view` and what it does not clip are visited. */
export function hitTest(view: ViewNode, point: Point): ViewNode | undefined {
  const { size, clip, hitRegions } = view.record;
  const isUnbounded = view.parent === undefined && size[0] === 0 && size[1] === 0;
  const inBounds = isUnbounded || isIn(point, ORIGIN, size);
  if (inBounds || !clip) {
    for (let index = view.children.length - 1; index >= 0; index--) {
      const child = view.children[index];
      const hit = child?.record.attached ? hitTest(child, apply(child.fromParent, point)) : undefined;
      if (hit !== undefined) return hit;
    }
  }
  return (hitRegions === null ? inBounds : hitRegions.some(({ min, max }) => isIn(point, min, max))) ? view : undefined;
}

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
