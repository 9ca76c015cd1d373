import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import { LIMITS } from "@berth/protocol/limits";
import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { describe, expect, it } from "vitest";
import { bytes, openFile, statuses, times } from "../../limits/support.ts";
import { api, calls } from "../../support/contract.ts";
import { MOUSE, RawScene, sample } from "../scene/support.ts";

const text = (length) => "x".repeat(length);
/** Of two-byte letters, so that a limit that counted characters would show. */
const utf8 = (length) => "é".repeat(length / 2) + text(length % 2);
const path = (length) => `${"d/".repeat((length - 1) / 2)}${text(2 - (length % 2))}`;
const program = [0, "OpenClient", { id: 0 }, 1];

describe("a call at a limit succeeds, and one past it is refused", () => {
  // biome-ignore format: a table
  it.each([
    ["a Write", "volume", LIMITS.transferBytes, "OUT_OF_RANGE", (n) => [openFile(1), [1, "Write", { data: bytes(n) }]]],
    ["a Read", "volume", LIMITS.transferBytes, "OUT_OF_RANGE", (count) => [openFile(1), [1, "Read", { count }]]],
    ["a cursor", "blobs", LIMITS.rowBytes, "OUT_OF_RANGE", (n) => [[0, "List", { after: text(n) }]]],
    ["a name", "volume", VOLUME_LIMITS.nameBytes, "BAD_PATH", (n) => [openFile(1, utf8(n))]],
    ["a path", "volume", VOLUME_LIMITS.pathBytes, "BAD_PATH", (n) => [[0, "MakeDirectory", { path: path(n), parents: true }]]],
    ["a symlink", "volume", VOLUME_LIMITS.symlinkBytes, "BAD_PATH", (n) => [[0, "CreateSymlink", { name: `${n}`, target: bytes(n) }]]],
    ["a whole file", "volume", VOLUME_LIMITS.wholeFileBytes, "OUT_OF_RANGE", (n) => [[0, "WriteFile", { path: "f", data: bytes(n) }]]],
    ["a page", "volume", VOLUME_LIMITS.pageEntries, "INVALID_ARGS", (limit) => [[0, "List", { limit }]]],
    ["an attribute's name", "volume", VOLUME_LIMITS.attributeNameBytes, "FILE_BIG", (n) => [[0, "SetExtendedAttribute", { name: bytes(n), value: "" }]]],
    ["an attribute's value", "volume", VOLUME_LIMITS.attributeValueBytes, "FILE_BIG", (n) => [[0, "SetExtendedAttribute", { name: bytes(1), value: bytes(n) }]]],
    ["a person's name", "terminal", TERMINAL_LIMITS.nameLength, "INVALID_ARGS", (n) => [[0, "Introduce", { name: text(n) }]]],
    ["unread keys", "terminal", TERMINAL_LIMITS.fifoBytes, "SHOULD_WAIT", (n) => [program, [0, "Write", { data: bytes(n - 1) }], [0, "Write", { data: bytes(1) }]]],
    ["a view's name", "scene", SCENE_LIMITS.nameBytes, "INVALID_ARGS", (n) => [[0, "CreateView", { name: utf8(n), size: [1, 1] }, 1]]],
    ["a Write to a ring", "blobs", BLOBS_LIMITS.vmoTransferBytes, "OUT_OF_RANGE", (n) => [[0, "Create", { hash: "0".repeat(64) }, 1], [1, "GetVmo", { size: 2 * n }, 2], [2, "Write", { offset: 0, data: bytes(n) }]]],
  ])("%s", async (_, kind, limit, status, make) => {
    const resource = await api.fresh(kind);
    const last = async (size) => statuses(await resource.rpc({ calls: calls(...make(size)) })).at(-1);
    expect([await last(limit), await last(limit + 1)]).toEqual(["ok", status]);
  });
});

describe("a request at a limit succeeds, and one past it is refused", () => {
  const derive = (resource, body) => resource.fetch("/capabilities", { method: "POST", body });
  const frame = (resource, fields) => resource.fetch("/rpc", { method: "POST", body: JSON.stringify(fields) });
  /** Base64 skips some lengths, so this gives the first that is long enough. */
  const tokenOf = async (resource, length) => {
    for (let pad = Math.floor(length * 0.75) - 300; ; pad++) {
      const padded = await resource.as({ pad: text(pad) });
      if (padded.token.length >= length) return padded;
    }
  };

  // biome-ignore format: a table
  it.each([
    ["a JSON body", LIMITS.smallBodyBytes, 1, 413, (resource, n) => derive(resource, "{}".padEnd(n))],
    ["a holder's name", LIMITS.claimLength, 1, 400, (resource, n) => derive(resource, JSON.stringify({ sub: text(n) }))],
    ["a short lease", LIMITS.minLeaseMs, -1, 400, (resource, lease) => frame(resource, { connection: `c${lease}`, seq: 1, lease })],
    ["a token", LIMITS.tokenLength - 1, 2, 401, async (resource, n) => frame(await tokenOf(resource, n), {})],
    ["a resource's name", LIMITS.resourceNameBytes, 1, 400, async (_, n) => frame((await api.fresh("volume", utf8(n))).withToken(await api.mint()), {})],
    ["a token in a query", LIMITS.downloadSeconds, 120, 401, async (resource, n) => {
      await frame(resource, {});
      const { token } = await resource.as({ rights: ["r"], exp: Math.floor(Date.now() / 1000) + n });
      return fetch(`${resource.url}/files/?token=${token}`);
    }],
  ])("%s", async (_, limit, step, status, request) => {
    const resource = await api.fresh("volume");
    expect((await request(resource, limit)).ok).toBe(true);
    expect((await request(resource, limit + step)).status).toBe(status);
  });
});

it("derives a chain of tokens up to its limit", async () => {
  let resource = await api.fresh("volume");
  for (let depth = 0; depth < LIMITS.tokenAncestors; depth++) resource = await resource.derive();
  await expect(resource.derive()).rejects.toMatchObject({ status: "NO_RESOURCES" });
});

it("follows symlinks up to the limit", async () => {
  await using volume = (await api.fresh("volume")).sdk().volume();
  const { symlinkHops } = VOLUME_LIMITS;
  await volume.writeFile("0", "end");
  await Promise.all(times(symlinkHops + 1, (at) => volume.symlink(`${at}`, `${at + 1}`)));
  expect(await volume.readFile(`${symlinkHops}`)).toHaveLength(3);
  await expect(volume.readFile(`${symlinkHops + 1}`)).rejects.toMatchObject({ code: "ELOOP" });
});

it("gives a source's events in batches of the stated size", async () => {
  const scene = new RawScene(await api.paused("scene"));
  const [source, device] = [await scene.source("Mouse", "a"), await scene.device(MOUSE)];
  await scene.inject(device, sample("ADD", 1, 1));
  await scene.inject(device, ...times(SCENE_LIMITS.watchEvents, () => sample("CHANGE", 2, 2)));
  expect([(await scene.watch(source)).length, (await scene.watch(source)).length]).toEqual([
    SCENE_LIMITS.watchEvents,
    1,
  ]);
});
