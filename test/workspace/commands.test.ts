import { readdirSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, it } from "vitest";
import { workspace } from "../cli/workspace.ts";
import { Server } from "../support/server.ts";

let server: Server;
beforeAll(async () => {
  server = await Server.start("workerd");
});
afterAll(() => server.stop());

it("workspace create is repeatable, and share gives one link to all of it", async () => {
  const w = await workspace(server);
  expect(await w.run(`workspace create ${w.name}`)).toMatchObject({ code: 0, stderr: "" });
  const { stdout } = await w.run("share v: --rights r --for 10m --sub ada");
  const [origin, token] = stdout.trim().split("/#token=");
  expect(origin).toBe(server.url);
  await using guest = w.resource.withToken(token).sdk().volume();
  const terminal = await guest.terminal("terminal");
  await terminal.status();

  expect(await w.run(`workspace create ${w.name}`)).toMatchObject({ code: 0 });
  expect((await terminal.status()).people).toMatchObject([{ sub: "ada", role: "WATCHER" }]);

  await server.fresh("scene", w.name).then((scene) => scene.rpc({ calls: [{ id: 1, on: 0, method: "Destroy" }] }));
  expect(await w.run(`workspace create ${w.name}`)).toMatchObject({ code: 0 });
  expect(await (await guest.scene("scene")).tree()).toHaveLength(1);
});

it("mounts, attaches, seals, lists, copies and detaches", async () => {
  const w = await workspace(server);
  const other = await server.fresh("volume");
  await other.fetch("/files/d/inner.txt?parents", { method: "PUT", body: "inner" });
  await w.volume.writeFile("sealed.txt", "sealed");
  await w.run(`mount ${other.name}:d v:m --rights r`);
  await w.run(`attach terminal:${w.name} v:tty`);
  const root = (await w.run(`seal v:sealed.txt blobs:${w.name}`)).stdout.trim();
  await w.run(`attach blobs:${w.name}/${root} v:linked.txt`);

  const [mounts, listing, copy] = await Promise.all(
    ["mount v:", "ls -l v:", "cp -r v: out"].map((line) => w.run(line)),
  );
  expect(mounts.stdout).toMatch(new RegExp(`^m -> ${other.res}/d  r  until .*\ntty -> terminal:${w.name}  rwx,ADMIN `));
  expect(listing.stdout).toMatch(new RegExp(`linked.txt -> blobs:${w.name}/${root}\n(.*\n){2}c.* tty -> terminal:`));
  expect(copy).toMatchObject({ code: 0, stderr: expect.stringMatching(/skipped .*tty/) });
  expect(readdirSync(w.at("out"), { recursive: true }).sort()).toEqual([
    "linked.txt",
    "m",
    "m/inner.txt",
    "sealed.txt",
  ]);
  expect(readFileSync(w.at("out/linked.txt"), "utf8")).toBe("sealed");

  expect(await w.run("share v:m/inner.txt")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/beyond a mount/),
  });
  expect(await w.run("detach v:m v:tty")).toMatchObject({ code: 0 });
  expect(await w.volume.attachments()).toEqual([]);
});
