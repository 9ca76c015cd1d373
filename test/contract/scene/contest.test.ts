import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import { describe, expect, it } from "vitest";
import { api } from "../../support/contract.ts";
import { until } from "../../support/wait.ts";
import { PAST_A_TICK_MS, RawScene, sample, TOUCH } from "./support.ts";

/** A parent and a child that both contend for one stream. */
async function contest(...phases) {
  const scene = new RawScene(await api.paused("scene"));
  const parent = await scene.source("Touch", "parent");
  const child = await scene.source("Touch", "child", { parent: "parent" });
  const device = await scene.device(TOUCH);
  const inject = [device, "Inject", { events: phases.map((phase) => sample(phase, 1, 1)) }];
  const [, { events }] = await scene.all([inject, [parent, "Watch"], [child, "Watch"]]);
  const watch = (source, ...types) => [source, "Watch", { responses: types.map((responseType) => ({ responseType })) }];
  return { scene, parent, child, device, watch, interaction: events[0].pointerSample.interaction };
}

const statuses = (outcomes) => outcomes.map((each) => each.events?.[0].interactionResult.status ?? each);

describe.concurrent("a gesture contest", () => {
  it.each([
    [["MAYBE"], ["YES"], ["DENIED", "GRANTED"]],
    [["YES_PRIORITIZE"], ["YES"], ["GRANTED", "DENIED"]],
    [["NO"], ["HOLD"], ["DENIED", "GRANTED"]],
    [["NO"], ["NO"], ["DENIED", "DENIED"]],
    [["MAYBE_SUPPRESS"], ["YES"], ["pending", "pending"]],
    [
      ["MAYBE_PRIORITIZE", "MAYBE_PRIORITIZE"],
      ["MAYBE", "MAYBE"],
      ["GRANTED", "DENIED"],
    ],
  ])("of %j against %j gives %j", async (above, below, expected) => {
    const { scene, parent, child, watch } = await contest(...["ADD", "REMOVE"].slice(0, above.length));
    const calls = [watch(parent, ...above), watch(child, ...below)];
    const outcomes = await scene.all(calls, expected[0] === "pending" ? { wait: 0 } : {});
    expect(statuses(outcomes)).toEqual(expected);
  });

  it("waits for a hold on the last sample to be replaced", async () => {
    const { scene, parent, child, watch, interaction } = await contest("ADD", "REMOVE");
    const holding = [watch(parent, "HOLD", "HOLD"), watch(child, "MAYBE", "MAYBE")];
    expect(await scene.all(holding, { wait: 0 })).toEqual(["pending", "pending"]);
    const update = [parent, "UpdateResponse", { interaction, response: { responseType: "YES" } }];
    expect(statuses(await scene.all([update, watch(parent), watch(child)]))).toEqual([{}, "GRANTED", "DENIED"]);
    expect(await scene.call(...update)).toBe("BAD_STATE");
  });

  it("is forfeited by a contender that never answers, and by one that closes", async () => {
    const silent = await contest("ADD");
    await silent.scene.resource.advance(SCENE_LIMITS.responseMs - 1, PAST_A_TICK_MS);
    expect(await silent.scene.all([silent.watch(silent.parent, "MAYBE")], { wait: 0 })).toEqual(["pending"]);
    await silent.scene.resource.advance(1);
    expect(statuses(await silent.scene.all([silent.watch(silent.parent)]))).toEqual(["GRANTED"]);
    expect(statuses(await silent.scene.all([silent.watch(silent.child, "YES")]))).toEqual(["DENIED"]);
    const { scene, parent, child, watch } = await contest("ADD");
    expect(statuses(await scene.all([[child, "Close"], watch(parent, "MAYBE")], { wait: 0 }))).toEqual([{}, "GRANTED"]);
  });

  it("closes a source that breaks the rules of Watch or UpdateResponse", async () => {
    const update = (source, interaction, responseType) => [
      source,
      "UpdateResponse",
      { interaction, response: { responseType } },
    ];
    const faults = [
      [({ child, watch }) => [watch(child)], "INVALID_ARGS"],
      [({ child, watch }) => [watch(child, undefined)], "INVALID_ARGS"],
      [({ child, watch }) => [watch(child, "MAYBE"), watch(child)], "BAD_STATE"],
      [({ child, watch }) => [watch(child, "NO"), watch(child, "YES")], "INVALID_ARGS"],
      [({ child, interaction }) => [update(child, interaction, "HOLD")], "INVALID_ARGS"],
      [({ child, watch, interaction }) => [watch(child, "HOLD"), update(child, interaction, "YES")], "BAD_STATE"],
    ];
    for (const [calls, status] of faults) {
      const made = await contest("ADD");
      expect((await made.scene.all(calls(made), { wait: 0 })).at(-1)).toBe(status);
      expect(made.scene.events).toMatchObject([{ on: made.child, event: "Epitaph", args: { status } }]);
    }
  });

  it("is played through the SDK, and is not joined by an observer", async () => {
    const resource = await api.paused("scene");
    await using berth = resource.sdk();
    const scene = berth.scene();
    const list = await scene.createView({ name: "list", size: [100, 100] });
    const row = await scene.createView({ name: "row", parent: "list", size: [100, 20] });
    const holder = await list.touch({ respond: () => "HOLD_SUPPRESS" });
    const sources = { list: holder, row: await row.touch(), observer: await list.pointers() };
    const seen = { list: [], row: [], observer: [] };
    const reading = Object.entries(sources).map(async ([name, source]) => {
      for await (const { pointerSample, interactionResult, phase } of source) {
        seen[name].push(phase ?? pointerSample?.phase ?? interactionResult.status);
        if (name === "list" && pointerSample?.phase === "REMOVE")
          await holder.updateResponse(pointerSample.interaction, "NO");
      }
    });
    const finger = await scene.register({ deviceType: "TOUCH" });
    await finger.inject({ phase: "ADD", position: [5, 5] }, { phase: "REMOVE", position: [5, 5] });
    await until("the contest is decided", () => seen.row.length === 3 && seen.list.length === 3);
    await berth.close();
    await Promise.all(reading);
    const tap = ["ADD", "REMOVE"];
    expect(seen).toEqual({ list: [...tap, "DENIED"], row: [...tap, "GRANTED"], observer: tap });
  });
});
