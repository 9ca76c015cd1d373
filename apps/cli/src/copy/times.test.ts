import { lstatSync, mkdtempSync, rmSync, utimesSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { isSameTime, toSeconds } from "./times.ts";

test("a time that is set reads back in the same microsecond, at both of its edges", () => {
  const path = mkdtempSync(join(tmpdir(), "berth-times-"));
  onTestFinished(() => rmSync(path, { recursive: true }));
  for (let microsecond = 0n; microsecond < 1_000_000n; microsecond += 999n) {
    for (const edge of [0n, 999n]) {
      const ns = 1_800_000_000_000_000_000n + microsecond * 1000n + edge;
      utimesSync(path, 0, toSeconds(ns));
      expect(lstatSync(path, { bigint: true }).mtimeNs / 1000n).toBe(ns / 1000n);
    }
  }
});

test("a time before 1970 matches the 1970 that a volume keeps for it, and an unknown time matches nothing", () => {
  expect([isSameTime(-5_000_000n, 0n), isSameTime(999n, 1000n), isSameTime(undefined, undefined)]).toEqual([
    true,
    false,
    false,
  ]);
});
