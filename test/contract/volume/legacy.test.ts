import { afterAll, describe, expect, it } from "vitest";
import { base64 } from "../../support/contract.ts";
import { type Case, check, expectSound, inTree, open, RW, type Step } from "./fixture.ts";

const [R, W] = ["RIGHT_READABLE", "RIGHT_WRITABLE"];
const io1 = (path: string, ...flags: string[]): Step => [0, "DeprecatedOpen", { path, flags, mode: 0 }, 1];
const io2 = (path: string, mode: string, options?: object): Step => [0, "Io2Open", { path, mode, options }, 1];
const speaks = (name: string) => ({ protocol: `fuchsia.io.${name}` });
const query: Step = [1, "Query"];
const rights = (on = 1): Step => [on, "GetConnectionInfo"];

afterAll(() => expectSound());

describe("io1", () => {
  const clone = (...flags: string[]): Step => [1, "DeprecatedClone", { flags }, 2];
  const unlink = (path: string): Step => [0, "DeprecatedUnlink", { path }];
  const setAttr = (attributes: object): Step => [1, "SetAttr", { flags: ["CREATION_TIME"], attributes }];
  it.each<Case>([
    ["Open needs a right", "INVALID_ARGS", io1("file")],
    ["Open refuses both types", "INVALID_ARGS", io1("dir/", R, "NOT_DIRECTORY")],
    ["Open refuses CREATE_IF_ABSENT alone", "INVALID_ARGS", io1("new", R, "CREATE_IF_ABSENT")],
    ["Open refuses CLONE_SAME_RIGHTS", "INVALID_ARGS", io1("file", R, "CLONE_SAME_RIGHTS")],
    ["Open refuses NOT_DIRECTORY on `.`", "INVALID_ARGS", io1(".", R, "NOT_DIRECTORY")],
    ["Open refuses a malformed path", "INVALID_ARGS", io1("dir//inner", R)],
    ["Open refuses a long name", "BAD_PATH", io1("n".repeat(256), R)],
    ["Open asserts a file", "NOT_FILE", io1("dir", R, "NOT_DIRECTORY")],
    ["Open creates a file", speaks("File"), io1("new", W, "CREATE"), query],
    ["Open creates a directory for a slash", speaks("Directory"), io1("new/", W, "CREATE"), query],
    ["Open with CREATE takes a directory", speaks("Directory"), io1("dir", W, "CREATE"), query],
    ["Open creates only if absent", "ALREADY_EXISTS", io1("file", W, "CREATE", "CREATE_IF_ABSENT")],
    ["Open truncates", { size: 0 }, io1("file", W, "TRUNCATE"), [1, "Stat"]],
    ["Open gives a reference", { flags: ["NODE_REFERENCE"] }, io1("file", "NODE_REFERENCE"), [1, "DeprecatedGetFlags"]],
    [
      "Open maps a file's rights",
      { rights: ["WRITE_BYTES", "GET_ATTRIBUTES", "UPDATE_ATTRIBUTES"] },
      io1("file", W),
      rights(),
    ],
    [
      "Open maps a directory's",
      { rights: ["CONNECT", "READ_BYTES", "GET_ATTRIBUTES", "ENUMERATE", "TRAVERSE"] },
      io1("dir", R),
      rights(),
    ],
    ["Open inherits for POSIX", { flags: [R, W] }, io1("dir", R, "POSIX_WRITABLE"), [1, "DeprecatedGetFlags"]],
    ["Open never widens", "ACCESS_DENIED", io1(".", R), [1, "DeprecatedOpen", { path: "file", flags: [W] }, 2]],
    [
      "Open implies no right that the parent lacks",
      { rights: ["WRITE_BYTES"] },
      open(".", ["PERM_TRAVERSE", "PERM_WRITE_BYTES"]),
      [1, "DeprecatedOpen", { path: "file", flags: [W] }, 2],
      rights(2),
    ],
    [
      "Clone narrows",
      { flags: [R, "APPEND"] },
      io1("file", R, W),
      clone(R, "APPEND", "TRUNCATE"),
      [2, "DeprecatedGetFlags"],
    ],
    [
      "Clone keeps the same rights",
      { flags: [R, W] },
      io1("file", R, W),
      clone("CLONE_SAME_RIGHTS"),
      [2, "DeprecatedGetFlags"],
    ],
    ["Clone never widens", "ACCESS_DENIED", io1("file", R), clone(W)],
    ["Clone refuses both ways at once", "INVALID_ARGS", io1("file", R), clone(R, "CLONE_SAME_RIGHTS")],
    [
      "SetFlags heeds only APPEND",
      { flags: [R, "APPEND"] },
      io1("file", R),
      [1, "DeprecatedSetFlags", { flags: [W, "APPEND"] }],
      [1, "DeprecatedGetFlags"],
    ],
    [
      "GetAttr of a file",
      { attributes: { mode: 0o100600, contentSize: 5, linkCount: 1 } },
      io1("file", R),
      [1, "GetAttr"],
    ],
    ["GetAttr of a directory", { attributes: { mode: 0o040700 } }, [0, "DeprecatedGetAttr"]],
    ["GetAttr of a symlink", { attributes: { mode: 0o120400 } }, io1("link", R), [1, "GetAttr"]],
    [
      "SetAttr sets what its flags name",
      { creationTime: "7", modificationTime: expect.stringMatching(/^\d{19}$/) },
      io1("file", W),
      setAttr({ creationTime: "7", modificationTime: "8" }),
      [1, "Stat"],
    ],
    ["SetAttr needs what its flags name", "INVALID_ARGS", io1("file", W), setAttr({})],
    ["Describe", { info: { directory: {} } }, [0, "DeprecatedDescribe"]],
    ["Unlink follows a path", "NOT_FOUND", unlink("dir/inner"), [0, "Stat", { path: "dir/inner" }]],
    ["Unlink refuses `.`", "UNAVAILABLE", unlink(".")],
    ["Unlink refuses `..`", "INVALID_ARGS", unlink("dir/../file")],
    ["Unlink heeds a slash", "NOT_DIR", unlink("file/")],
    ["Unlink refuses a path through a file", "NOT_DIR", unlink("file/x")],
    [
      "Unlink by path needs TRAVERSE",
      "ACCESS_DENIED",
      open(".", ["PERM_WRITE_BYTES", "PERM_ENUMERATE", "PERM_MODIFY_DIRECTORY"]),
      [1, "DeprecatedUnlink", { path: "dir/inner" }],
    ],
    [
      "GetBuffer reads for EXECUTE",
      { data: base64("he") },
      io1("file", R),
      [1, "GetBuffer", { flags: ["EXECUTE"] }, 2],
      [2, "ReadAt", { count: 2, offset: 0 }],
    ],
  ])("%s", check);

  it("tells success and failure in OnOpen", async () => {
    expect((await inTree(io1("file", R, "DESCRIBE"))).events).toEqual([
      { on: 1, event: "OnOpen", args: { s: "OK", info: { file: { isAppend: false } } } },
    ]);
    expect(await inTree(io1("missing", R, "DESCRIBE"), query)).toEqual({
      results: ["NOT_FOUND", "NOT_FOUND"],
      events: [{ on: 1, event: "OnOpen", args: { s: "NOT_FOUND" } }],
    });
  });
});

