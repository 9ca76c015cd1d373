import { randomBytes } from "node:crypto";
import { mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { api } from "../../support/contract.ts";
import { lacks, run } from "../../support/programs.ts";

const home = mkdtempSync(join(tmpdir(), "berth-webdav-"));
afterAll(() => rmSync(home, { recursive: true }));

it.skipIf(lacks("litmus"))("passes the five suites of litmus", async () => {
  // Litmus takes a password of at most 255 characters.
  const volume = await (await api.fresh("volume", `l-${randomBytes(4).toString("hex")}`)).as({ rights: ["r", "w"] });
  const { code, output } = await run("litmus", ["-k", `${volume.url}/files/`, "anyone", volume.token], home);
  const summaries = [...output.matchAll(/summary for `(\w+)': of (\d+) tests run: (\d+) passed, (\d+) failed/g)];
  expect(
    summaries.map(([, suite, , passed, failed]) => `${suite} ${passed} ${failed}`),
    output,
  ).toEqual(["basic 16 0", "copymove 13 0", "props 30 0", "locks 41 0", "http 4 0"]);
  expect(code).toBe(0);
  await using berth = (await volume.as({})).sdk();
  expect((await berth.volume().fsck()).problems).toEqual([]);
});

const AWKWARD = [
  "plain.txt",
  "with space & ampersand.txt",
  "100% #1?.txt",
  "a%20b+c;d=e.txt",
  `<tag> "quoted" 'too'.xml`,
  "back\\slash:colon*.txt",
  "caf\u00e9.txt",
  "re\u0301sume\u0301.txt",
  "Case.txt",
  "case.txt",
  "日本語/ファイル 🙂.md",
  "עברית/שלום.txt",
  " leading and trailing /dot./.hidden",
  "-dash/[brackets]{braces}/a/b/c/d/deep",
  `${"long".repeat(63)}.md`,
];

it.skipIf(lacks("rclone"))("takes a tree with awkward names from rclone, and gives it back", async () => {
  const volume = await api.fresh("volume");
  const files = new Map(AWKWARD.map((name) => [name, Buffer.from(name)]));
  files.set("empty", Buffer.alloc(0)).set("large.bin", randomBytes(5_000_000));
  for (const [name, content] of files) {
    const path = join(home, "tree", name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    utimesSync(path, 1_600_000_000, 1_600_000_000);
  }
  const env = {
    RCLONE_WEBDAV_URL: `${volume.url}/files`,
    RCLONE_WEBDAV_VENDOR: "owncloud",
    RCLONE_WEBDAV_BEARER_TOKEN: volume.token,
    RCLONE_RETRIES: "1",
    RCLONE_LOW_LEVEL_RETRIES: "1",
  };
  const rclone = async (...args: string[]) => {
    const { code, output } = await run("rclone", args, home, env);
    expect(code, output).toBe(0);
    return output;
  };

  await rclone("copy", "tree", ":webdav:tree");
  expect(await rclone("check", "--download", "tree", ":webdav:tree")).toContain(`${files.size} matching files`);
  await using berth = volume.sdk();
  const sdk = berth.volume();
  const stored = (await Array.fromAsync(sdk.walk("tree"))).filter(({ type }) => type === "file");
  expect(stored.map(({ path }) => path).sort()).toEqual([...files.keys()].sort());
  expect(new Set(stored.map(({ stats }) => stats?.mtimeMs))).toEqual(new Set([1_600_000_000_000]));
  expect(await rclone("copy", "-v", "tree", ":webdav:tree")).toContain("nothing to transfer");

  await sdk.symlink("plain.txt", "tree/link");
  await sdk.mkfifo("tree/pipe");
  expect(await rclone("copy", "-v", ":webdav:tree", ":webdav:copy")).toContain("server-side copy");
  await rclone("move", ":webdav:copy", ":webdav:moved");
  await rclone("check", "--download", "tree", ":webdav:moved");
  expect(await rclone("about", "--json", ":webdav:")).toContain(`"used": ${(await sdk.statfs()).usedBytes}`);
});
