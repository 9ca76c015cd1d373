import { afterEach, expect, it, vi } from "vitest";
import { backgroundTimer } from "./timers.ts";

afterEach(() => vi.restoreAllMocks());

it("keeps a delay inside the range in which Node prints no warning", () => {
  const setTimer = vi.spyOn(globalThis, "setTimeout");
  for (const ms of [-3000, 5, 2 ** 40]) backgroundTimer(ms, () => {})();
  expect(setTimer.mock.calls.map(([, ms]) => ms)).toEqual([0, 5, 2 ** 31 - 1]);
});
