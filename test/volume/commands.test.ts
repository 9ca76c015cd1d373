import { globSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { encodeCbor } from "@berth/protocol/codec";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import type { TestResource } from "../support/api.ts";
import { berth } from "../support/cli.ts";
import { Server } from "../support/server.ts";

const FILE = "(SELECT node FROM entries WHERE name = 'file')";
const DIRECTORY = "(SELECT node FROM entries WHERE name = 'dir')";

function plantLocks(...changes: object[]): string {
  const ranges = [{ type: "WRITE", start: 0, end: 9 }];
  const rows = changes.map((change) => {
    const holder = { id: "a", node: 1, expires: 2 ** 50, serial: 1, ranges, waiting: [], dismissed: [], ...change };
    return `('${holder.id}', ${holder.node}, x'${Buffer.from(encodeCbor(holder)).toString("hex")}')`;
  });
  return `INSERT INTO locks VALUES ${rows}`;
}

/** Damage planted in a stopped server's database, and what the check must say of it. */
const DAMAGE: [name: string, statements: string, finding: RegExp][] = [
  ["a wrong link count", `UPDATE nodes SET links = 3 WHERE id = ${FILE}`, /id \d+ records 2 more names/],
  ["a wrong count of subdirectories", `UPDATE nodes SET links = 2 WHERE id = ${DIRECTORY}`, /1 fewer subdirectories/],
  ["a lost entry", "DELETE FROM entries WHERE name = 'file'", /1 more names/],
  ["a lost node", `DELETE FROM nodes WHERE id = ${FILE}`, /"file" of \d+ names the missing node/],
  [
    "a leaked node",
    `UPDATE nodes SET links = 0 WHERE id = ${FILE}; DELETE FROM entries WHERE name = 'file'`,
    /will never be freed/,
  ],
  ["a lost block", "DELETE FROM blocks WHERE key = (SELECT min(key) FROM blocks)", /65536 more bytes in blocks/],
  ["a stray block", "INSERT INTO blocks VALUES (9000 << 24, 0, x'01')", /id 9000 records 1 fewer bytes in blocks/],
  ["data past the end", `UPDATE nodes SET size = 10 WHERE id = ${FILE}`, /data past its size of 10/],
  ["a stray attribute", "INSERT INTO xattrs VALUES (9000, x'61', x'62')", /"a" belongs to the missing node 9000/],
  ["a stray alias", "INSERT INTO aliases VALUES (9000, 1, 'a')", /aliases belongs to the missing node 9000/],
  ["a lock on nothing", plantLocks({ node: 9000 }), /a lock is on the missing node 9000/],
  ["a lock of no handle", plantLocks({ expires: undefined }), /lock on node 1 belongs to no open handle/],
  ["two locks that conflict", plantLocks({}, { id: "b" }), /of node 1 have locks that conflict/],
  ["a stray blob link", "INSERT INTO blob_links VALUES (9000, 'blobs:b', 'aa')", /9000 records 1 more files with/],
  ["a lost blob link", `UPDATE nodes SET attached = 'blobs:b/aa/7' WHERE id = ${FILE}`, /no reference to that blob/],
  ["wrong usage", "UPDATE berth_cells SET body = json_set(body, '$.usedBytes', 7)", /usage is recorded as 7 bytes/],
  [
    "a loop cut off from the root",
    `UPDATE nodes SET parent = (SELECT node FROM entries WHERE name = 'sub') WHERE id = ${DIRECTORY};
     UPDATE entries SET parent = (SELECT node FROM entries WHERE name = 'sub') WHERE name = 'dir'`,
    /cannot be reached from the root/,
  ],
];

let server: Server;
const damaged: TestResource[] = [];

const cli = (volume: TestResource, args: string[], input?: string) =>
  berth(args, { env: { BERTH_URL: server.url, BERTH_TOKEN: volume.token }, input });

beforeAll(async () => {
  server = await Server.start("workerd", { workers: ["filesystem"] });
  for (const index of DAMAGE.keys()) {
    const resource = await server.fresh("volume");
    await using client = resource.sdk();
    const volume = client.volume();
    await volume.writeFile("file", Buffer.alloc(100_000, 1));
    await volume.mkdir("dir/sub", { recursive: true });
    await volume.writeFile(`damage ${index}`, "");
    // The first takes several pages, so that its sums must cross them.
    await Promise.all(Array.from({ length: index === 0 ? 1500 : 0 }, (_, at) => volume.writeFile(`dir/${at}`, "")));
    expect(await volume.fsck()).toMatchObject({ problems: [], totalsChecked: true });
    damaged.push(resource);
  }
  await server.kill();
  for (const path of globSync("**/*.sqlite", { cwd: server.stateDir })) {
    using database = new DatabaseSync(join(server.stateDir, path));
    if (!database.prepare("SELECT 1 FROM sqlite_schema WHERE name = 'entries'").get()) continue;
    const mark = database.prepare("SELECT substr(name, 8) AS at FROM entries WHERE name LIKE 'damage %'").get();
    database.exec(DAMAGE[Number(mark!.at)]![1]);
  }
  await server.restart();
});

afterAll(() => server?.stop());

describe("the integrity check", () => {
  it.each(DAMAGE.map(([name, , finding], index) => ({ name, finding, index })))(
    "finds $name",
    async ({ finding, index }) => {
      await using client = damaged[index]!.sdk();
      expect((await client.volume().fsck()).problems).toContainEqual(expect.stringMatching(finding));
    },
  );

  it("does not compare sums over a volume that changed, and refuses a made-up cursor", async () => {
    await using client = damaged[0]!.sdk();
    const volume = client.volume();
    let page = await volume.root.call("CheckIntegrity");
    await volume.rename("dir/0", "dir/moved");
    while (page.next) page = await volume.root.call("CheckIntegrity", { cursor: page.next });
    expect(page).toMatchObject({ problems: [], totalsChecked: false });
    await expect(volume.root.call("CheckIntegrity", { cursor: Uint8Array.of(1) })).rejects.toMatchObject({
      status: "INVALID_ARGS",
    });
  });

  it("makes `berth fsck` fail", async () => {
    expect(await cli(damaged[2]!, ["fsck", damaged[2]!.name])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("1 more names"),
    });
  });
});

it("berth ln, xattr, df and fsck", async () => {
  const resource = await server.fresh("volume", "demo");
  await using client = resource.sdk();
  const volume = client.volume();
  await volume.writeFile("dir/a", "text", { parents: true });
  const ok = async (line: string, input?: string) => {
    const { code, stdout, stderr } = await cli(resource, line.split(" "), input);
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    return stdout;
  };
  await volume.symlink("old", "current");
  await Promise.all([
    ok("ln demo:dir/a demo:"),
    ok("ln -sf dir/a demo:current"),
    ok("xattr set demo:dir/a user.note", "two\nlines"),
  ]);
  expect((await volume.readdir()).map(({ name }) => name)).toEqual(["a", "current", "dir"]);
  const [value, names, usage, check] = await Promise.all([
    ok("xattr get demo:current user.note"),
    ok("xattr list demo:a"),
    ok("--json df demo --quota 2MiB"),
    ok("fsck demo"),
  ]);
  expect([value, names]).toEqual(["two\nlines", "user.note\n"]);
  expect(JSON.parse(usage)).toMatchObject({ totalBytes: 2 * 1024 * 1024, usedNodes: 4 });
  expect(check).toMatch(/problems: 0\n$/);
  expect(await cli(resource, ["xattr", "rm", "demo:a", "user.other"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("is not set"),
  });
});
