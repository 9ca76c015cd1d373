import { expect } from "vitest";
import type { TestResource } from "../../support/api.ts";
import { api, base64, calls, outcomes } from "../../support/contract.ts";
import { until } from "../../support/wait.ts";

export type Step = Parameters<typeof calls>[number];

export const RW = ["PERM_READABLE", "PERM_WRITABLE"];

export const open = (path: string, flags: string[], as = 1, on = 0): Step => [on, "Open", { path, flags }, as];

/** Sends one frame, and gives each call's result or status. */
export async function run(volume: TestResource, ...steps: Step[]): Promise<unknown[]> {
  return outcomes(await volume.rpc({ calls: calls(...steps) }));
}

/** Makes `file` ("hello"), `dir/inner`, `empty/` and the symlink `link`. */
export const TREE: Step[] = [
  [0, "WriteFile", { path: "file", data: base64("hello") }],
  [0, "WriteFile", { path: "dir/inner", parents: true }],
  [0, "MakeDirectory", { path: "empty" }],
  [0, "CreateSymlink", { name: "link", target: base64("file") }],
];

export async function withTree(): Promise<TestResource> {
  const volume = await api.fresh("volume");
  await run(volume, ...TREE);
  return volume;
}

let shared: Promise<TestResource> | undefined;
let cases = 0;

/** Runs the steps in a directory of their own that holds `TREE` and is handle 0. Gives the whole answer. */
export async function inTree(...steps: Step[]): Promise<{ results: unknown[]; events: readonly unknown[] }> {
  shared ??= api.fresh("volume");
  const [volume, path] = [await shared, `case-${cases++}`];
  await run(volume, [0, "MakeDirectory", { path }]);
  const answer = await (await volume.as({ path })).rpc({ calls: calls(...TREE, ...steps) });
  return { results: outcomes(answer).slice(TREE.length), events: answer.events };
}

/** A name, what the last step must give (a status, or part of its result), and the steps. */
export type Case = [name: string, expected: string | object, ...steps: Step[]];

export async function check(...[, expected, ...steps]: Case): Promise<void> {
  const last = (await inTree(...steps)).results.at(-1);
  if (typeof expected === "string" || typeof last === "string") expect(last).toEqual(expected);
  else expect(last).toMatchObject(expected);
}

/** By default, checks the volume that `inTree` uses. */
export async function expectSound(volume?: TestResource): Promise<void> {
  await using client = (volume ?? (await shared))?.sdk();
  if (client === undefined) return;
  const { problems } = await until("the volume is still for a whole check", async () => {
    const report = await client.volume().fsck();
    return report.totalsChecked ? report : undefined;
  });
  expect(problems).toEqual([]);
}
