import { apply, invert } from "@berth/protocol/scene/geometry";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { hitTest } from "./hit-test.ts";
import { EVERYWHERE, GROUP, reachOf } from "./reach.ts";
import { NEW_VIEW } from "./views.ts";

const between = (min, max) => fc.integer({ min: min * 10, max: max * 10 }).map((tenths) => tenths / 10);
const rarely = (rare, usual) => fc.oneof({ arbitrary: rare, weight: 1 }, { arbitrary: fc.constant(usual), weight: 60 });
const record = fc
  .record({
    size: fc.tuple(between(0, 20), between(0, 20)),
    angle: between(0, 7),
    scale: between(0.2, 3),
    shift: between(-9, 9),
    tilt: rarely(fc.constant(0.01), 0),
    clip: rarely(fc.constant(false), true),
    hitRegions: fc.option(fc.constant([{ min: [-30, -5], max: [2, 40] }]), { freq: 2 }),
  })
  .map(({ angle, scale, shift, tilt, ...rest }) => {
    const [cos, sin] = [scale * Math.cos(angle), Math.sin(angle)];
    return { ...NEW_VIEW, ...rest, transform: [cos, sin, tilt, -sin, cos, 0, shift, -shift, 1] };
  });

/** Each group lies apart from the others, so that its box matters. */
function sceneOf(records, reach) {
  const root = { record: { ...NEW_VIEW, size: [0, 0], clip: false }, children: [] };
  root.children = records.map((each, id) => {
    const transform = each.transform.with(6, each.transform[6] + 300 * Math.floor(id / GROUP));
    const placed = { ...each, transform };
    return { id, record: placed, parent: root, children: [], fromParent: invert(transform), reach: reach(placed) };
  });
  return root;
}

it("finds the view that a look at every child finds, at the very edges too", () => {
  const agrees = fc.property(fc.array(record, { minLength: 1, maxLength: 4 * GROUP, size: "max" }), (records) => {
    const [boxed, plain] = [sceneOf(records, reachOf), sceneOf(records, () => EVERYWHERE)];
    const points = boxed.children.flatMap(({ record: { size, transform } }) =>
      [[0, 0], size, [size[0] + 0.0009, -0.0009], [-30, 40], [50, 50]].map((point) => apply(transform, point)),
    );
    const hits = (root) => points.map((point) => hitTest(root, point)?.id);
    expect(hits(boxed)).toEqual(hits(plain));
  });
  fc.assert(agrees, { seed: 32, numRuns: 60 });
});
