import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import { describe, expect, it } from "vitest";
import { forfeiters, hasDeadline, judge, nextRound, record } from "./contest.ts";

/** Plays `rounds`, each the responses from the highest priority down. A hole is a response that does not come. */
function play(rounds, ended) {
  const contenders = rounds[0].map((_, n) => ({ source: String(n), answers: [], owesSince: null }));
  const contest = { contenders, round: 0, ended: false, heldSince: null };
  for (const [index, types] of rounds.entries()) {
    nextRound(contest, ended && index === rounds.length - 1, 0);
    for (const [n, type] of types.entries()) if (type) record(contest, contenders[n], { round: index + 1, type }, 0);
  }
  return { contest, winner: judge(contest, 0)?.source };
}

describe("judge", () => {
  it.each([
    ["YES YES YES", false, "2"],
    ["YES YES_PRIORITIZE YES_PRIORITIZE", false, "1"],
    ["YES HOLD_SUPPRESS YES", false, "2"],
    ["MAYBE_PRIORITIZE_SUPPRESS YES", false, undefined],
    ["MAYBE MAYBE_PRIORITIZE", false, undefined],
    ["HOLD", false, "0"],
    ["MAYBE MAYBE_SUPPRESS MAYBE", true, "2"],
    ["MAYBE MAYBE_PRIORITIZE_SUPPRESS MAYBE_PRIORITIZE", true, "1"],
    ["MAYBE_SUPPRESS YES", true, "1"],
    ["MAYBE_SUPPRESS HOLD", true, "0"],
    ["HOLD YES", true, "1"],
    ["HOLD_SUPPRESS YES", true, undefined],
    ["MAYBE HOLD", true, undefined],
  ])("of %s, last sample %s, picks %s", (types, ended, winner) => {
    expect(play([types.split(" ")], ended).winner).toBe(winner);
  });

  it("takes the rounds in order, and lets a merged move's response stand for those that it replaced", () => {
    const [first, second] = [
      ["YES", undefined],
      ["MAYBE", "MAYBE"],
    ];
    expect(play([first], false).winner).toBeUndefined();
    expect(play([first, second], true).winner).toBe("0");
  });
});

describe("forfeiters", () => {
  it.each([
    [["MAYBE", undefined], SCENE_LIMITS.responseMs],
    [["MAYBE", "HOLD"], SCENE_LIMITS.holdMs],
  ])("of %j come after %i ms", (types, limit) => {
    const { contest } = play([types], true);
    expect(hasDeadline(contest)).toBe(true);
    expect(forfeiters(contest, limit - 1)).toEqual([]);
    expect(forfeiters(contest, limit)).toMatchObject([{ source: "1" }]);
  });

  it("are none while all have answered a finger that rests", () => {
    expect(hasDeadline(play([["MAYBE", "HOLD"]], false).contest)).toBe(false);
  });
});
