import { RIGHT_NAMES, type Right } from "@berth/protocol/rights";
import { VOLUME_PROTOCOLS } from "@berth/protocol/volume/protocols";
import { beforeAll, expect, it } from "vitest";
import type { TestResource } from "../../support/api.ts";
import { api } from "../../support/contract.ts";
import { expectSound, open, run, type Step, withTree } from "./fixture.ts";

const asking = (rights: readonly Right[]) =>
  rights.filter((right) => right !== "EXECUTE").map((right) => `PERM_${right}`);

/** How to open handle 1 with as many of `rights` as each protocol keeps. A new protocol needs a line only if a row of it needs a right. */
const OPENERS: Record<string, (rights: readonly Right[]) => Step[]> = {
  Directory: () => [[0, "Clone", {}, 1]],
  File: (rights) => [open("file", asking(rights))],
  Node: (rights) => [open("file", ["PROTOCOL_NODE", ...asking(rights)])],
  Memory: () => [[0, "Io2Open", { path: "file", options: { protocols: ["MEMORY"] } }, 1]],
  Connector: (rights) => [open("terminal", asking(rights))],
  Pipe: (rights) => [open("pipe", asking(rights))],
  Debuglog: () => [[0, "OpenDebuglog", {}, 1]],
  Symlink: (rights) => [open("link", asking(rights))],
};

/** Rights are checked before arguments, so with these a call that is allowed fails harmlessly in another way. */
const NONSENSE = { noSuchArgument: true };

let volume: TestResource;

async function callAll(protocol: (typeof VOLUME_PROTOCOLS)[number], names: string[], rights: readonly Right[]) {
  const opening = OPENERS[protocol.name]!(rights);
  const steps = names.map((name): Step => [1, name, NONSENSE, protocol.methods[name]!.opens ? 9 : undefined]);
  const results = await run(await volume.as({ rights }), ...opening, ...steps);
  return { opened: results[opening.length - 1], statuses: results.slice(opening.length) };
}

beforeAll(async () => {
  volume = await withTree();
  await run(volume, open("pipe", ["PROTOCOL_PIPE", "FLAG_MUST_CREATE"]));
  const { token } = await api.fresh("terminal");
  expect(await run(volume, [0, "Attach", { name: "terminal", remote: token }])).toEqual([expect.any(Object)]);
});

const needs = VOLUME_PROTOCOLS.flatMap((protocol) =>
  RIGHT_NAMES.map((right) => ({
    protocol,
    right,
    names: Object.keys(protocol.methods).filter((name) => protocol.methods[name]!.rights?.includes(right)),
  })).filter(({ names }) => names.length > 0),
);

it.each(needs)(
  "$protocol.name refuses every method that needs $right without it",
  async ({ protocol, right, names }) => {
    expect(OPENERS, "add a line to OPENERS").toHaveProperty(protocol.name);
    const without = await callAll(
      protocol,
      names,
      RIGHT_NAMES.filter((each) => each !== right),
    );
    const control = await callAll(protocol, names, RIGHT_NAMES);
    expect(control.opened).toBeTypeOf("object");
    // Some protocols cannot even be opened without the right.
    const refusals = names.map((name) =>
      typeof without.opened === "string" ? without.opened : (protocol.methods[name]!.denied ?? "ACCESS_DENIED"),
    );
    expect(without.statuses).toEqual(refusals);
    if (protocol.name !== "Node" || right === "GET_ATTRIBUTES")
      expect(control.statuses).toEqual(names.map(() => "INVALID_ARGS"));
  },
);

it("lets a token with no rights learn and change nothing, whatever it calls", async () => {
  const snapshot = () => run(volume, [0, "List"], [0, "List", { path: "dir" }], [0, "QueryFilesystem"]);
  const before = await snapshot();
  const guesses = [
    {},
    { path: "file" },
    { name: "file" },
    { path: "new" },
    { src: "file", dstParentToken: 0, dst: "new" },
    { maxBytes: 8192 },
    { bytes: 1 },
  ];
  const [directory] = VOLUME_PROTOCOLS;
  const steps = Object.entries(directory!.methods)
    .filter(([name]) => name !== "Close")
    .flatMap(([name, { opens }]) => guesses.map((args) => ({ name, opens, args })))
    .map(({ name, opens, args }, at): Step => [0, name, args, opens ? at + 1 : undefined]);
  const results = await run(await volume.as({ rights: [] }), ...steps);
  const answered = steps.filter((_, at) => typeof results[at] === "object").map(([, name]) => name);
  expect(JSON.stringify(results)).not.toMatch(/contentSize|entries|dirents|etag/);
  expect(answered).toContain("Query");
  expect(await snapshot()).toEqual(before);
  await expectSound(volume);
});
