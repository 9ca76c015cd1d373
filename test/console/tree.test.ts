import { randomBytes } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { temporaryFolder } from "../ship/dev-server.ts";
import { noBrowser } from "../support/browser.ts";
import { FaultyLink } from "../support/proxy.ts";
import { useRig } from "./support.ts";

const MiB = 1024 * 1024;

/** Drags real files from outside the browser onto an element. */
async function drop({ page }, target, files) {
  const { x, y, width, height } = await target.boundingBox();
  const devtools = await page.context().newCDPSession(page);
  const drag = { x: x + width / 2, y: y + height / 2, data: { items: [], files, dragOperationsMask: 1 } };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await devtools.send("Input.dispatchDragEvent", { type, ...drag });
}

describe.skipIf(noBrowser)("the console's tree", () => {
  const rig = useRig("deno");

  it("creates, renames and deletes by keyboard, and never renames over another file", async () => {
    const { resource, volume } = await rig.volume();
    await volume.writeFile("taken.txt", "kept");
    const user = await rig.open(resource.token);
    const { keyboard } = user.page;
    const answer = async (text) => {
      await user.page.getByRole("dialog").waitFor();
      await keyboard.type(`${text}\n`);
      await user.page.getByRole("dialog").waitFor({ state: "detached" });
    };
    await user.button("New folder").press("Enter");
    await answer("docs");
    await user.item("docs").waitFor();
    await user.page.getByRole("tree").press("ArrowRight");
    await user.button("New file").press("Enter");
    await answer("one.txt");
    await user.editor("one.txt").and(user.page.locator(":focus")).waitFor();
    await keyboard.type("hello");
    await user.save();
    await user.item("one.txt").waitFor();
    await user.page.getByRole("tree").press("F2");
    await answer("two");
    await expect.poll(() => user.names()).toEqual(["docs", "two.txt", "taken.txt"]);
    expect(await volume.readFile("docs/two.txt", "utf8")).toBe("hello");

    await keyboard.press("F2");
    await user.page.getByLabel("Path").fill("taken.txt");
    await keyboard.press("Enter");
    await user.sees("already exists");
    await keyboard.press("Escape");
    await user.page.getByRole("dialog").waitFor({ state: "detached" });
    await keyboard.press("ArrowLeft");
    await user.item("docs").and(user.page.locator('[aria-selected="true"]')).waitFor();
    await keyboard.press("Delete");
    await user.button("Delete").press("Enter");
    await user.sees("Nothing is open");
    expect((await volume.readdir()).map(({ name }) => name)).toEqual(["taken.txt"]);
  });

  it("goes by keyboard from the filter to a file, its text, its tab and back", async () => {
    const { resource, volume } = await rig.volume();
    await Promise.all(["a.txt", "b.txt", "c.txt"].map((name) => volume.writeFile(name, name)));
    const user = await rig.open(resource.token);
    const { keyboard } = user.page;
    const hasFocus = (locator) => locator.and(user.page.locator(":focus")).waitFor();
    await user.sees("3 items");
    await user.page.getByRole("searchbox").press("ArrowDown");
    await keyboard.press("b");
    await keyboard.press("Enter");
    await hasFocus(user.editor("b.txt"));
    await keyboard.press("F6");
    await hasFocus(user.page.getByRole("tree"));
    await user.page.getByRole("tab").press("Delete");
    await user.sees("Nothing is open");
    await hasFocus(user.page.getByRole("tree"));

    const width = async () => (await user.page.getByRole("tree").boundingBox()).width;
    const before = await width();
    await user.page.getByRole("separator").press("ArrowRight");
    await expect.poll(width).toBeGreaterThan(before + 10);
  });

  it("says so when it cannot list the locks", async () => {
    const { resource, volume } = await rig.volume();
    await volume.writeFile("a.txt", "");
    const user = await rig.open((await resource.as({ rights: ["WRITE_BYTES"] })).token);
    await user.button("Locks unknown").click();
    await user.page.getByRole("tabpanel").getByText("ENUMERATE").waitFor();
  });

  it("keeps hostile names, contents and holders as text, and shows who holds a lock", async () => {
    const { resource, volume } = await rig.volume();
    const markup = `<img src=x onerror="alert(1)">`;
    const names = [" 100% #?&.txt", markup, "__proto__", "a\u202etxt.exe", "line\nbreak", "日本語 é.txt"];
    for (const name of names) await volume.writeFile(name, `<script>alert(2)</script>`);
    await using holder = (await resource.as({ sub: markup })).sdk();
    const lock = await holder.volume().lock(markup);
    const user = await rig.open(resource.token);
    const shown = names.map((name) => name.replace("\u202e", "\\u202e").replace("\n", "\\u000a"));
    await expect.poll(() => user.names()).toEqual(shown);
    await user.item(markup).click();
    await user.sees("<script>alert(2)</script>");
    await user.sees(`Locked for writing by ${markup}`);
    await user.button("1 lock").click();
    await user.page.getByRole("row", { name: `${markup} ${markup} Write All Held` }).waitFor();
    expect(await user.page.locator("body img, body script").count()).toBe(0);
    await lock.release();
    await user.sees("Nothing is locked");
    for (const name of ["100% #?&.txt", "日本語 é.txt"]) {
      const [download] = await Promise.all([user.page.waitForEvent("download"), user.choose(name, "Download")]);
      expect((await (await download.createReadStream()).toArray()).join("")).toBe("<script>alert(2)</script>");
    }
  });

  it("draws only the rows in sight of a large folder, and follows it live", async () => {
    const { resource, volume } = await rig.volume();
    await Promise.all(Array.from({ length: 5000 }, (_, index) => volume.writeFile(`file ${index}`, "")));
    const user = await rig.open(resource.token);
    await user.sees("5,000 items");
    expect((await user.names()).slice(8, 12)).toEqual(["file 8", "file 9", "file 10", "file 11"]);
    await user.page.getByRole("tree").press("End");
    await user.item("file 4999").waitFor();
    const place = await user.item("file 4990").boundingBox();
    await volume.rename("file 0", "file 4998 and a half");
    await volume.writeFile("file 4999", "12345");
    await user.item("file 4999").getByText("5 B").waitFor();
    await expect.poll(async () => (await user.names()).slice(-2)).toEqual(["file 4998 and a half", "file 4999"]);
    await expect.poll(() => user.item("file 4990").boundingBox()).toEqual(place);
    expect((await user.names()).length).toBeLessThan(60);
    await user.page.getByRole("searchbox").fill("FILE 1234");
    await expect.poll(() => user.names()).toEqual(["file 1234"]);
  });

  it("uploads a dropped folder, and replaces a file only when told to", async () => {
    const { resource, volume } = await rig.volume();
    using local = temporaryFolder();
    mkdirSync(join(local.path, "site/empty"), { recursive: true });
    for (let index = 0; index < 120; index++) writeFileSync(join(local.path, `site/é ${index}`), `new ${index}`);
    await volume.writeFile("into/site/é 7", "old", { parents: true });
    const user = await rig.open(resource.token);
    await drop(user, user.item("into"), [join(local.path, "site")]);
    await user.sees("Uploaded 120 of 121 items");
    expect(await volume.readFile("into/site/é 7", "utf8")).toBe("old");
    await user.button("Replace").click();
    await user.sees("Uploaded 121 of 121 items");
    expect(await volume.readFile("into/site/é 7", "utf8")).toBe("new 7");
    expect((await volume.stat("into/site/empty")).type).toBe("directory");

    await drop(user, user.item("into"), [join(local.path, "site"), join(local.path, "site/é 1")]);
    await user.sees("Uploaded 122 of 122 items");
  });

  it("resumes a large upload after a lost connection and a reload, without sending it all again", async () => {
    const { resource, volume } = await rig.volume();
    using local = temporaryFolder();
    const [path, content] = [join(local.path, "large.bin"), randomBytes(4.75 * MiB)];
    writeFileSync(path, content);
    await using link = await FaultyLink.to(rig.server.url);
    const user = await rig.open(resource.token, link.url);
    const isLate = (url) => Number(url.searchParams.get("offset")) >= 4 * MiB;
    await user.page.route(isLate, () => {}, { times: 1 });
    link.cutAfterBytes = MiB;
    await drop(user, user.page.getByRole("main"), [path]);
    await user.sees("4.0 MiB of 4.8 MiB");
    expect([link.cuts, await volume.exists("large.bin")]).toEqual([1, false]);

    await user.page.reload();
    link.cutAfterBytes = 2 * MiB;
    await drop(user, user.page.getByRole("main"), [path]);
    await user.sees("Uploaded 1 of 1 item");
    expect(link.cuts).toBe(1);
    expect(content.equals(await volume.readFile("large.bin"))).toBe(true);
    await expect.poll(() => user.names()).toEqual(["large.bin"]);
  });

  it("keeps the mode and extended attributes of a large file that an upload replaces", async () => {
    const { resource, volume } = await rig.volume();
    using local = temporaryFolder();
    writeFileSync(join(local.path, "tool"), Buffer.alloc(4 * MiB + 1, 1));
    await volume.writeFile("tool", "old", { mode: 0o755 });
    await volume.xattrs("tool").set("user.origin", "kept");
    const user = await rig.open(resource.token);
    await drop(user, user.item("tool"), [join(local.path, "tool")]);
    await user.button("Replace").click();
    await user.sees("Uploaded 1 of 1 item");
    expect(await volume.readdir()).toMatchObject([{ name: "tool", stats: { size: 4 * MiB + 1, mode: 0o755 } }]);
    expect(await volume.xattrs("tool").get("user.origin", "utf8")).toBe("kept");
  });
});
