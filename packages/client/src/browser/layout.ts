import {
  apply,
  IDENTITY,
  invert,
  isInvertible,
  type Matrix,
  multiply,
  type Point,
} from "@berth/protocol/scene/geometry";
import { linearTransformOf } from "./css-transform.ts";

/** An element can move with no event to tell of it, so it is also measured this often. */
const POLL_MS = 250;
/** The smallest scale that the scene takes as invertible. */
const LEAST_SCALE = 0.001;
/** So that rounding puts no point of an edge outside. */
const EDGE_PIXELS = 0.01;

export interface Layout {
  /** In the element's own CSS pixels, before any transform. */
  readonly size: Point;
  /** From those to the window's. */
  readonly toWindow: Matrix;
}

/**
 * A page tells only the upright box around an element. So `linear` gives the shape, and that is fitted into the box,
 * which accounts for every shift and for a zoom.
 */
function fitted(element: HTMLElement, linear: Matrix): Layout {
  const { left, top, width, height } = element.getBoundingClientRect();
  const [a, b, , c, d] = linear;
  const isPlain = a === 1 && b === 0 && c === 0 && d === 1;
  // Offset sizes are rounded, so a difference below a pixel is no scaling.
  const length = (shown: number, laidOut: number): number =>
    isPlain && (laidOut === 0 || Math.abs(shown - laidOut) < 1) ? shown : laidOut;
  const [w, h] = [length(width, element.offsetWidth), length(height, element.offsetHeight)];
  const axis = (start: number, shown: number, ...sides: Point): [scale: number, shift: number] => {
    const span = Math.abs(sides[0]) + Math.abs(sides[1]);
    const scale = span === 0 ? 1 : Math.max(shown / span, LEAST_SCALE);
    return [scale, start - scale * (Math.min(sides[0], 0) + Math.min(sides[1], 0))];
  };
  const [[scaleX, x], [scaleY, y]] = [axis(left, width, a * w, c * h), axis(top, height, b * w, d * h)];
  return { size: [w, h], toWindow: multiply([scaleX, 0, 0, 0, scaleY, 0, x, y, 1], linear) };
}

export function layoutOf(element: HTMLElement): Layout {
  const layout = fitted(element, linearTransformOf(element));
  // An element that is squashed flat must still have a transform that the scene takes.
  return isInvertible(layout.toWindow) ? layout : fitted(element, IDENTITY);
}

/** Whether a point of the window lies in the element's box, however that is turned. */
export function covers(element: Element, point: Point): boolean {
  const isBetween = (at: number, least: number, most: number): boolean =>
    at >= least - EDGE_PIXELS && at <= most + EDGE_PIXELS;
  const { left, right, top, bottom } = element.getBoundingClientRect();
  if (!isBetween(point[0], left, right) || !isBetween(point[1], top, bottom)) return false;
  if (!(element instanceof HTMLElement)) return true;
  const { size, toWindow } = layoutOf(element);
  const [x, y] = apply(invert(toWindow), point);
  return isBetween(x, 0, size[0]) && isBetween(y, 0, size[1]);
}

/** Calls `listener` whenever the element may have moved or changed size, until `signal`. */
export function onLayout(element: HTMLElement, signal: AbortSignal, listener: () => void): void {
  const observer = new ResizeObserver(listener);
  observer.observe(element);
  const timer = setInterval(listener, POLL_MS);
  element.ownerDocument.addEventListener("scroll", listener, { signal, capture: true, passive: true });
  signal.addEventListener("abort", () => {
    observer.disconnect();
    clearInterval(timer);
  });
}
