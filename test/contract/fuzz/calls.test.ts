import { rootOf } from "@berth/protocol/blobs/merkle";
import { CATALOG } from "@berth/protocol/catalog";
import { decodeCbor, encodeCbor } from "@berth/protocol/codec";
import { Schema } from "effect";
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { api, base64, calls, outcomes } from "../../support/contract.ts";
import { at, IDENTITY, MOUSE, sample, TOUCH, VIEWPORT } from "../scene/support.ts";
import { argumentsOf } from "./arguments.ts";
import { expectClear, runs } from "./support.ts";

const ROOT = rootOf(Buffer.from("hi"));
const RW = ["PERM_READ_BYTES", "PERM_WRITE_BYTES", "PERM_GET_ATTRIBUTES", "PERM_UPDATE_ATTRIBUTES"];
const PATHS = [".", "d", "d/", "d/f", "f", "link", "pipe", "new", "new/deeper", "t"];
const VIEWS = ["root", "a", "b", "c"];
const MATRICES = [IDENTITY, at(3e38, -3e38), at(0, 0, 3e38), [1, 0, 1e30, 0, 1, -1e30, 0, 0, 1]];

/** For each kind: the calls that open one handle of each protocol, in the order of their numbers from 1. */
const WORLDS = {
  volume: (remote) => ({
    before: [
      [0, "WriteFile", { path: "d/f", parents: true, data: base64("x".repeat(70_000)) }],
      [0, "Attach", { name: "t", remote }],
    ],
    handles: [
      ["File", 0, "Open", { path: "f", flags: ["PROTOCOL_FILE", "FLAG_MAYBE_CREATE", ...RW] }],
      ["File", 0, "Open", { path: "d/f", flags: RW }],
      ["Directory", 0, "Open", { path: "d", flags: ["PERM_READABLE", "PERM_WRITABLE", "PERM_ADMIN"] }],
      ["Symlink", 0, "CreateSymlink", { name: "link", target: base64("f") }],
      ["Pipe", 0, "Open", { path: "pipe", flags: ["PROTOCOL_PIPE", "FLAG_MAYBE_CREATE", ...RW] }],
      ["Node", 0, "Open", { path: "f", flags: ["PROTOCOL_NODE", "PERM_GET_ATTRIBUTES"] }],
      ["Memory", 2, "GetBackingMemory", { flags: ["READ", "WRITE", "PRIVATE_CLONE"] }],
      ["Connector", 0, "Open", { path: "t", flags: ["PERM_READABLE", "PERM_WRITABLE"] }],
      ["DirectoryIterator", 0, "Enumerate"],
      ["ExtendedAttributeIterator", 1, "ListExtendedAttributes"],
      ["DirectoryWatcher", 0, "Watch", { mask: ["ADDED", "REMOVED"] }],
      ["Io2DirectoryWatcher", 0, "Io2Watch", { mask: ["ADDED", "EXISTING"] }],
      ["ChangeWatcher", 0, "WatchChanges", { recursive: true }],
      ["Debuglog", 0, "OpenDebuglog"],
    ],
    hints: {
      path: PATHS,
      src: PATHS,
      dst: PATHS,
      name: ["f", "d", "new", "YQ=="],
      dstParentToken: [0, 3],
      remote: [remote],
    },
  }),
  terminal: () => ({
    handles: [
      ["PtyClient", 0, "OpenClient", { id: 0 }],
      ["PtyClient", 1, "OpenClient", { id: 1 }],
      ["Viewer", 0, "View"],
    ],
    hints: { name: ["Ada"], session: ["s"], set: [["RAW"]], clr: [["RAW"]] },
  }),
  blobs: () => ({
    handles: [
      ["BlobWriter", 0, "Create", { hash: ROOT, allowExisting: true }],
      ["Ring", 1, "GetVmo", { size: 3_000_000 }],
      ["BlobWriter", 0, "Create", { hash: ROOT, allowExisting: true }],
      ["BlobVmo", 0, "GetVmo", { blobHash: ROOT }],
    ],
    hints: { hash: [ROOT, "F".repeat(64)], blobHash: [ROOT, ROOT.toUpperCase(), "0".repeat(64)] },
  }),
  scene: () => ({
    handles: [
      ["View", 0, "CreateView", { name: "a", size: [100, 100] }],
      ["View", 0, "CreateView", { name: "b", parent: "a", size: [100, 100] }],
      ["TouchSource", 1, "GetTouchSource"],
      ["TouchSource", 2, "GetTouchSource"],
      ["MouseSource", 2, "GetMouseSource"],
      ["PointerObserver", 1, "GetPointerObserver"],
      ["Device", 0, "Register", { config: TOUCH }],
      ["Device", 0, "Register", { config: MOUSE }],
    ],
    after: [7, 8].map((device) => [device, "Inject", { events: [sample("ADD", 1, 1)] }]),
    hints: {
      ...Object.fromEntries(["name", "parent", "view", "context", "target"].map((field) => [field, VIEWS])),
      transform: MATRICES,
      viewportToContextTransform: MATRICES,
      extents: [VIEWPORT.extents],
      data: [0, 1, 3e38].map((x) => sample("CHANGE", x, 1, { relativeMotion: [x, -x] }).data),
    },
  }),
};

