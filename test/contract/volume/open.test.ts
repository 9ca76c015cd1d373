import { afterAll, describe, expect, it } from "vitest";
import { base64 } from "../../support/contract.ts";
import { type Case, check, expectSound, inTree, open, RW, type Step } from "./fixture.ts";

const CREATE = ["PROTOCOL_FILE", "FLAG_MAYBE_CREATE"];
const TEMPORARY = ["PROTOCOL_FILE", "FLAG_CREATE_AS_UNNAMED_TEMPORARY", ...RW];
const under = (rights: string[], path: string, flags: string[]): Step[] => [open(".", rights), open(path, flags, 2, 1)];
const rights = (on = 1): Step => [on, "GetConnectionInfo"];
const reference = open("file", ["PROTOCOL_NODE", ...RW]);
const linkInto = (dst: string, dstParentToken = 0): Step => [1, "LinkInto", { dstParentToken, dst }];
const longPath = (bytes: number) =>
  "a/"
    .repeat(2048)
    .slice(0, bytes - 1)
    .concat("a");

afterAll(() => expectSound());

describe("Open", () => {
  it.each<Case>([
    ["a name of 255 bytes", {}, open("é".repeat(127).concat("a"), CREATE)],
    ["a name of 256 bytes", "BAD_PATH", open("é".repeat(128), CREATE)],
    ["a path of 4095 bytes", "NOT_FOUND", open(longPath(4095), [])],
    ["a path of 4096 bytes", "BAD_PATH", open(longPath(4096), [])],
    ...["", "..", "dir/..", "./file", "dir//inner", "//", "a\0b"].map(
      (path): Case => [`the path ${JSON.stringify(path)}`, "BAD_PATH", open(path, [])],
    ),
    ["a leading and a trailing slash", {}, open("/dir/", [])],
    ["a trailing slash on a file", "NOT_DIR", open("file/", [])],
    ["a path without TRAVERSE", "ACCESS_DENIED", ...under([], "file", [])],
    ["`.` without TRAVERSE", {}, ...under([], ".", [])],
    ["a right that the parent lacks", "ACCESS_DENIED", ...under(["PERM_READABLE"], "file", ["PERM_WRITE_BYTES"])],
    ["a service without CONNECT", "ACCESS_DENIED", ...under(["PERM_TRAVERSE"], "file", ["PROTOCOL_SERVICE"])],
    [
      "attributes without the right",
      "ACCESS_DENIED",
      open(".", []),
      [1, "Open", { path: ".", options: { attributes: ["ID"] } }, 2],
    ],
    [
      "createAttributes with no create flag",
      "INVALID_ARGS",
      [0, "Open", { path: "file", options: { createAttributes: {} } }, 1],
    ],
    ["a create flag without MODIFY_DIRECTORY", "ACCESS_DENIED", ...under(["PERM_READABLE"], "file", CREATE)],
    ["creating with no protocol", "INVALID_ARGS", open("new", ["FLAG_MAYBE_CREATE"])],
    ["creating with two protocols", "INVALID_ARGS", open("new", [...CREATE, "PROTOCOL_DIRECTORY"])],
    ["creating a symlink", "NOT_SUPPORTED", open("new", ["FLAG_MAYBE_CREATE", "PROTOCOL_SYMLINK"])],
    ["MUST_CREATE on `.`", "ALREADY_EXISTS", open(".", ["FLAG_MUST_CREATE", "PROTOCOL_DIRECTORY"])],
    ["MUST_CREATE beside MAYBE_CREATE", "ALREADY_EXISTS", open("file", [...CREATE, "FLAG_MUST_CREATE"])],
    ["a missing inner name", "NOT_FOUND", open("no/new", CREATE)],
    ["an inner file", "NOT_DIR", open("file/x", [])],
    ["an inner symlink", "NOT_DIR", open("link/x", [])],
    ["a file as a directory", "NOT_DIR", open("file", ["PROTOCOL_DIRECTORY"])],
    ["a directory as a file", "NOT_FILE", open("dir", ["PROTOCOL_FILE"])],
    ["a symlink as a file", "WRONG_TYPE", open("link", ["PROTOCOL_FILE"])],
    ["a file as a symlink", "WRONG_TYPE", open("file", ["PROTOCOL_SYMLINK"])],
    [
      "either of two protocols",
      { protocol: "fuchsia.io.Directory" },
      open("dir", ["PROTOCOL_FILE", "PROTOCOL_DIRECTORY"]),
      [1, "Query"],
    ],
    ["appending to a directory", "INVALID_ARGS", open("dir", ["FILE_APPEND"])],
    ["truncating without WRITE_BYTES", "INVALID_ARGS", open("file", ["FILE_TRUNCATE"])],
    [
      "a refused Open creates nothing",
      "NOT_FOUND",
      open("new", [...CREATE, "FILE_TRUNCATE"]),
      [0, "Stat", { path: "new" }],
    ],
    ["truncating", { size: 0 }, open("file", ["FILE_TRUNCATE", ...RW]), [1, "Stat"]],
    ["a symlink without GET_ATTRIBUTES", "INVALID_ARGS", open("link", [])],
    ["executing a file", "ACCESS_DENIED", open("file", ["PERM_EXECUTE"])],
    ["through a symlink's handle", "NOT_DIR", open("link", RW), open("x", [], 2, 1)],
    [
      "a symlink's handle afterwards",
      { target: base64("file") },
      open("link", RW),
      open("x", [], 2, 1),
      [1, "Describe"],
    ],
  ])("%s", check);

  it("sends the representation, with the attributes asked for", async () => {
    const send = (path: string, as: number, ...more: string[]): Step => {
      const flags = ["FLAG_SEND_REPRESENTATION", ...RW, ...more];
      return [0, "Open", { path, flags, options: { attributes: ["CONTENT_SIZE"] } }, as];
    };
    const sized = (contentSize: number) => ({
      attributes: { mutableAttributes: {}, immutableAttributes: { contentSize } },
    });
    const { events } = await inTree(
      send("file", 1, "FILE_APPEND"),
      send("dir", 2),
      send("link", 3),
      send("file", 4, "PROTOCOL_NODE"),
    );
    expect(events).toEqual([
      { on: 1, event: "OnRepresentation", args: { file: { isAppend: true, ...sized(5) } } },
      { on: 2, event: "OnRepresentation", args: { directory: sized(0) } },
      { on: 3, event: "OnRepresentation", args: { symlink: { target: base64("file"), ...sized(4) } } },
      { on: 4, event: "OnRepresentation", args: { node: sized(5) } },
    ]);
  });
});

