import { expect, it } from "vitest";
import { unfinished } from "./unfinished.ts";

it.each(["\x1b[38;5;1m", "\x1b[?25l", "\x1b(B", "\x1b]0;title\x07", "\x1b]8;;http://a\x1b\\", "é", "€", "😀"])(
  "finds each unfinished beginning of %j, and nothing once it is whole",
  (text) => {
    const whole = Buffer.from(text);
    for (let length = 0; length <= whole.length; length++) {
      const begun = whole.subarray(0, length);
      const expected = length < whole.length ? begun : Buffer.alloc(0);
      expect(unfinished(Buffer.concat([Buffer.from("a\x1b[1mb"), begun]))).toEqual(expected);
    }
  },
);
