import { join } from "node:path";
import { expect, it } from "vitest";
import { Server } from "../support/server.ts";

it("removes what a crash left of a COPY that was to replace a directory", async () => {
  const wrapper = join(import.meta.dirname, "dying-storage.ts");
  await using server = await Server.start("workerd", { workers: ["filesystem"], wrapper });
  const resource = await server.fresh("volume");
  const [before, after] = [resource.sdk().volume(), resource.sdk().volume()];
  // More than one turn copies, so that some are stored before the last is reached.
  const paths = [...Array.from({ length: 200 }, (_, at) => `from/${at}`), "from/fatal", "to/precious"];
  await Promise.all(paths.map((path) => before.writeFile(path, "text", { parents: true })));
  const { usedBytes } = await before.statfs();
  await before.close();

  const headers = { destination: `${resource.url}/files/to` };
  expect((await resource.fetch("/files/from", { method: "COPY", headers })).status).toBe(500);
  await server.crash();
  await expect.poll(async () => (await after.statfs()).usedBytes, { timeout: 60_000 }).toBe(usedBytes);
  expect((await after.readdir()).map(({ name }) => name)).toEqual(["from", "to"]);
  expect(await after.readFile("to/precious", "utf8")).toBe("text");
  expect((await after.fsck()).problems).toEqual([]);
  await after.close();
});
