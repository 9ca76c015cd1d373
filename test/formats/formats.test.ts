import { globSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { RawUpload } from "../blobs/support.ts";
import { HOSTS } from "../support/hosts.ts";
import { Server } from "../support/server.ts";
import { dump, FIXTURES, fixtureNames, startOn } from "./fixture.ts";
import { PARTS } from "./parts/index.ts";

describe.each(fixtureNames().flatMap((name) => HOSTS.map((host) => [name, host])))("fixture %s on %s", (name, host) => {
  const facts = JSON.parse(readFileSync(join(FIXTURES, name, "facts.json"), "utf8"));
  let [server, stateDir]: [Server?, string?] = [];
  beforeAll(async () => {
    stateDir = mkdtempSync(join(tmpdir(), "berth-test-"));
    server = await startOn(host, join(FIXTURES, name), stateDir);
  }, 300_000);
  afterAll(async () => {
    await server?.stop();
    rmSync(stateDir, { recursive: true, force: true });
  });

  it.each(Object.keys(facts))("has all that the %s part stored", async (part) => {
    await PARTS[part].check(server, facts[part]);
    expect(server.output).not.toMatch(/"level":"error"|Warning/);
  });
});

it("has a fixture of today's format, so a migration is neither changed nor added unnoticed", async () => {
  await using server = await Server.start("deno");
  for (const kind of ["volume", "terminal", "scene"]) await (await server.fresh(kind)).derive();
  await (await RawUpload.create(await server.fresh("blobs"), 2)).patch(0, "a");
  await server.kill();

  const formatsIn = (cwd, linesOf) =>
    Object.fromEntries(
      globSync("objects/*/*.{sql,sqlite}", { cwd }).map((file) => [
        dirname(file),
        linesOf(join(cwd, file)).filter((line) => /^(CREATE|INSERT INTO berth_format)/.test(line)),
      ]),
    );
  const newest = formatsIn(join(FIXTURES, fixtureNames().at(-1)), (path) => readFileSync(path, "utf8").split("\n"));
  expect(formatsIn(join(server.stateDir, "deno"), dump), "see Stored formats in docs/reliability.md").toEqual(newest);
});