/** These leave nothing for later calls to work on, so they come only at the end of a frame. */
const FINAL = ["Close", "Destroy", "Unmount", "HangUp"];

it.each(Object.keys(WORLDS))("answers any calls from the tables of a %s as the tables say", async (kind) => {
  const { before = [], handles, after = [], hints } = WORLDS[kind]((await api.fresh("terminal")).token);
  const speaks = [CATALOG[kind][0].name, ...handles.map(([name]) => name)];
  expect(new Set(speaks)).toEqual(new Set(CATALOG[kind].map(({ name }) => name)));
  const rows = speaks.flatMap((name, on) =>
    Object.entries(CATALOG[kind].find((protocol) => protocol.name === name).methods).map(([method, row]) => ({
      on,
      method,
      row,
    })),
  );
  const callsOf = (isFinal) =>
    fc.oneof(
      ...rows
        .filter(({ method }) => FINAL.includes(method) === isFinal)
        .map(({ on, method, row }) =>
          argumentsOf(row, hints).map((args) => ({ on, method, args, opens: !!row.opens })),
        ),
    );
  const frame = fc.tuple(fc.array(callsOf(false), { minLength: 100, maxLength: 100 }), callsOf(true), fc.boolean());
  const succeeded = new Set();

  const property = fc.asyncProperty(frame, async ([most, final, asCbor]) => {
    const resource = await api.paused(kind);
    if (kind === "blobs") await resource.fetch("", { method: "POST", body: "hi" });
    const opening = calls(
      ...before,
      ...handles.map(([, on, method, args], index) => [on, method, args, index + 1]),
      ...after,
    );
    const opened = outcomes(await resource.rpc({ connection: "c", seq: 1, calls: opening }));
    expect(opened.filter((outcome) => typeof outcome === "string")).toEqual([]);

    const sent = [...most, final].map(({ opens, ...call }, id) => ({ id, ...call, ...(opens && { as: 100 + id }) }));
    const fields = { connection: "c", seq: 2, wait: 0, calls: sent };
    const headers = { "content-type": asCbor ? "application/cbor" : "application/json" };
    const response = await resource.fetch("/rpc", {
      method: "POST",
      headers,
      body: asCbor ? encodeCbor(fields) : JSON.stringify(fields),
    });
    const body = await expectClear(response);
    const { replies } = asCbor ? decodeCbor(new Uint8Array(body)) : JSON.parse(body.toString());
    expect(replies).toHaveLength(sent.length);
    for (const { id, ok, error } of replies) {
      const { row, method } = rows.find((each) => each.on === sent[id].on && each.method === sent[id].method);
      expect(error?.status, JSON.stringify(sent[id])).not.toBe("INTERNAL");
      if (ok === undefined) continue;
      Schema.decodeUnknownSync(row.result)(ok);
      succeeded.add(method);
    }
    if (kind !== "volume") return;
    const [checked] = outcomes(await resource.rpc({ calls: calls([0, "CheckIntegrity"]) }));
    expect(checked.problems).toEqual([]);
  });
  await fc.assert(property, runs(kind === "volume" ? 24 : 8));
  // Most methods are reached, and not only refused for their arguments.
  expect(succeeded.size).toBeGreaterThan(0.6 * new Set(rows.map(({ method }) => method)).size);
});
