import type { Matrix, Point } from "@berth/protocol/scene/geometry";

/** An element can move with no event to tell of it, so it is also measured this often. */
const POLL_MS = 250;
/** The smallest scale that the scene takes as invertible. */
const LEAST_SCALE = 0.001;

export interface Layout {
  /** In the element's own CSS pixels, before any transform. */
  readonly size: Point;
  /** From those to the window's. */
  readonly toWindow: Matrix;
}

export function layoutOf(element: HTMLElement): Layout {
  const { left, top, width, height } = element.getBoundingClientRect();
  const axis = (shown: number, laidOut: number): [length: number, scale: number] =>
    // Offset sizes are rounded, so a difference below a pixel is no scaling.
    laidOut === 0 || Math.abs(shown - laidOut) < 1 ? [shown, 1] : [laidOut, Math.max(shown / laidOut, LEAST_SCALE)];
  const [[w, scaleX], [h, scaleY]] = [axis(width, element.offsetWidth), axis(height, element.offsetHeight)];
  return { size: [w, h], toWindow: [scaleX, 0, 0, 0, scaleY, 0, left, top, 1] };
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
