import type { Point } from "@berth/protocol/scene/geometry";
import { pathTo } from "./flat-tree.ts";
import { covers } from "./layout.ts";

/** For a point that is scrolled out of the window, where the browser does no hit testing: the last box over it. */
function byBoxes(element: Element, point: Point): Element | undefined {
  const style = getComputedStyle(element);
  const isOver = covers(element, point);
  if (style.display === "none" || (!isOver && style.overflow !== "visible")) return undefined;
  for (const child of [...(element.shadowRoot?.children ?? []), ...element.children].reverse()) {
    const hit = byBoxes(child, point);
    if (hit !== undefined) return hit;
  }
  return isOver && style.pointerEvents !== "none" && style.visibility === "visible" ? element : undefined;
}

function byPainting(root: Element, scope: Document | ShadowRoot, point: Point): Element | undefined {
  const hit = scope.elementsFromPoint(...point).find((element) => pathTo(root, element).length > 0);
  const inner = hit?.shadowRoot && hit.shadowRoot !== scope ? byPainting(root, hit.shadowRoot, point) : undefined;
  return inner ?? hit;
}

/** The topmost element of `root` at a point of the window. Whatever covers `root` is passed through. */
export function elementAt(root: Element, point: Point): Element {
  if (!root.isConnected || !covers(root, point)) return root;
  const scope = root.getRootNode();
  const painted = byPainting(root, scope instanceof ShadowRoot ? scope : root.ownerDocument, point);
  return painted ?? byBoxes(root, point) ?? root;
}

/** Scrolls, on each axis, the nearest element of `path` that can move that way. */
export function scrollAlong(path: readonly Element[], left: number, top: number): void {
  const scroll = (overflow: "overflowX" | "overflowY", at: "scrollLeft" | "scrollTop", by: ScrollToOptions): void => {
    for (const element of path) {
      const isPage = element === element.ownerDocument.scrollingElement;
      if (!isPage && !["auto", "scroll"].includes(getComputedStyle(element)[overflow])) continue;
      const before = element[at];
      element.scrollBy({ ...by, behavior: "instant" });
      if (element[at] !== before) return;
    }
  };
  if (left !== 0) scroll("overflowX", "scrollLeft", { left });
  if (top !== 0) scroll("overflowY", "scrollTop", { top });
}
