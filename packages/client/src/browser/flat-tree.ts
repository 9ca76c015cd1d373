/** The parent as the page is drawn: through slots and shadow roots. */
export function parentOf(element: Element): Element | null {
  const parent = element.assignedSlot ?? element.parentNode;
  return parent instanceof ShadowRoot ? parent.host : parent instanceof Element ? parent : null;
}

/** `element` and its ancestors up to `root`, through shadow trees. Empty if it is not inside `root`. */
export function pathTo(root: Element, element: Element | undefined): Element[] {
  const path: Element[] = [];
  for (let at = element ?? null; at !== null; at = parentOf(at)) {
    path.push(at);
    if (at === root) return path;
  }
  return [];
}
