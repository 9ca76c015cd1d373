import { expect, test } from "vitest";
import { parseSize } from "./arguments.ts";

test("a size is in powers of 1024 unless its unit is kB, MB, GB or TB", () => {
  expect(["4096", "2G", "2GiB", "2GB", "1.5k"].map(parseSize)).toEqual([4096, 2 ** 31, 2 ** 31, 2e9, 1536]);
  expect(() => parseSize("lots")).toThrow(/Write a size/);
});
