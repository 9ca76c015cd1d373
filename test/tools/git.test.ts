import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { createFs } from "@berth/client/fs";
import git from "isomorphic-git";
import { expect, it } from "vitest";
import { berth } from "../support/cli.ts";
import { lacks, run } from "../support/programs.ts";
import { scratch, useServer } from "./server.ts";

const fresh = useServer();

it.skipIf(lacks("git"))("isomorphic-git makes a repository that git accepts", async () => {
  const { volume, resource, env } = await fresh();
  const fs = createFs(volume);
  const repo = { fs, dir: "/repo" };
  const commit = async (message: string) => {
    await git.add({ ...repo, filepath: "." });
    return git.commit({ ...repo, message, author: { name: "Test", email: "test@example.com" } });
  };

  await git.init({ ...repo, defaultBranch: "main" });
  await fs.mkdir("/repo/src é");
  await fs.writeFile("/repo/src é/a.txt", "one\n");
  await fs.writeFile("/repo/large.bin", randomBytes(1_000_000));
  const first = await commit("first");
  await git.branch({ ...repo, ref: "topic", checkout: true });
  await fs.writeFile("/repo/src é/a.txt", "and two\n");
  await fs.writeFile("/repo/run.sh", "#!/bin/sh\n", { mode: 0o755 });
  await fs.symlink("run.sh", "/repo/link");
  const second = await commit("second");
  await git.checkout({ ...repo, ref: "main" });
  expect(await fs.readFile("/repo/src é/a.txt", "utf8")).toBe("one\n");
  expect(await fs.readdir("/repo")).toEqual([".git", "large.bin", "src é"]);
  await git.checkout({ ...repo, ref: "topic" });
  expect(await fs.readlink("/repo/link")).toBe("run.sh");

  const copy = join(scratch(), "repo");
  expect(await berth(["cp", "-r", `${resource.name}:repo`, copy], { env })).toMatchObject({ code: 0 });
  expect(await run("git", ["fsck", "--full", "--strict"], copy)).toEqual({ code: 0, output: "" });
  expect(await run("git", ["status", "--porcelain"], copy)).toEqual({ code: 0, output: "" });
  expect((await run("git", ["log", "--format=%H"], copy)).output).toBe(`${second}\n${first}\n`);
  expect((await run("git", ["ls-tree", "HEAD", "run.sh"], copy)).output).toMatch(/^100755/);
});
