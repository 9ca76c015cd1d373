import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import { describe, expect, it } from "vitest";
import { api } from "../../support/contract.ts";
import { at, gist, IDENTITY, MOUSE, RawScene, sample, TOUCH, VIEWPORT } from "./support.ts";

const fresh = async () => new RawScene(await api.paused("scene"));
const SINGULAR = [1, 2, 0, 2, 4, 0, 0, 0, 1];
const press = (x, y, ...pressedButtons) => sample("CHANGE", x, y, { pressedButtons });

describe.concurrent("Register", () => {
  it("refuses each faulty config with its status, and the handle repeats it", async () => {
    const scene = await fresh();
    await scene.view("a");
    await scene.view("b");
    await scene.call(await scene.view("loose"), "Detach");
    const viewport = (changes) => ({ viewport: { ...VIEWPORT, ...changes } });
    const cases = [
      ...Object.keys(TOUCH).map((field) => [{ [field]: undefined }, "INVALID_ARGS"]),
      [{ dispatchPolicy: MOUSE.dispatchPolicy }, "INVALID_ARGS"],
      [{ deviceType: "MOUSE" }, "INVALID_ARGS"],
      [viewport({ extents: VIEWPORT.extents.toReversed() }), "INVALID_ARGS"],
      [viewport({ viewportToContextTransform: SINGULAR }), "INVALID_ARGS"],
      [viewport({ viewportToContextTransform: at(0, 0, 2 ** -12) }), "INVALID_ARGS"],
      [{ buttons: Array(SCENE_LIMITS.buttons + 1).fill(1) }, "INVALID_ARGS"],
      [{ context: "a", target: "b" }, "BAD_STATE"],
      [{ context: "a", target: "root" }, "BAD_STATE"],
      [{ target: "nobody" }, "BAD_STATE"],
      [{ context: "nobody" }, "BAD_STATE"],
      [{ target: "loose" }, "BAD_STATE"],
    ];
    for (const [changes, status] of cases) {
      const outcomes = await scene.all([
        [0, "Register", { config: { ...TOUCH, ...changes } }, 99],
        [99, "Inject", { events: [sample("ADD", 1, 1)] }],
      ]);
      expect(outcomes, JSON.stringify(changes)).toEqual([status, status]);
    }
  });

  it("takes a context only inside the token's view, and needs EXECUTE", async () => {
    const scene = await fresh();
    const source = await scene.source("Touch", "a");
    await scene.view("b");
    const driver = new RawScene(await scene.resource.derive({ path: "a", rights: ["x"], sub: "Zoë <b>" }));
    for (const context of ["root", "b"]) {
      await expect(driver.device({ ...TOUCH, context, target: context })).rejects.toThrow("ACCESS_DENIED");
    }
    await driver.inject(await driver.device({ ...TOUCH, context: "a", target: "a" }), sample("ADD", 1, 1));
    expect(await scene.watch(source, "YES")).toMatchObject([{ injector: { name: "Zoë <b>" } }]);
    await expect(new RawScene(await scene.resource.as({ rights: ["r", "w"] })).device(TOUCH)).rejects.toThrow("DENIED");
  });
});

