import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { expect, it } from "vitest";
import { parseIfHeader } from "./if-header.ts";

const token = (value, not = false) => ({ not, kind: "token", value });
const etag = (value, not = false) => ({ not, kind: "etag", value });

it("reads lists, tags, negations and ETags", () => {
  expect(parseIfHeader('(<urn:a> [W/"x ]y"])(nOt<DAV:no-lock>)')).toEqual([
    { conditions: [token("urn:a"), etag("x ]y")] },
    { conditions: [token("DAV:no-lock", true)] },
  ]);
  expect(parseIfHeader("</a(1)> (<t>) (Not [1-2]) </b> (<u>), (<v>)")).toEqual([
    { resource: "/a(1)", conditions: [token("t")] },
    { resource: "/a(1)", conditions: [etag("1-2", true)] },
    { resource: "/b", conditions: [token("u")] },
    { conditions: [token("v")] },
  ]);
});

it.each([
  "",
  "()",
  "(",
  "(<a>",
  "<a>",
  "<a> <b> (<c>)",
  "(Not)",
  "(Not Not <a>)",
  "((<a>))",
  '(["a)',
  "(<a>) x",
  "(<a>),",
])("refuses %j", (header) => expect(parseIfHeader(header)).toMatchObject({ status: "INVALID_ARGS" }));

it("bounds the conditions", () => {
  const { ifConditions } = VOLUME_LIMITS;
  expect(parseIfHeader("(<a>)".repeat(ifConditions))).toHaveLength(ifConditions);
  expect(parseIfHeader("(<a>)".repeat(ifConditions + 1))).toMatchObject({ status: "INVALID_ARGS" });
});
