import * as fc from "fast-check";
import { expect, it } from "vitest";
import { api } from "../../support/contract.ts";
import { MOUSE, RawScene, sample, TOUCH, VIEWPORT } from "./support.ts";

// The model places views by steps (scale, turn, shift) and never forms a matrix, so it shares no arithmetic with the
// server. Sizes are whole and positions are not, so that no point falls on an edge.
const int = (min, max) => fc.integer({ min, max });
const place = fc.record({
  x: int(-10, 60),
  y: int(-10, 60),
  scale: fc.constantFrom(0.5, 1, 2),
  turn: fc.constantFrom(0, 0, 0.3, -1),
});
const matrixOf = ({ x, y, scale, turn }) => {
  const [cos, sin] = [scale * Math.cos(turn), scale * Math.sin(turn)];
  return [cos, sin, 0, -sin, cos, 0, x, y, 1];
};
function inward({ x, y, scale, turn }, [px, py]) {
  const [radius, angle] = [Math.hypot(px - x, py - y) / scale, Math.atan2(py - y, px - x) - turn];
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
}
function outward({ x, y, scale, turn }, [px, py]) {
  const [radius, angle] = [Math.hypot(px, py) * scale, Math.atan2(py, px) + turn];
  return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
}

const point = fc.tuple(int(0, 100), int(0, 100)).map(([x, y]) => [x + 0.137, y + 0.291]);
const world = fc.record({
  views: fc.array(
    fc.record({
      parent: fc.nat(),
      place,
      size: fc.tuple(int(30, 150), int(30, 150)),
      clip: fc.boolean(),
      response: fc.constantFrom("YES", "YES_PRIORITIZE", "MAYBE", "MAYBE_SUPPRESS", "NO"),
    }),
    { minLength: 3, maxLength: 9 },
  ),
  target: fc.nat(2),
  viewport: place,
  strokes: fc.array(
    fc.record({
      points: fc.array(point, { minLength: 1, maxLength: 4 }),
      end: fc.constantFrom("REMOVE", "CANCEL", "none"),
    }),
    { minLength: 4, maxLength: 8 },
  ),
  /** A view that is detached while streams are open. */
  detached: fc.nat(),
});

it("over random trees and streams: only the target's views get input, in the right place, and every stream ends", async () => {
  const counts = { samples: 0, denied: 0, cancelled: 0 };
  const property = fc.asyncProperty(world, async ({ views: drawn, target: chosen, viewport, strokes, detached }) => {
    const views = [];
    for (const [n, view] of drawn.entries())
      views.push({ ...view, name: `v${n}`, on: 3 * n + 10, parent: views[view.parent % (n + 1)] });
    const target = views[chosen];
    const line = (view) => (view ? [...line(view.parent), view] : []);
    const local = (view, position) =>
      line(view).reduce((p, each) => inward(each.place, p), outward(viewport, position));
    const isOver = (view, position) =>
      local(view, position).every((value, axis) => value >= 0 && value <= view.size[axis]);
    const painted = (view) => [view, ...views.filter(({ parent }) => parent === view).flatMap(painted)];
    const hit = (position) =>
      painted(target).findLast((view) =>
        line(view)
          .slice(line(target).length - 1)
          .every((each) => (each !== view && !each.clip) || isOver(each, position)),
      );

    const scene = new RawScene(await api.paused("scene"));
    const config = { target: target.name, viewport: { ...VIEWPORT, viewportToContextTransform: matrixOf(viewport) } };
    const events = (pressedButtons) =>
      strokes.flatMap(({ points, end }, pointerId) => [
        ...points.map((p, n) => sample(n ? "CHANGE" : "ADD", ...p, { pointerId, pressedButtons })),
        ...(end === "none" ? [] : [sample(end, ...points.at(-1), { pointerId })]),
      ]);
    using socket = await scene.resource.socket();
    const ask = async (...calls) => (await socket.ask(scene.frame(calls))).replies;
    const replies = await ask(
      ...views.flatMap(({ name, on, parent, size, clip, place, response }) => [
        [0, "CreateView", { name, parent: parent?.name, size, clip, transform: matrixOf(place) }, on],
        [on, "GetTouchSource", { response }, on + 1],
        [on, "GetMouseSource", {}, on + 2],
        ...[on + 1, on + 2].map((source) => [source, "Credit", { from: 0, until: 1000 }]),
      ]),
      [0, "Register", { config: { ...TOUCH, ...config } }, 1],
      [0, "Register", { config: { ...MOUSE, ...config } }, 2],
    );
    expect(replies.filter((reply) => reply.error)).toEqual([]);
    await ask([1, "Inject", { events: events() }], [2, "Inject", { events: events([]) }]);
    await ask([views[detached % views.length].on, "Detach"]);
    await ask([1, "Close"], [2, "Close"]);
    await ask();

    const received = (on) => socket.events.filter((each) => each.on === on).flatMap(({ args }) => args.events);
    const winners = [];
    for (const view of views) {
      const [touches, mice] = [received(view.on + 1), received(view.on + 2)];
      const positions = (list) => list.map(({ pointerSample }) => pointerSample.positionInViewport);
      const starts = strokes.map(({ points }) => points[0]);
      const isContender = (position) => line(view).includes(target) && line(hit(position)).includes(view);
      expect(positions(touches.filter((each) => each.pointerSample?.phase === "ADD"))).toEqual(
        starts.filter(isContender),
      );
      const hovered = strokes.flatMap(({ points }) => points).filter((position) => hit(position) === view);
      expect(positions(mice.filter((each) => each.pointerSample))).toEqual(hovered);

      for (const list of [touches, mice]) {
        let m = [];
        for (const { viewParameters, pointerSample } of list) {
          m = viewParameters?.viewportToViewTransform ?? m;
          if (pointerSample === undefined || pointerSample.phase === "CANCEL") continue;
          const [[x, y], expected] = [pointerSample.positionInViewport, local(view, pointerSample.positionInViewport)];
          expect([m[0] * x + m[3] * y + m[6], m[1] * x + m[4] * y + m[7]]).toEqual(
            expected.map((v) => expect.closeTo(v, 6)),
          );
          counts.samples++;
        }
      }
      for (const [id, stream] of Map.groupBy(touches, ({ streamId }) => streamId)) {
        const phases = stream.flatMap(({ pointerSample }) => pointerSample?.phase ?? []).join(" ");
        const results = stream.flatMap(({ interactionResult }) => interactionResult?.status ?? []);
        expect(results).toHaveLength(1);
        expect(phases).toMatch(
          results[0] === "GRANTED" ? /^ADD( CHANGE)* (REMOVE|CANCEL)$/ : /^ADD( CHANGE)*( REMOVE| CANCEL)?$/,
        );
        if (results[0] === "GRANTED") winners.push(id);
        else counts.denied++;
        if (phases.endsWith("CANCEL")) counts.cancelled++;
      }
      for (const stream of Map.groupBy(mice, ({ streamId }) => streamId).values()) {
        expect(stream.map(({ streamInfo }) => streamInfo?.status[1] ?? ".").join("")).toMatch(/^(N\.*X)+$/);
      }
    }
    expect(new Set(winners).size).toBe(winners.length);
  });
  await fc.assert(property, { seed: 20_261_220, numRuns: 40, endOnFailure: true });
  // The worlds must be rich enough to prove something.
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(10);
});