describe.concurrent("Inject", () => {
  const moves = (count) => Array(count).fill(sample("CHANGE", 2, 2));
  const fingers = (count) => Array.from({ length: count }, (_, n) => sample("ADD", 2, 2, { pointerId: n + 2 }));

  it.each([
    ["an empty batch", [], "INVALID_ARGS", /events/],
    ["an oversized batch", moves(SCENE_LIMITS.injectEvents + 1), "INVALID_ARGS", /128/],
    ["no timestamp", [...moves(1), { data: { viewport: VIEWPORT } }], "INVALID_ARGS", /timestamp/],
    ["no position", [...moves(1), sample("CHANGE", Number.NaN, 1)], "INVALID_ARGS", /positionInViewport/],
    [
      "a singular viewport",
      [...moves(1), { timestamp: "1", data: { viewport: { ...VIEWPORT, viewportToContextTransform: SINGULAR } } }],
      "INVALID_ARGS",
      /singular/,
    ],
    ["a second ADD", [...moves(1), sample("ADD", 1, 1)], "BAD_STATE", /open already/],
    ["a CHANGE after REMOVE", [sample("REMOVE", 1, 1), ...moves(1)], "BAD_STATE", /no ADD/],
    ["too many fingers", fingers(SCENE_LIMITS.deviceStreams), "NO_RESOURCES", /open streams/],
  ])("closes only that Device for %s, and dispatches none of the batch", async (_, events, status, message) => {
    const scene = await fresh();
    const source = await scene.source("Touch", "a");
    const [device, other] = [await scene.device(TOUCH), await scene.device(TOUCH)];
    await scene.inject(device, sample("ADD", 1, 1));
    expect(await scene.inject(device, ...events)).toBe(status);
    expect(scene.events).toMatchObject([{ on: device, event: "Epitaph", args: { status, message } }]);
    expect(await scene.inject(device, ...moves(1))).toBe(status);
    expect(await scene.gists(source, "YES")).toEqual(["ADD GRANTED", "CANCEL"]);
    expect(await scene.inject(other, ...fingers(SCENE_LIMITS.deviceStreams))).toEqual({});
  });

  it("gives positions unchanged, with the transform, and again when that changes", async () => {
    const scene = await fresh();
    const source = await scene.source("Touch", "a", { size: [300, 250], transform: at(200, 100, 2) });
    const [min, max] = [
      [-1, -1],
      [1, 1],
    ];
    const viewport = { extents: [min, max], viewportToContextTransform: [400, 0, 0, 0, 300, 0, 400, 300, 77] };
    const device = await scene.device({ ...TOUCH, viewport });
    const unknown = { timestamp: "2", data: { futureKind: {} } };
    await scene.inject(device, sample("ADD", 0.5, -0.5), unknown, sample("CHANGE", 9, 9));
    await scene.inject(device, { timestamp: "2", data: { viewport: VIEWPORT } }, sample("REMOVE", 3, 4));
    const [add, change, remove] = await scene.watch(source, "YES");
    const interaction = { deviceId: 7, pointerId: 1, interactionId: add.streamId };
    expect(add).toEqual({
      timestamp: "1",
      injector: { id: expect.any(Number) },
      streamId: expect.any(Number),
      deviceInfo: { id: 7 },
      viewParameters: {
        view: { min: [0, 0], max: [300, 250] },
        viewport: { min, max },
        viewportToViewTransform: [200, 0, 0, 0, 150, 0, 100, 100, 1],
      },
      pointerSample: { interaction, phase: "ADD", positionInViewport: [0.5, -0.5] },
      interactionResult: { interaction, status: "GRANTED" },
    });
    expect(Object.keys(change).sort()).toEqual(["injector", "pointerSample", "streamId", "timestamp"]);
    expect(remove.viewParameters.viewportToViewTransform).toEqual(at(-100, -50, 0.5));
  });

  it("hits through clips, hit regions, order and the extents", async () => {
    const scene = await fresh();
    await scene.view("clipper");
    await scene.view("open", { clip: false, transform: at(0, 200) });
    await scene.view("cut", { parent: "clipper", transform: at(90, 0) });
    await scene.view("spilt", { parent: "open", transform: at(90, 0) });
    const under = await scene.view("under", { transform: at(400, 0) });
    await scene.view("ring", { transform: at(400, 0), hitRegions: [{ min: [0, 0], max: [10, 10] }] });
    await scene.view("beyond", { transform: at(950, 0) });
    const observer = await scene.open(await scene.open(0, "OpenView"), "GetPointerObserver");
    const device = await scene.device(TOUCH);
    const hit = async (x, y) => {
      await scene.inject(device, sample("ADD", x, y), sample("REMOVE", x, y));
      return (await scene.watch(observer))[0].view;
    };
    expect([await hit(100, 5), await hit(101, 5), await hit(150, 205)]).toEqual(["cut", "root", "spilt"]);
    expect([await hit(405, 5), await hit(450, 50)]).toEqual(["ring", "under"]);
    expect([await hit(1000, 5), await hit(1001, 5)]).toEqual(["beyond", "root"]);
    await scene.call(under, "Update", { zIndex: 1 });
    expect(await hit(405, 5)).toBe("under");
  });

  it("lets no view outside the target see or shield a touch", async () => {
    const scene = await fresh();
    const parent = await scene.source("Touch", "parent", { size: [1, 1] });
    const target = await scene.source("Touch", "target", { parent: "parent" });
    const child = await scene.source("Touch", "child", { parent: "target", transform: at(50, 50) });
    const cover = await scene.source("Touch", "cover");
    await scene.inject(await scene.device({ ...TOUCH, target: "target" }), sample("ADD", 10, 10));
    const exclusive = await scene.device({ ...TOUCH, target: "target", dispatchPolicy: "EXCLUSIVE_TARGET" });
    await scene.inject(exclusive, sample("ADD", 60, 60), sample("ADD", -5, 5000, { pointerId: 2 }));
    expect(await scene.gists(target, "YES")).toEqual(Array(3).fill("ADD GRANTED"));
    for (const source of [parent, child, cover]) expect(await scene.gists(source, "YES")).toEqual([]);
  });

  it.each([
    ["detached", (view) => [view.target, "Detach"]],
    ["cut off higher up", (view) => [view.context, "Detach"]],
    ["moved out of the context", (view) => [view.target, "Update", { parent: "root" }]],
    ["left by its parent's owner", (view) => [view.context, "Close"]],
  ])("closes the Device at once when its target is %s", async (_, change) => {
    const scene = await fresh();
    const view = { context: await scene.view("context"), target: await scene.view("target", { parent: "context" }) };
    const [touch, mouse] = [
      await scene.open(view.target, "GetTouchSource"),
      await scene.open(view.target, "GetMouseSource"),
    ];
    for (const config of [TOUCH, MOUSE]) {
      const device = await scene.device({ ...config, context: "context", target: "target" });
      await scene.inject(device, sample("ADD", 1, 1, { pressedButtons: [1] }));
    }
    await scene.call(...change(view));
    expect(scene.events).toMatchObject(Array(2).fill({ event: "Epitaph", args: { status: "BAD_STATE" } }));
    expect(await scene.gists(touch, "YES")).toEqual(["ADD GRANTED", "CANCEL"]);
    expect(await scene.gists(mouse)).toEqual(["ENTERED", "EXITED"]);
  });
});

