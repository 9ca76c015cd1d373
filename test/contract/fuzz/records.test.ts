import { concat } from "@berth/protocol/text";
import { NODE_TYPE_NAMES, packDirent, unpackDirents } from "@berth/protocol/volume/dirents";
import { parsePath } from "@berth/protocol/volume/path";
import { packWatchRecord, unpackWatchRecords, WATCH_EVENTS } from "@berth/protocol/volume/watch-records";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { jumble, mutated, runs } from "./support.ts";

const name = fc.string({ unit: "binary", maxLength: 63 });
const dirent = fc.record({
  id: fc.bigInt(0n, 2n ** 64n - 1n).map(String),
  type: fc.constantFrom(...NODE_TYPE_NAMES),
  name,
});
const watchRecord = fc.record({ event: fc.constantFrom(...WATCH_EVENTS), name });

describe.each([
  ["dirents", dirent, packDirent, unpackDirents],
  ["watch records", watchRecord, packWatchRecord, unpackWatchRecords],
])("%s", (_, record, pack, unpack) => {
  it("come back as they were packed", () => {
    fc.assert(
      fc.property(fc.array(record), (list) => void expect(unpack(concat(list.map(pack)))).toEqual(list)),
      runs(200),
    );
  });

  it("are read or refused with a cause, however damaged", () => {
    const damaged = fc.array(record, { maxLength: 3 }).chain((list) => mutated(concat(list.map(pack))));
    const property = fc.property(damaged, (bytes) => {
      try {
        unpack(bytes);
      } catch (error) {
        expect(String(error)).toMatch(/^RangeError: .*(at byte \d+|unknown node type)/);
      }
    });
    fc.assert(property, runs(500));
  });
});

it("parses a path into names that stay inside their directory, or refuses it", () => {
  const paths = jumble("/", "/", ".", "..", "a", "\\", "\0", "\ud800", "é", " ", "x".repeat(200));
  const property = fc.property(paths, (path) => {
    const parsed = parsePath(path);
    if ("status" in parsed) return void expect(parsed.status).toBe("BAD_PATH");
    for (const each of parsed.names) {
      expect(["", ".", ".."]).not.toContain(each);
      expect(Buffer.byteLength(each)).toBeLessThan(256);
      expect(each.isWellFormed() && !each.includes("\0")).toBe(true);
    }
    expect(parsed.names.join("/")).toBe(path === "." ? "" : path.replace(/^\/|\/$/g, ""));
  });
  fc.assert(property, runs(2000));
});
