// Moving the keyboard's focus between the tree and the panes.
import type { Tab } from "./tabs.ts";

const shown = (within: ParentNode, selector: string): HTMLElement[] =>
  [...within.querySelectorAll<HTMLElement>(selector)].filter((element) => element.checkVisibility());

function enter(region: HTMLElement | null | undefined): void {
  if (region) (shown(region, ".cm-content, .xterm textarea")[0] ?? region).focus();
}

/** Goes to a tab's editor or terminal, or to its pane while there is none. Call it once the pane is drawn. */
export const enterPane = (tab: Tab): void => enter(document.getElementById(`pane-${tab.id}`));

/** True if the focus is waiting on the pane around `element`, for its content to load. */
export const isAwaited = (element: Element): boolean => document.activeElement === element.closest("[role=tabpanel]");

export const enterTree = (): void => enter(shown(document, ".tree")[0]);

/** F6 and Shift+F6 go round the tree and the panes in sight. */
export function cycleRegions(event: KeyboardEvent): void {
  if (event.key !== "F6" || event.defaultPrevented) return;
  event.preventDefault();
  const regions = shown(document, ".tree, [role=tabpanel]");
  const at = regions.findIndex((region) => region.closest(".sidebar, .group")?.contains(document.activeElement));
  enter(regions.at((event.shiftKey ? Math.max(at, 0) - 1 : at + 1) % regions.length));
}
