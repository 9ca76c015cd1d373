import { expect, it } from "vitest";
import { api } from "../../support/contract.ts";
import { expectSound, open, run } from "./fixture.ts";

it("lets one of two exclusive renames have a name", async () => {
  await using volume = (await api.fresh("volume")).sdk().volume();
  await Promise.all([volume.writeFile("a", "a"), volume.mkdir("b"), volume.mkdir("empty")]);
  const outcomes = await Promise.allSettled(["a", "b"].map((from) => volume.rename(from, "c", { exclusive: true })));
  expect(outcomes.map(({ reason }) => reason?.code)).toEqual([undefined, "EEXIST"]);
  await expect(volume.rename("b", "empty", { exclusive: true })).rejects.toMatchObject({ code: "EEXIST" });
  expect((await volume.readdir()).map(({ name }) => name)).toEqual(["b", "c", "empty"]);
});

it("moves content into a file that stays the same one, or changes nothing", async () => {
  const resource = await api.fresh("volume");
  await using volume = resource.sdk().volume();
  const content = "new".repeat(50_000);
  await volume.writeFile("bin/tool", "old", { mode: 0o755, parents: true });
  await volume.xattrs("bin/tool").set("user.origin", "kept");
  await Promise.all([volume.link("bin/tool", "twin"), volume.symlink("bin/tool", "alias")]);
  await volume.writeFile("part", content);

  await expect(volume.moveContent("part", "alias", { exclusive: true })).rejects.toMatchObject({ code: "EEXIST" });
  await expect(volume.moveContent("twin", "part")).rejects.toMatchObject({ status: "INVALID_ARGS" });
  await expect(volume.moveContent("part", "alias", { ifMatch: "0" })).rejects.toMatchObject({ status: "BAD_STATE" });
  await volume.symlink("part", "same");
  for (const to of ["part", "same"])
    await expect(volume.moveContent("part", to)).rejects.toMatchObject({ status: "INVALID_ARGS" });
  await volume.rm("same");
  await volume.moveContent("part", "alias", { mtime: 1000 });
  expect(await volume.readFile("twin", "utf8")).toBe(content);
  expect(await volume.stat("bin/tool")).toMatchObject({ mode: 0o755, mtimeMs: 1000 });
  expect(await volume.xattrs("bin/tool").get("user.origin", "utf8")).toBe("kept");
  expect((await volume.readdir()).map(({ name }) => name)).toEqual(["alias", "bin", "twin"]);
  await expectSound(resource);
});

it("gives a removed file's content only to a handle that may read it", async () => {
  const resource = await api.fresh("volume");
  const results = await run(
    resource,
    [0, "WriteFile", { path: "secret", data: "aGk=" }],
    open("secret", ["PROTOCOL_FILE", "PERM_WRITE_BYTES"]),
    [0, "Unlink", { name: "secret" }],
    [0, "WriteFile", { path: "mine", from: 1 }],
  );
  expect(results.at(-1)).toBe("ACCESS_DENIED");
});