describe.concurrent("a mouse", () => {
  it("hovers, latches while a button is held, and is for one view only", async () => {
    const scene = await fresh();
    const parent = await scene.source("Mouse", "parent", { size: [500, 500] });
    const left = await scene.source("Mouse", "left", { parent: "parent" });
    const right = await scene.source("Mouse", "right", { parent: "parent", transform: at(200, 0) });
    const device = await scene.device(MOUSE);
    await scene.inject(device, sample("ADD", 5, 5), press(5, 5, 1), press(205, 5, 1), press(206, 5));
    expect(await scene.gists(left)).toEqual(["ENTERED", "move", "move", "EXITED"]);
    expect(await scene.gists(right)).toEqual(["ENTERED"]);
    // Pressed over nobody, it stays latched to nobody.
    await scene.inject(device, press(900, 900, 1), press(5, 5, 1), press(6, 6), sample("REMOVE", 6, 6));
    expect(await scene.gists(right)).toEqual(["EXITED"]);
    expect(await scene.watch(left)).toMatchObject([
      { pointerSample: { deviceId: 7, positionInViewport: [6, 6], relativeMotion: [0, 0] } },
      { streamInfo: { deviceId: 7, status: "EXITED" } },
    ]);
    expect(await scene.gists(parent)).toEqual([]);
  });

  it("leaves a latched view that is detached, and reaches nobody until the release", async () => {
    const scene = await fresh();
    const below = await scene.source("Mouse", "below");
    const view = await scene.view("above");
    const above = await scene.open(view, "GetMouseSource");
    const device = await scene.device(MOUSE);
    await scene.inject(device, sample("ADD", 5, 5, { pressedButtons: [1] }));
    await scene.call(view, "Detach");
    expect(await scene.gists(above)).toEqual(["ENTERED", "EXITED"]);
    await scene.inject(device, press(6, 6, 1), press(7, 7));
    expect(await scene.watch(below)).toMatchObject([{ pointerSample: { positionInViewport: [7, 7] } }]);
  });

  it("passes on scrolling only along a declared axis", async () => {
    const scene = await fresh();
    const source = await scene.source("Mouse", "a");
    const scrollVRange = { range: { min: -1, max: 1 }, unit: { type: "NONE", exponent: 0 } };
    const config = { ...MOUSE, target: "a", dispatchPolicy: "EXCLUSIVE_TARGET", scrollVRange, buttons: [1, 2] };
    const fields = { scrollV: 1, scrollVPhysicalPixel: 12.5, isPrecisionScroll: true, relativeMotion: [1, -1] };
    await scene.inject(await scene.device(config), sample("ADD", 500, 500, { ...fields, scrollH: 1 }));
    const [event] = await scene.watch(source);
    expect(event.pointerSample).toEqual({ deviceId: 7, positionInViewport: [500, 500], ...fields });
    expect(event.deviceInfo).toEqual({ id: 7, scrollVRange, buttons: [1, 2] });
    expect(event.viewParameters.viewportToViewTransform).toEqual(IDENTITY);
  });
});

