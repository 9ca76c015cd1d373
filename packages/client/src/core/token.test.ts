import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { BerthError } from "../error.ts";
import { Credentials } from "./token.ts";

const tokenFor = (seconds: number): string =>
  `e30.${btoa(JSON.stringify({ res: "*", exp: Date.now() / 1000 + seconds })).replaceAll("=", "")}.x`;

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

it("uses the last token while the function fails, until that expires", async () => {
  const token = tokenFor(100);
  const credentials = new Credentials(vi.fn().mockResolvedValueOnce(token).mockRejectedValue(new Error("no backend")));
  await credentials.token();
  vi.advanceTimersByTime(80_000);
  expect(await credentials.token()).toBe(token);
  vi.advanceTimersByTime(20_000);
  await expect(credentials.token()).rejects.toThrow("the token function failed: no backend");
});

it("passes a refusal on at once", async () => {
  const refusal = new BerthError({ status: "ACCESS_DENIED", message: "signed out" });
  const credentials = new Credentials(vi.fn().mockResolvedValueOnce(tokenFor(100)).mockRejectedValue(refusal));
  await credentials.token();
  vi.advanceTimersByTime(80_000);
  await expect(credentials.token()).rejects.toBe(refusal);
});

it("gives up on a function that never answers", async () => {
  const asked = new Credentials(() => new Promise(() => {})).token();
  vi.advanceTimersByTime(60_000);
  await expect(asked).rejects.toThrow("gave no token in 60000 ms");
});
