import { afterEach, expect, it, vi } from "vitest";
import { Budget } from "./budget.ts";

afterEach(() => vi.useRealTimers());

it("lets out no more than the ceiling, until one is released", async () => {
  const budget = new Budget();
  const [first] = [budget.tryTake(2), budget.tryTake(2)];
  expect(budget.tryTake(2)).toBeUndefined();
  expect(await budget.take(2, 0)).toBeUndefined();
  const waiting = budget.take(2, 60_000);
  first!.release();
  expect(await waiting).toBeDefined();
  expect(budget.tryTake(2)).toBeUndefined();
  expect(budget.tryTake(3)).toBeDefined();
});

it("takes back the lease of a holder that has gone, but not one that is renewed", () => {
  vi.useFakeTimers();
  const budget = new Budget();
  const [kept] = [budget.tryTake(2), budget.tryTake(2)];
  vi.advanceTimersByTime(120_000);
  kept!.renew();
  vi.advanceTimersByTime(120_000);
  expect(budget.tryTake(2)).toBeDefined();
  expect(budget.tryTake(2)).toBeUndefined();
});
