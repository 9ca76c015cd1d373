import { expect, test } from "vitest";
import { remotePaths, useServer, workspace } from "./workspace.ts";

const server = useServer();

test("ls, stat and cat show what is there, and names stay text", async () => {
  const { run, volume } = await workspace(server());
  await volume.writeFile("dir/a", "hello", { parents: true, mode: 0o640, mtime: 1_000_000_000_123_456_789n });
  await volume.writeFile("\x1b[31m", "!");
  await volume.symlink("dir/a", "link");
  expect((await run("ls v:")).stdout).toBe("\\u{1b}[31m\ndir/\nlink\n");
  expect((await run("ls -l v:dir/a")).stdout).toBe("-rw-r-----            5 2001-09-09T01:46:40Z dir/a\n");
  expect(JSON.parse((await run("ls -R --json v:")).stdout)).toMatchObject([
    { path: "\x1b[31m" },
    { path: "dir", type: "directory" },
    { path: "link", target: "dir/a" },
    { path: "dir/a", name: "a", size: 5 },
  ]);
  expect(JSON.parse((await run("stat -L --json v:link")).stdout)).toMatchObject({ mtimeNs: "1000000000123456789" });
  expect(await run("cat v:link v:missing v:dir/a")).toEqual({
    code: 1,
    stdout: "hellohello",
    stderr: expect.stringMatching(/^berth: .*"missing".*\(NOT_FOUND\)\n$/),
  });
});

test("mkdir, mv and rm change the tree, and only --destroy takes the root", async () => {
  const { run, volume, resource } = await workspace(server());
  await Promise.all(["a", "b"].map((path) => volume.writeFile(path, path)));
  await run("mkdir -p v:x/y v:z");
  expect((await run("mv v:a v:b v:nowhere")).code).toBe(1);
  await run("mv v:a v:b v:x");
  expect(await remotePaths(volume)).toEqual(["x", "x/a", "x/b", "x/y", "z"]);
  const { code, stderr } = await run("rm --json v:x v:x/a");
  expect([code, JSON.parse(stderr).error.code]).toEqual([1, "ENOTEMPTY"]);
  expect((await run("rm -rf v:x v:missing")).code).toBe(0);
  expect((await run("rm -r v:")).code).toBe(2);
  expect(await remotePaths(volume)).toEqual(["z"]);
  expect((await run("rm --destroy v:")).code).toBe(0);
  await using after = (await resource.as({ rights: ["r", "w"] })).sdk();
  expect(await after.volume().readdir()).toEqual([]);
});

test("a token is minted, narrowed, listed, inspected and revoked", async () => {
  const { run, volume, resource } = await workspace(server());
  await volume.writeFile("docs/a", "1", { parents: true });
  const as = ({ stdout }) => ({ env: { BERTH_TOKEN: stdout.trim() } });
  const parent = await run(`token mint ${resource.res} --rights rw`, { env: { BERTH_SECRET: server().secret } });
  const child = await run("token narrow --path ./docs/ --rights r --ttl 5m --sub ci", as(parent));
  expect((await run("ls v:", as(child))).stdout).toBe("a\n");
  expect((await run("token inspect", as(child))).stdout).toMatch(/path +docs\nrights +r\n.*\nholder +ci\n/);
  expect((await run("token narrow --rights rw", as(child))).stderr).toContain("rights never grow");

  const [grant] = JSON.parse((await run("token list --json", as(parent))).stdout);
  expect((await run(`token revoke ${grant.jti} --res ${resource.res}`)).code).toBe(0);
  const { code, stderr } = await run(`token inspect --json ${child.stdout.trim()}`);
  expect([code, JSON.parse(stderr).error.reason]).toEqual([1, "TOKEN_REVOKED"]);
  await run(`token revoke ${parent.stdout.trim()}`, { env: { BERTH_TOKEN: undefined } });
  expect((await resource.withToken(parent.stdout.trim()).fetch("/files/docs/a")).status).toBe(401);
});

test.for(["cp a b", "ls nowhere", "mv v:a other:a", "token narrow", "token mint demo", "token mint volume:a"])(
  "`%s` is wrong usage, told in one line",
  async (line) => {
    const { run } = await workspace(server());
    expect(await run(line)).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(/^.+\n$/) });
  },
);
