import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import { describe, expect, it } from "vitest";
import { api } from "../../support/contract.ts";
import { at, IDENTITY, RawScene, sample, TOUCH } from "./support.ts";

const fresh = async () => new RawScene(await api.paused("scene"));
const outline = async (scene, args) =>
  (await scene.call(0, "GetTree", args)).views.map(
    ({ name, parent, attached }) => `${parent ?? ""}/${name}${attached ? "" : " detached"}`,
  );

describe.concurrent("the view tree", () => {
  it("is moved, resized and reordered, and outlasts the object's memory", async () => {
    const scene = await fresh();
    const [a, b] = [await scene.view("a"), await scene.view("名前 / b:c")];
    const c = await scene.view("c", { parent: "a" });
    await scene.call(a, "Update", { parent: "root" });
    const hitRegions = [{ min: [0, 0], max: [1, 1] }];
    await scene.call(c, "Update", { parent: "名前 / b:c", size: [3, 4], transform: at(5, 6), clip: false, hitRegions });
    await scene.call(b, "Detach");
    await scene.resource.evict("close");
    expect(await outline(scene)).toEqual(["/root", "root/名前 / b:c detached", "名前 / b:c/c", "root/a"]);
    expect((await scene.call(0, "GetTree", { view: "c" })).views).toEqual([
      { name: "c", size: [3, 4], transform: at(5, 6), clip: false, hitRegions, zIndex: 0, attached: true },
    ]);
    await scene.call(b, "Update", { parent: "root", zIndex: -1 });
    expect(await outline(scene, { depth: 1 })).toEqual(["/root", "root/名前 / b:c", "root/a"]);
  });

  it("loses a view with the handle that made it, and keeps others' children detached", async () => {
    const owner = await fresh();
    const other = new RawScene(owner.resource);
    await owner.view("a");
    await other.view("child", { parent: "a" });
    const opened = await other.open(0, "OpenView", { name: "a" });
    await other.call(await other.open(0, "OpenView", { name: "a" }), "Close");
    expect(await outline(other)).toEqual(["/root", "root/a", "a/child"]);
    await owner.all([], { close: true });
    expect(await outline(other)).toEqual(["/root", "root/child detached"]);
    expect(await other.call(opened, "Detach")).toBe("PEER_CLOSED");
  });

  it("refuses cycles, taken names, singular transforms and a moved root", async () => {
    const scene = await fresh();
    const a = await scene.view("a");
    await scene.view("b", { parent: "a" });
    const root = await scene.open(0, "OpenView");
    const create = (more) => [0, "CreateView", { name: "new", size: [1, 1], ...more }, 50];
    const refusals = [
      [[a, "Update", { parent: "b" }], "INVALID_ARGS"],
      [[a, "Update", { parent: "a" }], "INVALID_ARGS"],
      [[a, "Update", { transform: at(0, 0, 0) }], "INVALID_ARGS"],
      [[root, "Update", { transform: IDENTITY }], "INVALID_ARGS"],
      [[root, "Destroy"], "ACCESS_DENIED"],
      [create({ name: "b" }), "ALREADY_EXISTS"],
      [create({ name: "root", parent: "a", replace: true }), "ACCESS_DENIED"],
      [create({ parent: "nobody" }), "NOT_FOUND"],
      [create({ size: [-1, 1] }), "INVALID_ARGS"],
      [create({ name: "é".repeat(128) }), "INVALID_ARGS"],
      [create({ hitRegions: Array(SCENE_LIMITS.hitRegions + 1).fill({ min: [0, 0], max: [1, 1] }) }), "INVALID_ARGS"],
    ];
    expect(await scene.all(refusals.map(([call]) => call))).toEqual(refusals.map(([, status]) => status));
    expect(await outline(scene)).toEqual(["/root", "root/a", "a/b"]);
  });

  it("is as deep as its limit and no deeper, by creation or by a move", async () => {
    const scene = await fresh();
    const { depth } = SCENE_LIMITS;
    const link = (_, n) => [
      0,
      "CreateView",
      { name: `v${n + 1}`, parent: n ? `v${n}` : "root", size: [1, 1] },
      100 + n,
    ];
    expect(await scene.all(Array.from({ length: depth + 1 }, link))).toEqual([
      ...Array(depth).fill({}),
      "OUT_OF_RANGE",
    ]);
    const pair = await scene.view("pair");
    await scene.view("inner", { parent: "pair" });
    expect(await scene.call(pair, "Update", { parent: `v${depth - 1}` })).toBe("OUT_OF_RANGE");
    expect(await scene.call(pair, "Update", { parent: `v${depth - 2}` })).toEqual({});
  });

  it("holds as many views as its limit, and the bottom one is still hit", async () => {
    const scene = await fresh();
    const source = await scene.source("Touch", "bottom");
    const outcomes = [];
    // In small frames, so that the shared server keeps serving other tests.
    for (let part = 0; part < 50; part++) {
      const create = (_, n) => [0, "CreateView", { name: `${part}.${n}`, size: [1, 1] }, n + 1];
      const calls = Array.from({ length: SCENE_LIMITS.views / 50 }, create);
      outcomes.push(...(await new RawScene(scene.resource).all(calls, { lease: 600_000 })));
    }
    expect([outcomes.indexOf("NO_RESOURCES"), outcomes.length]).toEqual([SCENE_LIMITS.views - 1, SCENE_LIMITS.views]);
    await scene.inject(await scene.device(TOUCH), sample("ADD", 50, 50));
    expect(await scene.gists(source, "YES")).toEqual(["ADD GRANTED"]);
  });

  it("has as many sources on a view, and as many Devices, as its limits", async () => {
    const scene = await fresh();
    const view = await scene.view("a");
    for (const [limit, call] of [
      [SCENE_LIMITS.viewSources, (n) => [view, "GetMouseSource", {}, 100 + n]],
      [SCENE_LIMITS.devices, (n) => [0, "Register", { config: TOUCH }, 1000 + n]],
    ]) {
      const outcomes = await scene.all(Array.from({ length: limit + 1 }, (_, n) => call(n)));
      expect(outcomes).toEqual([...Array(limit).fill({}), "NO_RESOURCES"]);
    }
  });

  it("wakes a watcher only for changes inside its token's view", async () => {
    const scene = await fresh();
    const [mine, other] = [await scene.view("mine"), await scene.view("other")];
    const reader = new RawScene(await scene.resource.derive({ path: "mine", rights: ["r"] }));
    const { version } = await reader.call(0, "WatchTree");
    await scene.call(other, "Update", { size: [1, 1] });
    expect(await reader.all([[0, "WatchTree", { version }]], { wait: 0 })).toEqual(["pending"]);
    const watching = reader.call(0, "WatchTree", { version });
    await scene.call(mine, "Update", { size: [2, 2] });
    expect((await watching).views).toMatchObject([{ name: "mine", size: [2, 2] }]);
  });
});

