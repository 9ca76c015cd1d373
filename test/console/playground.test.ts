import { connect } from "@berth/client";
import { expect, it } from "vitest";
import { DevServer, temporaryFolder } from "../ship/dev-server.ts";
import { BERTH } from "../support/cli.ts";

it("prints a link to a ready workspace, and does not bring back what was deleted from it", async () => {
  using home = temporaryFolder();
  const start = async (use) => {
    await using dev = new DevServer({ cwd: home.path, command: [...BERTH, "dev", "--deno", "--port", "0"] });
    await dev.ready();
    const [, url, token] = /Console +(\S+)\/#token=(\S+)/.exec(dev.stdout);
    await using volume = connect({ url, token }).volume();
    await use(
      volume,
      (await volume.readdir()).map(({ name }) => name),
    );
  };
  await start(async (volume, names) => {
    expect(names).toEqual(["README.md", "blobs", "scene", "terminal"]);
    await volume.rm("README.md");
    await volume.detach("scene");
  });
  await start(async (volume, names) => {
    expect(names).toEqual(["blobs", "terminal"]);
    expect((await (await volume.terminal("terminal")).status()).hosted).toBe(false);
  });
});
