import { expect, it } from "vitest";
import { Server } from "../support/server.ts";
import { until } from "../support/wait.ts";
import { ended, furnished, passFor } from "../support/workspace.ts";

const ALL = ["gateway", "filesystem", "pty", "blob", "pointer"];

it("a revocation, a detach and a release reach services that were down, across a crash", async () => {
  await using server = await Server.start("workerd", { workers: ALL });
  const { outer, name, operator } = await furnished(server);
  const [guest, other] = [await outer.derive({ path: "shared" }), await outer.derive({ path: "shared" })];
  await using owner = outer.withToken(operator).sdk();
  const { root } = await owner.blobs(name).put("content");
  await owner.volume(outer.name).linkBlob("blob", { res: `blobs:${name}`, root });
  await owner.close();
  const passes = {
    revoked: [await passFor(guest, "terminal"), await passFor(guest, "blobs")],
    detached: [await passFor(other, "scene")],
    kept: [await passFor(other, "terminal")],
  };
  // Connections that only the server can end: each lease outlasts the test.
  const beat = (pass, seq) => pass.rpc({ connection: `c${pass.token.slice(-9)}`, seq, lease: 3_600_000 });
  for (const pass of Object.values(passes).flat()) expect((await beat(pass, 1)).error).toBeUndefined();

  await server.restart({ workers: ["gateway", "filesystem"] });
  await using volume = outer.sdk().volume();
  await using visitor = guest.sdk().volume();
  const file = await visitor.open("volume/a", "w");
  await expect(volume.attach("late", { token: operator, res: "scene:late" })).rejects.toMatchObject({
    code: "EHOSTDOWN",
  });
  expect((await outer.fetch("/files/blob")).status).toBe(503);
  await outer.sdk().capabilities.revoke({ token: guest.token });
  await volume.detach("shared/scene");
  await volume.rm("blob");
  expect((await ended(file.handle)).reason).toBe("TOKEN_REVOKED");
  await volume.close();

  // Nothing calls the volume from here on: its alarm must do the work.
  await server.restart({ workers: ALL });
  for (const pass of [...passes.revoked, ...passes.detached])
    await until(`${pass.kind} has heard`, async () => (await beat(pass, 2)).error?.reason === "TOKEN_REVOKED");
  expect((await beat(passes.kept[0], 2)).error).toBeUndefined();
  await using store = outer.withToken(operator).sdk().blobs(name);
  await until("the blob is let go", () => store.delete(root).then(() => true));
  expect(server.output).not.toMatch(/"level":"error"/);
});