describe.concurrent("a token for one view", () => {
  it("changes what is inside it, and neither the view itself nor anything outside", async () => {
    const scene = await fresh();
    await scene.view("mine");
    await scene.view("other");
    const guest = new RawScene(await scene.resource.derive({ path: "mine" }));
    const [own, inner] = [await guest.open(0, "OpenView"), await guest.view("inner")];
    const denied = [
      [own, "Update", { size: [9999, 9999] }],
      [own, "Detach"],
      [own, "Destroy"],
      [inner, "Update", { parent: "other" }],
      [0, "OpenView", { name: "other" }, 50],
      [0, "GetTree", { view: "root" }],
      [0, "CreateView", { name: "x", parent: "root", size: [1, 1] }, 50],
      [0, "CreateView", { name: "other", size: [1, 1], replace: true }, 50],
      [0, "Destroy"],
    ];
    expect(await guest.all(denied)).toEqual(denied.map(() => "ACCESS_DENIED"));
    await expect(guest.resource.derive({ path: "other" })).rejects.toMatchObject({ status: "ACCESS_DENIED" });
    expect(await outline(guest)).toEqual(["/mine", "mine/inner"]);
  });

  it("loses its handles on a view that is moved out", async () => {
    const scene = await fresh();
    await scene.view("mine");
    const moved = await scene.view("moved", { parent: "mine" });
    const guest = new RawScene(await scene.resource.derive({ path: "mine" }));
    const source = await guest.open(await guest.open(0, "OpenView", { name: "moved" }), "GetTouchSource");
    const device = await guest.device({ ...TOUCH, context: "moved", target: "moved" });
    await scene.call(moved, "Update", { parent: "root" });
    await expect(guest.watch(source, "YES")).rejects.toThrow("ACCESS_DENIED");
    expect(await guest.inject(device, sample("ADD", 1, 1))).toBe("ACCESS_DENIED");
  });

  it("does not open a later view of the same name, nor a scene made anew", async () => {
    const scene = await fresh();
    await scene.view("a");
    const [forView, forScene] = [await scene.resource.derive({ path: "a" }), await scene.resource.derive()];
    await scene.view("a", { replace: true });
    expect(await new RawScene(forView).call(0, "GetTree")).toBe("NOT_FOUND");
    expect(await scene.call(0, "Destroy")).toEqual({});
    expect(await outline(new RawScene(scene.resource))).toEqual(["/root"]);
    expect(await new RawScene(forScene).call(0, "GetTree")).toBe("NOT_FOUND");
  });
});
