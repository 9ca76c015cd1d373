import * as fs from "node:fs";
import { expect, test } from "vitest";
import { until } from "../support/wait.ts";
import { localPaths, remotePaths, useServer, workspace } from "./workspace.ts";

const server = useServer();

test("--dry-run tells what --delete then does, and what is ignored is neither copied nor deleted", async () => {
  const { run, write, volume } = await workspace(server());
  write({
    "app/.berthignore": "\ufeff# comment\r\n*.log\r\n!keep.log\r\nbuild/\r\n",
    ...Object.fromEntries(
      ["a", "a.log", "keep.log", "A.LOG", "build/x", "sub/build", "tmp", "was"].map((path) => [`app/${path}`, "1"]),
    ),
  });
  for (const path of ["extra/deep/x", "mixed/x", "mixed/x.log", "build/theirs", "was/full"]) {
    await volume.writeFile(`app/${path}`, "2", { parents: true });
  }
  const before = await remotePaths(volume);
  const changesOf = ({ stdout }) => stdout.split("\n").slice(0, -2).sort();
  const planned = changesOf(await run("sync app v:app --delete --ignore /tmp --dry-run"));
  expect(await remotePaths(volume)).toEqual(before);
  expect(planned).toContainEqual(expect.stringMatching(/^delete .*:app\/extra\/deep\/x$/));
  expect(changesOf(await run("sync app v:app --delete --ignore /tmp -v"))).toEqual(planned);
  expect((await remotePaths(volume, "app")).join(" ")).toBe(
    "A.LOG a build build/theirs keep.log mixed mixed/x.log sub sub/build was",
  );
});

test("downwards, only --delete deletes: not its rules, not through a symlink, not for a missing source", async () => {
  const { run, write, at, volume } = await workspace(server());
  await volume.writeFile("app/a", "1", { parents: true });
  const rules = Buffer.from("\ufeffnode_modules\r\n", "utf16le");
  write({ "app/rules": rules, "app/node_modules/x": "", "app/extra": "", "outside/x": "" });
  fs.symlinkSync("../outside", at("app/link"));
  await run("sync v:app app");
  expect((await run("sync v:typo app --delete")).code).toBe(1);
  expect(fs.readdirSync(at("app"))).toEqual(["a", "extra", "link", "node_modules", "rules"]);
  await run("sync v:app app --delete --ignore-file app/rules");
  expect(localPaths(at("app"))).toEqual(["a", "node_modules", "node_modules/x", "rules"]);
  expect(localPaths(at("outside"))).toEqual(["x"]);
});

test("mounted volumes are copied as directories, a loop once, and --delete does not empty them", async () => {
  const { run, write, at, volume, resource } = await workspace(server());
  const other = await workspace(server());
  await other.volume.writeFile("theirs", "1");
  await volume.mount("shared", { token: other.resource.token });
  await other.volume.mount("back", { token: resource.token });
  expect(await run("sync v: out")).toMatchObject({ code: 0, stderr: expect.stringContaining("inside itself") });
  expect(localPaths(at("out"))).toEqual(["shared", "shared/back", "shared/theirs"]);

  write({ "up/shared/ours": "2", "empty/": "" });
  expect(await run("sync up v: -q")).toEqual({ code: 0, stdout: "", stderr: "" });
  expect((await run("sync empty v: --delete")).code).toBe(0);
  expect((await other.volume.readdir()).map(({ name }) => name)).toEqual(["back", "ours", "theirs"]);
});

test("--watch follows a local directory, also across a crash of the server", async () => {
  const { start, write, at, volume } = await workspace(server());
  write({ "app/old/a": "1" });
  const { output, done } = start("sync app v: --watch --delete");
  const becomes = (paths) => expect.poll(async () => (await remotePaths(volume)).join(" ")).toBe(paths);
  await until("the first pass is over", () => output.stdout);
  fs.renameSync(at("app/old"), at("app/new"));
  write({ "app/.berthignore": "*.log", "app/x.log": "", "app/p/q/r": "" });
  await becomes("new new/a p p/q p/q/r");
  fs.rmSync(at("app/p"), { recursive: true });
  write({ "app/p/q/": "", "app/.berthignore": "" });
  await becomes("new new/a p p/q x.log");

  await server().kill();
  write({ "app/p/q/s": "", "app/new/a": "edited" });
  await server().restart();
  await becomes("new new/a p p/q p/q/s x.log");
  await expect.poll(() => volume.readFile("new/a", "utf8")).toBe("edited");

  fs.renameSync(at("app"), at("away"));
  expect(await done).toMatchObject({ code: 1, stderr: expect.stringContaining("the directory is gone") });
  await becomes("new new/a p p/q p/q/s x.log");
});

test("--watch follows a volume until its token is revoked", async () => {
  const { start, at, volume, resource } = await workspace(server());
  await volume.writeFile("app/old/a", "1", { parents: true });
  const reader = await resource.derive({ rights: ["r"] });
  const { output, done } = start("sync v:app app --watch --delete", { env: { BERTH_TOKEN: reader.token } });
  const becomes = (paths) => expect.poll(() => localPaths(at("app")).join(" ")).toBe(paths);
  await until("the first pass is over", () => output.stdout);
  await volume.rename("app/old", "app/new");
  await volume.writeFile("app/p/q", "", { parents: true });
  await becomes("new new/a p p/q");
  await volume.setAttributes("app/p/q", { mode: 0o700 });
  await expect.poll(() => fs.statSync(at("app/p/q")).mode).toBe(0o100700);

  await server().restart();
  await volume.appendFile("app/new/a", "2");
  await expect.poll(() => fs.readFileSync(at("app/new/a"), "utf8")).toBe("12");

  await volume.writeFile("next/z", "", { parents: true });
  await volume.atomic((changes) => [changes.rm("app", { recursive: true }), changes.rename("next", "app")]);
  await becomes("z");
  await reader.sdk().capabilities.revoke();
  expect(await done).toMatchObject({ code: 1, stderr: expect.stringContaining("revoked") });
});