describe.concurrent("a source that is not read", () => {
  const batches = (device, count, event) =>
    Array.from({ length: count }, (_, batch) => [
      device,
      "Inject",
      { events: Array.from({ length: 128 }, (_, n) => event(batch * 128 + n)) },
    ]);

  it("has its moves merged, but no change of buttons", async () => {
    const scene = await fresh();
    const source = await scene.source("Mouse", "a");
    const device = await scene.device(MOUSE);
    await scene.inject(device, sample("ADD", 0, 0));
    const move = (n) =>
      sample("CHANGE", n / 100, 1, { relativeMotion: [1, 0], pressedButtons: n % 500 < 250 ? [] : [1] });
    await scene.all(batches(device, 40, move));
    await scene.inject(device, sample("REMOVE", 0, 0));
    const events = [];
    while (events.length === 0 || gist(events.at(-1)) !== "EXITED") events.push(...(await scene.watch(source)));
    const samples = events.slice(0, -1).map(({ pointerSample }) => pointerSample);
    const presses = samples.filter((each, n) => each.pressedButtons && !samples[n - 1].pressedButtons);
    expect(presses.map((each) => each.positionInViewport[0])).toEqual(
      Array.from({ length: 10 }, (_, n) => 2.5 + 5 * n),
    );
    expect(samples.reduce((sum, each) => sum + each.relativeMotion[0], 0)).toBe(40 * 128);
    expect(events.length).toBeLessThan(SCENE_LIMITS.unmergedEvents + 50);
  });

  it("closes past its limit, and the Device stays", async () => {
    const scene = await fresh();
    const source = await scene.source("Touch", "a");
    const device = await scene.device(TOUCH);
    await scene.all(batches(device, SCENE_LIMITS.sourceEvents / 128, (n) => sample(n % 2 ? "REMOVE" : "ADD", 1, 1)));
    expect(scene.events).toEqual([]);
    expect(await scene.inject(device, sample("ADD", 1, 1))).toEqual({});
    expect(scene.events).toMatchObject([{ on: source, event: "Epitaph", args: { status: "IO_OVERRUN" } }]);
  });

  it("is the one to close when the whole scene's backlog is past its limit", async () => {
    const scene = await fresh();
    const view = await scene.view("a");
    const count = SCENE_LIMITS.sceneEvents / 256;
    await scene.all(Array.from({ length: count }, (_, n) => [view, "GetTouchSource", {}, 100 + n]));
    const device = await scene.device({ ...TOUCH, target: "a", dispatchPolicy: "EXCLUSIVE_TARGET" });
    await scene.all(batches(device, 2, (n) => sample(n % 2 ? "REMOVE" : "ADD", 1, 1)));
    expect(scene.events).toEqual([]);
    await scene.inject(device, sample("ADD", 1, 1));
    expect(scene.events).toMatchObject([{ event: "Epitaph", args: { status: "IO_OVERRUN" } }]);
  });
});
