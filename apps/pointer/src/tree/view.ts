import type { Matrix, Point, Rect } from "@berth/protocol/scene/geometry";
import type { ViewInfo } from "@berth/protocol/scene/view";

/** What is stored of a view. */
export interface ViewRecord {
  readonly name: string;
  /** Null for `root`. A detached view keeps its parent, which decides whose tokens reach it. */
  readonly parent: number | null;
  readonly attached: boolean;
  /** The id of the handle that made it. */
  readonly owner: string | null;
  readonly size: Point;
  readonly transform: Matrix;
  readonly clip: boolean;
  readonly hitRegions: readonly Rect[] | null;
  readonly zIndex: number;
  /** Rises with each attachment, and orders views of equal `zIndex`. */
  readonly order: number;
}

/** A view in memory. Only `Views` changes it. */
export interface ViewNode {
  readonly id: number;
  record: ViewRecord;
  parent: ViewNode | undefined;
  /** Bottom to top. */
  readonly children: ViewNode[];
  fromParent: Matrix;
  /** See `reachOf`. */
  reach: Rect;
  /** What `groupsOf` has worked out. It is dropped whenever a child comes, goes or changes. */
  groups: readonly Rect[] | undefined;
  /** The tree's revision at the last change to this view or one inside it. */
  changedAt: number;
}

/** The view, and then each one above it up to `top`. */
export function ancestry(view: ViewNode, top?: ViewNode): ViewNode[] {
  const line: ViewNode[] = [];
  for (let at: ViewNode | undefined = view; at !== undefined; at = at === top ? undefined : at.parent) line.push(at);
  return line;
}

/** True if `inner` is `outer` or lies under it, attached or not. */
export function contains(outer: ViewNode, inner: ViewNode): boolean {
  return ancestry(inner, outer).at(-1) === outer;
}

/** True if `inner` is in `outer`, with no detached view between it and the scene's root. */
export function isConnectedIn(outer: ViewNode | undefined, inner: ViewNode | undefined): boolean {
  const line = inner === undefined ? [] : ancestry(inner);
  return outer !== undefined && line.includes(outer) && line.every(({ record }) => record.attached);
}

/** The view and those up to `depth` levels inside it, in paint order. */
export function subtree(view: ViewNode, depth = Infinity, into: ViewNode[] = []): ViewNode[] {
  into.push(view);
  if (depth > 0) for (const child of view.children) subtree(child, depth - 1, into);
  return into;
}

export function heightOf(view: ViewNode): number {
  return view.children.reduce((height, child) => Math.max(height, 1 + heightOf(child)), 0);
}

/** What a client is told. It learns nothing of the views above `top`. */
export function describe(view: ViewNode, top: ViewNode): ViewInfo {
  const { name, size, transform, clip, hitRegions, zIndex, attached } = view.record;
  const parent = view === top ? undefined : view.parent?.record.name;
  return { name, parent, size, transform, clip, hitRegions: hitRegions ?? undefined, zIndex, attached };
}