describe("io2", () => {
  const reopen = (options: object): Step => [1, "Reopen", { options }, 2];
  const between = (src: string, dstParentToken = 0) => ({ src, dstParentToken, dst: "new" });
  it.each<Case>([
    [
      "Open inherits rights",
      { rights: ["READ_BYTES", "WRITE_BYTES", "GET_ATTRIBUTES", "UPDATE_ATTRIBUTES"] },
      io2("file", "OPEN_EXISTING"),
      rights(),
    ],
    ["Open creates nothing unasked", "NOT_FOUND", io2("new", "OPEN_EXISTING")],
    ["Open creates", speaks("Directory"), io2("new", "MAYBE_CREATE", { protocols: ["DIRECTORY"] }), query],
    ["Open insists on creating", "ALREADY_EXISTS", io2("file", "ALWAYS_CREATE", { protocols: ["FILE"] })],
    ["Open takes only a directory as a mount point", "NOT_DIR", io2("file", "OPEN_MOUNT_POINT")],
    [
      "Open negotiates",
      speaks("File"),
      io2("file", "OPEN_EXISTING", { protocols: ["DIRECTORY", "FILE", "MEMORY"] }),
      query,
    ],
    ["Open gives memory", { size: 5 }, io2("file", "OPEN_EXISTING", { protocols: ["MEMORY"] }), [1, "GetSize"]],
    ["Open gives a connector", speaks("Node"), io2("file", "OPEN_EXISTING", { protocols: ["CONNECTOR"] }), query],
    ["Open connects to no file", "WRONG_TYPE", io2("file", "OPEN_EXISTING", { flags: ["CONNECT"] })],
    ["Open refuses no protocols", "INVALID_ARGS", io2("file", "OPEN_EXISTING", { protocols: [] })],
    ["Open refuses sockets", "NOT_SUPPORTED", io2("new", "MAYBE_CREATE", { protocols: ["POSIX_SOCKET"] })],
    ["Reopen narrows", { rights: ["READ_BYTES"] }, open("file", RW), reopen({ rights: ["READ_BYTES"] }), rights(2)],
    ["Reopen never widens", "ACCESS_DENIED", open("file", ["PERM_READ_BYTES"]), reopen({ rights: ["WRITE_BYTES"] })],
    ["Reopen truncates", { size: 0 }, open("file", RW), reopen({ flags: ["TRUNCATE"] }), [1, "Stat"]],
    [
      "Reopen finds a file with no name",
      { data: base64("h") },
      open("file", RW),
      [0, "Io2Unlink", { path: "file" }],
      reopen({}),
      [2, "Read", { count: 1 }],
    ],
    ["GetToken needs no right", { token: expect.any(String) }, open("file", []), [1, "Io2GetToken"]],
    [
      "attributes are flat",
      { attributes: { contentSize: 5, creationTime: "7" } },
      open("file", RW),
      [1, "Io2UpdateAttributes", { attributes: { creationTime: "7" } }],
      [1, "Io2GetAttributes"],
    ],
    ["Unlink refuses a bad path", "BAD_PATH", [0, "Io2Unlink", { path: "dir/.." }]],
    ["Rename takes only names", "INVALID_ARGS", [0, "Io2Rename", between("dir/")]],
    ["Link needs a right at the destination", "ACCESS_DENIED", open("dir", []), [0, "Io2Link", between("file", 1)]],
    [
      "Enumerate describes entries",
      { entries: [{ name: "inner", protocols: ["FILE"] }] },
      open("dir", RW),
      [1, "Enumerate", {}, 2],
      [2, "GetNext"],
    ],
  ])("%s", check);

  it("sends in OnConnectionInfo what Describe gives", async () => {
    const options = { flags: ["GET_CONNECTION_INFO"], rights: ["READ_BYTES", "ENUMERATE"] };
    const { results, events } = await inTree(
      io2("dir", "OPEN_EXISTING", options),
      [1, "Io2Describe"],
      [1, "Io2Describe", { query: ["RIGHTS"] }],
    );
    const info = { representation: { directory: {} }, rights: options.rights, availableOperations: ["ENUMERATE"] };
    expect(events).toEqual([{ on: 1, event: "OnConnectionInfo", args: { info } }]);
    expect(results.slice(1)).toEqual([{ info }, { info: { rights: options.rights } }]);
  });
});
