import { describe, expect, it } from "vitest";
import { decode, describeFormat, encode } from "./encoding.ts";
import { merge, textOf } from "./merge.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");

describe("a file's format", () => {
  it.each([
    ["UTF-8 · LF", Buffer.from(""), ""],
    ["UTF-8 · CR", Buffer.from("a\rb"), "a\nb"],
    ["UTF-8 with BOM · CRLF", Buffer.from("\ufeff\ufeffa\r\n"), "\ufeffa\n"],
    ["UTF-8 · Mixed line ends", Buffer.from("a\r\r\nb"), "a\r\r\nb"],
    ["UTF-16LE with BOM · LF", utf16("\ufeff😀\n"), "😀\n"],
    ["UTF-16LE · CRLF", utf16("no mark é\r\n"), "no mark é\n"],
    ["UTF-16BE · LF", utf16("no mark\n").swap16(), "no mark\n"],
  ])("is kept when it is %s", (name, bytes, text) => {
    const decoded = decode(bytes);
    expect([describeFormat(decoded.format), decoded.text]).toEqual([name, text]);
    expect(Buffer.from(encode(text, decoded.format))).toEqual(bytes);
  });

  it.each([
    ["Shift JIS", [0x93, 0xfa, 0x96, 0x7b], /legacy code page/],
    ["UTF-32", [0xff, 0xfe, 0, 0, 0x61, 0, 0, 0], /other than UTF-8 and UTF-16/],
    ["UTF-16 that is cut short", [0xff, 0xfe, 0x61, 0, 0x62], /binary/],
    ["a PNG", [0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13], /binary/],
  ])("is refused when it is %s", (_, bytes, reason) => {
    const decoded = decode(Uint8Array.from(bytes));
    expect([decoded.format, decoded.reason]).toEqual([undefined, expect.stringMatching(reason)]);
  });
});

it.each([
  ["A\nb\nc", "a\nb\nC", "A\nb\nC"],
  ["a\nb\nc\nd", "z\na\nb\nc", "z\na\nb\nc\nd"],
  ["a\nB\nc", "a\nB\nc", "a\nB\nc"],
  ["a\n(b\nc", "a\nb)\nc", undefined],
  ["a\nb!\nc", "a\nc", undefined],
  ["a\nb\nc\nd", "a\nb\nc\ne", undefined],
])("merges %j and %j into %j", (mine, theirs, merged) => {
  expect(merge(textOf("a\nb\nc"), textOf(mine), textOf(theirs))?.apply(textOf(mine)).toString()).toBe(merged);
});
