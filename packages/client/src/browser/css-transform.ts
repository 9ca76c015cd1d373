import { IDENTITY, type Matrix } from "@berth/protocol/scene/geometry";
import { parentOf } from "./flat-tree.ts";

/** The `rotate` property as a function. It computes to an angle, after an axis by name or as three numbers. */
function rotationOf(value: string): string {
  const words = value.split(" ");
  if (words.length === 1) return `rotate(${value})`;
  return words.length === 2 ? `rotate${words[0]}(${words[1]})` : `rotate3d(${words.join()})`;
}

const scalingOf = (value: string): string => `scale(${value.split(" ").slice(0, 2).join()})`;

function ownTransform(element: Element): DOMMatrix {
  const { display, rotate, scale, transform } = getComputedStyle(element);
  // Of inline elements only replaced ones can be transformed, and only those have a client width.
  if (display === "contents" || (display === "inline" && element.clientWidth === 0)) return new DOMMatrix();
  const isSet = (value: string): boolean => Boolean(value) && value !== "none";
  const steps = [isSet(rotate) && rotationOf(rotate), isSet(scale) && scalingOf(scale), isSet(transform) && transform];
  const { a, b, c, d } = new DOMMatrix(steps.filter(Boolean).join(" "));
  return new DOMMatrix([a, b, c, d, 0, 0]);
}

/** How an element and its ancestors turn, skew, mirror and scale it, with no shift. Perspective is left out. */
export function linearTransformOf(element: Element): Matrix {
  if (element.getClientRects().length === 0) return IDENTITY;
  const whole = new DOMMatrix();
  for (let at: Element | null = element; at !== null; at = parentOf(at)) {
    if (at instanceof SVGGraphicsElement) {
      whole.preMultiplySelf(at.getScreenCTM() ?? undefined);
      break;
    }
    whole.preMultiplySelf(ownTransform(at));
    // The top layer is outside its ancestors' transforms.
    if (at.matches(":is(:modal, :popover-open)")) break;
  }
  return [whole.a, whole.b, 0, whole.c, whole.d, 0, 0, 0, 1];
}
