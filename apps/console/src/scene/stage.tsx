import type { ViewInfo } from "@berth/client";
import { colourOf } from "@berth/client/browser";
import type { VNode } from "preact";
import { useId } from "preact/hooks";
import { visible } from "../ui/text.ts";

type Children = ReadonlyMap<string | undefined, readonly ViewInfo[]>;

/** The six numbers of an affine transform, from the nine of its column-major matrix. */
const affine = ({ transform }: ViewInfo): number[] => [0, 1, 3, 4, 6, 7].map((at) => transform[at] ?? 0);

/** How far right and down the children of a view without bounds reach. */
export function reachOf(views: readonly ViewInfo[]): [number, number] {
  const corners = views
    .filter(({ parent }) => parent === views[0]?.name)
    .flatMap((view) => {
      const [width, height] = view.size;
      const matrix = new DOMMatrix(affine(view));
      return [{ x: 0 }, { x: width }, { y: height }, { x: width, y: height }].map((point) =>
        matrix.transformPoint(point),
      );
    });
  return [Math.max(0, ...corners.map(({ x }) => x)), Math.max(0, ...corners.map(({ y }) => y))];
}

function ViewShape({ view, tree, unit }: { view: ViewInfo; tree: Children; unit: number }): VNode {
  const id = useId();
  const [width, height] = view.size;
  return (
    <g
      transform={`matrix(${affine(view).join(" ")})`}
      class={view.attached ? "view" : "view detached"}
      style={{ "--own": colourOf(view.name) }}
    >
      <clipPath id={id}>
        <rect {...{ width, height }} />
      </clipPath>
      <rect {...{ width, height }} />
      <text x={8 * unit} y={18 * unit} font-size={12 * unit} clip-path={`url(#${id})`}>
        {visible(view.name)}
      </text>
      <g clip-path={view.clip ? `url(#${id})` : undefined}>
        {tree.get(view.name)?.map((child) => (
          <ViewShape key={child.name} view={child} {...{ tree, unit }} />
        ))}
      </g>
    </g>
  );
}

/** The views inside the first, in paint order. `scale` is CSS pixels to one unit of that view. */
export function Stage({ views, scale }: { views: readonly ViewInfo[]; scale: number }): VNode {
  const tree = Map.groupBy(views, ({ parent }) => parent);
  return (
    <svg role="img" aria-label="The scene's views">
      <g transform={`scale(${scale})`}>
        {tree.get(views[0]?.name)?.map((view) => (
          <ViewShape key={view.name} {...{ view, tree }} unit={1 / scale} />
        ))}
      </g>
    </svg>
  );
}
