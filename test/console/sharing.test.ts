import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { merkleRoot } from "@berth/client";
import { describe, expect, it, onTestFinished } from "vitest";
import { noBrowser } from "../support/browser.ts";
import { startBerth } from "../support/cli.ts";
import { PAUSABLE } from "../support/server.ts";
import { useRig } from "./support.ts";

describe.skipIf(noBrowser)("the console on workerd", () => {
  const rig = useRig("workerd", PAUSABLE);

  it("lets a guest see an edit arrive and watch a shell but not type, until the owner revokes it all", async () => {
    const { resource, volume } = await rig.volume();
    const [terminal, store] = [await rig.server.fresh("terminal"), await rig.server.fresh("blobs")];
    await volume.writeFile("private.txt", "not for guests");
    await volume.writeFile("project/plan.txt", "first line\n", { parents: true });
    await volume.attach("project/shell", { token: terminal.token });
    await volume.attach("project/store", { token: store.token });
    await using direct = store.sdk();
    const { root } = await direct.blobs().put("a blob");

    const owner = await rig.open((await resource.as({ sub: "olga" })).token);
    await owner.item("project").click();
    await owner.item("shell").click();
    await owner.sees(`berth term share ${terminal.name}`);
    const env = { BERTH_URL: rig.server.url, BERTH_TOKEN: terminal.token, PS1: "ready> " };
    const host = startBerth(["term", "share", terminal.name, "--", "sh"], { env });
    onTestFinished(() => void host.child.kill("SIGKILL"));

    await owner.choose("project", "Share");
    await owner.page.getByLabel("For", { exact: true }).fill("<b>gus</b>");
    await owner.button("Create link").click();
    const guest = await rig.visit(await owner.page.getByLabel("Link", { exact: true }).inputValue());
    await owner.page.keyboard.press("Escape");
    await expect.poll(() => guest.names()).toEqual(["shell", "store", "plan.txt"]);
    await guest.sees("Read-only");
    await guest.item("store").click();
    await guest.sees(root);
    await guest.type("plan.txt", "End", "vandal");
    await guest.item("shell").click();

    await owner.type("plan.txt", "End", "second line");
    await owner.save();
    await expect
      .poll(() => guest.editor("plan.txt").locator(".cm-line").allTextContents())
      .toEqual(["first line", "second line"]);

    await guest.sees("ready>");
    await guest.sees("Watching only");
    await owner.page.getByText("No shell is attached").waitFor({ state: "detached" });
    await owner.page.getByRole("list", { name: "People here" }).getByText("<b>gus</b>").waitFor();
    await guest.page.locator(".xterm").click();
    await guest.page.keyboard.type("echo intruder\n");
    await owner.page.locator(".xterm").click();
    await owner.page.keyboard.type("printf '\\033[38;2;255;100;0m%s\\033[0m\\n' sum-$((6*7))\n");
    await guest.sees("sum-42");
    const colour = () => guest.page.getByText("sum-42").evaluate((span) => getComputedStyle(span).color);
    await expect.poll(colour).toBe("rgb(255, 100, 0)");
    expect(await owner.page.locator(".xterm-rows").textContent()).not.toContain("intruder");

    await owner.button("Share").click();
    await owner.page
      .getByRole("listitem")
      .filter({ hasText: "<b>gus</b>" })
      .getByRole("button", { name: "Revoke" })
      .click();
    await owner.sees("Nothing is shared");
    await guest.sees("Access was revoked");
    expect(await guest.page.locator("body").textContent()).not.toMatch(new RegExp(`plan|line|sum-42|${root}`));
    await owner.page.keyboard.press("Escape");
    await owner.page.getByText("<b>gus</b>").waitFor({ state: "detached" });
    await guest.page.reload();
    await guest.sees("Access was revoked");

    await owner.page.locator(".xterm").click();
    await owner.page.keyboard.type("exit 3\n");
    await owner.sees("The program exited with code 3");
    expect((await host.done).stdout).not.toContain("intruder");
  });

  it("opens a store alone, and adds, downloads and deletes a blob", async () => {
    const store = await rig.server.fresh("blobs");
    const user = await rig.open(store.token);
    await user.sees("No blobs");
    const [chooser] = await Promise.all([user.page.waitForEvent("filechooser"), user.button("Add blobs").click()]);
    await chooser.setFiles({ name: "a.bin", mimeType: "text/plain", buffer: Buffer.alloc(2048, 7) });
    const root = await merkleRoot(Buffer.alloc(2048, 7));
    await user.page.getByRole("row", { name: `${root} 2.0 KiB` }).waitFor();
    const [download] = await Promise.all([user.page.waitForEvent("download"), user.button("Download").click()]);
    expect(Buffer.concat(await (await download.createReadStream()).toArray())).toEqual(Buffer.alloc(2048, 7));
    await user.button("Delete").click();
    await user.page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
    await user.sees("No blobs");
    await store.sdk().capabilities.revoke();
    await user.sees("Access was revoked");
  });

  it("draws a scene, and carries the pad's pointer to a view and to onlookers", async () => {
    const resource = await rig.server.paused("scene");
    await using scene = resource.sdk().scene();
    await (await scene.openView()).update({ size: [2000, 1000] });
    const view = await scene.createView({
      name: "<i>pane",
      parent: "root",
      size: [1000, 1000],
      transform: [1, 0, 0, 0, 1, 0, 500, 0, 1],
    });
    const mouse = await view.mouse();
    const driver = await rig.open((await resource.as({ sub: "dora" })).token);
    const onlooker = await rig.open((await resource.as({ rights: ["r"] })).token);
    await onlooker.sees("<i>pane");
    expect(await onlooker.button("Use as a pad").count()).toBe(0);
    await driver.button("Use as a pad").click();
    await driver.sees("<i>pane");
    let nudge = 0;
    await expect
      .poll(async () => {
        const box = await driver.page.locator(".stage").boundingBox();
        await driver.page.mouse.move(box.x + box.width / 2 + (nudge++ % 2), box.y + box.height / 2);
        return onlooker.page.locator(".cursor").allTextContents();
      })
      .toEqual(["dora"]);
    for await (const { position } of mouse) {
      if (position === undefined) continue;
      expect(Math.hypot(position[0] - 500, position[1] - 500)).toBeLessThan(5);
      break;
    }
  });

  it("takes a pasted link or an operator's key, hides it, survives a reload, and says when it has expired", async () => {
    const { resource, volume } = await rig.volume();
    await volume.writeFile("a.txt", "kept open");
    const user = await rig.visit(rig.server.url);
    const paste = async (text) => {
      await user.page.getByLabel("Link or token").fill(text);
      await user.button("Open").click();
    };
    await paste("nonsense");
    await user.sees("The token is not valid");
    await paste(await rig.server.mint({}, "the-secret-of-another-server"));
    await user.sees("This link is not valid");
    await user.button("Use another link").click();
    const key = await rig.server.mint();
    await paste(`${rig.server.url}/#token=${key}`);
    await user.page.getByLabel("Name").fill(resource.name);
    await user.button("Open").click();
    await user.item("a.txt").click();
    await user.sees("kept open");
    expect(await user.page.evaluate(() => JSON.stringify([sessionStorage, localStorage]))).not.toContain(key);
    await user.page.reload();
    await user.sees("kept open");

    const paused = await rig.server.paused("volume");
    await user.page.goto(`${rig.server.url}/#token=${(await paused.derive({ ttl: 170 })).token}`);
    await user.sees("This folder is empty");
    await user.sees("min left");
    await paused.advance(171_000);
    await user.sees("This link has expired");
    expect(user.page.url()).toBe(`${rig.server.url}/`);
  });

  it("has a reference of routes and methods that can be browsed and searched", async () => {
    const reader = await rig.visit(`${rig.server.url}/docs#volumes.File/AdvisoryLock`);
    const entry = reader.page.locator('[id="volumes.File/AdvisoryLock"]');
    expect(await entry.textContent()).toMatch(/may wait.*type: "READ" \| "WRITE" \| "UNLOCK".*BAD_STATE/s);
    await reader.page.getByRole("searchbox").fill("/v1/");
    const { paths } = await (await fetch(`${rig.server.url}/openapi.json`)).json();
    for (const path of Object.keys(paths).filter((path) => path.startsWith("/v1/"))) {
      expect(await reader.page.locator("main").textContent()).toContain(path);
    }
  });

  it("runs the example of an app that mints tokens for its own page", async () => {
    const env = { BERTH_URL: rig.server.url, BERTH_SECRET: rig.server.secret, PORT: "0" };
    const app = spawn(process.execPath, [resolve(import.meta.dirname, "../../examples/own-page/server.js")], { env });
    onTestFinished(() => void app.kill());
    const [url] = /http\S+/.exec(await once(app.stdout, "data"));
    const first = await rig.visit(url, [rig.server.url]);
    for (const text of ["a draft", "my own note"]) {
      await first.page.getByLabel("Note").fill(text);
      await first.button("Save").click();
      await first.sees("Saved");
      await first.page.reload();
    }
    const second = await rig.visit(url, [rig.server.url]);
    await second.page.getByLabel("Note").click();
    expect(await second.page.getByLabel("Note").inputValue()).toBe("");
    await first.page.getByLabel("Note").click();
    await first.page.getByRole("link").click();
    await first.item("note.txt").click();
    await first.sees("my own note");
  });
});