describe("rights", () => {
  const inheriting = ["PERM_INHERIT_WRITE", "PERM_INHERIT_EXECUTE"];
  it.each<Case>([
    ["are never implied", { rights: [] }, open("dir", []), rights()],
    [
      "of a file",
      { rights: ["READ_BYTES", "WRITE_BYTES", "GET_ATTRIBUTES", "UPDATE_ATTRIBUTES"] },
      open("file", RW),
      rights(),
    ],
    [
      "are inherited by a directory",
      { rights: ["WRITE_BYTES", "EXECUTE", "UPDATE_ATTRIBUTES", "ENUMERATE", "MODIFY_DIRECTORY"] },
      open("dir", inheriting),
      rights(),
    ],
    ["are not inherited by a file", { rights: [] }, open("file", inheriting), rights()],
    [
      "are not inherited in part",
      { rights: [] },
      ...under(["PERM_TRAVERSE", "PERM_WRITE_BYTES"], "dir", inheriting),
      rights(2),
    ],
    [
      "show in GetFlags",
      { flags: ["PROTOCOL_FILE", "PERM_READ_BYTES", "FILE_APPEND"] },
      open("file", [...CREATE, "PERM_READ_BYTES", "FILE_APPEND"]),
      [1, "GetFlags"],
    ],
    [
      "and flags survive Clone",
      { flags: ["PROTOCOL_FILE", "PERM_READ_BYTES", "FILE_APPEND"] },
      open("file", ["PERM_READ_BYTES", "FILE_APPEND"]),
      [1, "Clone", {}, 2],
      [2, "GetFlags"],
    ],
  ])("%s", check);
});

describe("a node reference", () => {
  it.each<Case>([
    ["keeps only GET_ATTRIBUTES", { flags: ["PROTOCOL_NODE", "PERM_GET_ATTRIBUTES"] }, reference, [1, "GetFlags"]],
    ["stays one when cloned", { protocol: "fuchsia.io.Node" }, reference, [1, "Clone2", {}, 2], [2, "Query"]],
    ["stays one when reopened", { protocol: "fuchsia.io.Node" }, reference, [1, "Reopen", {}, 2], [2, "Query"]],
    ["asserts a type", "NOT_DIR", open("file", ["PROTOCOL_NODE", "PROTOCOL_DIRECTORY"])],
    ["cannot create", "INVALID_ARGS", open("new", ["PROTOCOL_NODE", ...CREATE])],
    ["reads attributes", { immutableAttributes: { contentSize: 5 } }, reference, [1, "GetAttributes"]],
    ...["UpdateAttributes", "SetAttr"].map(
      (method): Case => [`refuses ${method}`, "BAD_HANDLE", reference, [1, method]],
    ),
    ["refuses DeprecatedSetFlags", "BAD_HANDLE", reference, [1, "DeprecatedSetFlags", { flags: [] }]],
    ...["SetFlags", "Sync", "QueryFilesystem", "GetExtendedAttribute", "Read"].map(
      (method): Case => [`lacks ${method}`, "NOT_SUPPORTED", reference, [1, method]],
    ),
  ])("%s", check);
});

describe("an unnamed temporary file", () => {
  it.each<Case>([
    ["has no links", { linkCount: 0 }, open("dir", TEMPORARY), [1, "Stat"]],
    ["needs PROTOCOL_FILE", "NOT_SUPPORTED", open(".", TEMPORARY.slice(1))],
    ["needs its directory", "NOT_FOUND", open("no", TEMPORARY)],
    ["cannot be made in a file", "WRONG_TYPE", open("file", TEMPORARY)],
    [
      "can be named",
      { linkCount: 1 },
      open(".", TEMPORARY),
      linkInto("new"),
      [1, "Close"],
      [0, "Stat", { path: "new" }],
    ],
    ["cannot take a name in use", "ALREADY_EXISTS", open(".", TEMPORARY), linkInto("file")],
    ["may be not linkable", "NOT_FOUND", open(".", [...TEMPORARY, "FLAG_TEMPORARY_AS_NOT_LINKABLE"]), linkInto("new")],
  ])("%s", check);
});
