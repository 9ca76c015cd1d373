import { expect, it } from "vitest";
import { gist, MOUSE, PAST_A_TICK_MS, RawScene, sample, TOUCH } from "../contract/scene/support.ts";
import { HOSTS } from "../support/hosts.ts";
import { PAUSABLE, Server } from "../support/server.ts";

it.each(HOSTS)("after kill -9 on %s, streams end, nothing is replayed, and the views are there", async (host) => {
  await using server = await Server.start(host, { ...PAUSABLE, workers: ["pointer"] });
  const [calm, busy] = [new RawScene(await server.paused("scene")), new RawScene(await server.paused("scene"))];

  const taps = await busy.source("Touch", "a");
  const tapper = await busy.device(TOUCH);
  // More streams than are written ahead, so the checkpoint cannot vouch for having them all.
  const manyFingers = Array.from({ length: 6 }, (_, pointerId) => [
    [tapper, "Inject", { events: [sample("ADD", 1, 1, { pointerId })] }],
    [taps, "Watch", { responses: pointerId ? [{ responseType: "YES" }] : [] }],
  ]).flat();

  const steady = new RawScene(await server.paused("scene"));
  const [steadyTaps, finger] = [await steady.source("Touch", "a"), await steady.device(TOUCH)];
  const press = async (pointerId) => {
    await steady.inject(finger, sample("ADD", 1, 1, { pointerId }));
    await steady.watch(steadyTaps, "YES");
  };

  const view = await calm.view("a");
  const [touch, mouse] = [await calm.open(view, "GetTouchSource"), await calm.open(view, "GetMouseSource")];
  const devices = [await calm.device(TOUCH), await calm.device(MOUSE)];
  const inject = (phase) =>
    calm.frame(devices.map((on) => [on, "Inject", { events: [sample(phase, 1, 1, { pressedButtons: [1] })] }]));
  // As many again, at a person's pace: each is written ahead.
  for (let pointerId = 0; pointerId < 6; pointerId++)
    await press(pointerId).then(() => steady.resource.advance(500, PAST_A_TICK_MS));
  const down = inject("ADD");
  await calm.post(down);
  const [add] = await calm.watch(touch, "YES");
  await calm.watch(mouse);
  await Promise.all([calm.post(inject("CHANGE")), busy.all(manyFingers), press(6)]);
  await server.restart();

  expect(await calm.watch(touch, "YES")).toMatchObject([
    { pointerSample: { ...add.pointerSample, phase: "CANCEL", positionInViewport: [0, 0] } },
  ]);
  expect(await calm.gists(mouse)).toEqual(["EXITED"]);
  expect((await calm.post(down)).replies).toMatchObject(Array(2).fill({ error: { status: "BAD_STATE" } }));
  await calm.inject(await calm.device(TOUCH), sample("ADD", 1, 1));
  const [again] = await calm.watch(touch, "YES");
  expect([gist(again), again.streamId > add.streamId, "viewParameters" in again]).toEqual(["ADD GRANTED", true, true]);

  const { events, reset } = await busy.call(taps, "Watch");
  expect([reset, events.map(gist)]).toEqual([true, Array(6).fill("CANCEL")]);
  const ended = await steady.call(steadyTaps, "Watch");
  expect([ended.reset, ended.events.map(gist)]).toEqual([undefined, Array(7).fill("CANCEL")]);
});
