import { describe, expect, it } from "vitest";
import { noBrowser } from "../support/browser.ts";
import { FaultyLink } from "../support/proxy.ts";
import { PAUSABLE } from "../support/server.ts";
import { useRig } from "./support.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");

describe.skipIf(noBrowser)("the console's editor", () => {
  const rig = useRig("deno", PAUSABLE);

  it("saves a file in the encoding and with the line ends that it had", async () => {
    const { resource, volume } = await rig.volume();
    const files = {
      "marked.txt": [Buffer.from("\ufeffé\r\n"), Buffer.from("\ufeffé\r\nx\r\n")],
      "little.txt": [utf16("\ufeff日本😀\r\n"), utf16("\ufeff日本😀\r\nx\r\n")],
      "big.txt": [utf16("\ufeffя\n").swap16(), utf16("\ufeffя\nx\n").swap16()],
      "mixed.txt": [Buffer.from("a\r\nb\rc\n"), Buffer.from("a\r\nb\rc\nx\n")],
    };
    for (const [name, [before]] of Object.entries(files)) await volume.writeFile(name, before);
    const user = await rig.open(resource.token);
    for (const [name, [, after]] of Object.entries(files)) {
      await user.type(name, "End", "x\n");
      await user.save();
      expect(Buffer.from(await volume.readFile(name)), name).toEqual(after);
    }
  });

  it("says why it will not edit a file, and previews an image without running it", async () => {
    const { resource, volume } = await rig.volume();
    await volume.writeFile("legacy.txt", Buffer.from("café", "latin1"));
    await volume.writeFile("binary", Uint8Array.of(0x7f, 0x45, 0, 0, 0xff, 1));
    await volume.writeFile("large.txt", Buffer.alloc(8 * 1024 * 1024 + 1));
    const svg = (size) => `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="9" onload="alert(1)"/>`;
    await volume.writeFile("image.svg", svg(30));
    const user = await rig.open(resource.token);
    await user.type("legacy.txt", "End", "x");
    await user.sees("legacy code page");
    expect(await user.editor("legacy.txt").textContent()).toBe("café");
    await user.item("binary").click();
    await user.sees("It is binary");
    await user.item("large.txt").click();
    await user.sees("files of up to 8.0 MiB");
    await user.item("image.svg").click();
    await user.sees("30 × 9");
    await volume.writeFile("image.svg", svg(40));
    await user.sees("40 × 9");
  });

  it("merges others' changes to other lines, and asks before it replaces a change to the same one", async () => {
    const { resource, volume } = await rig.volume();
    await volume.writeFile("a.txt", "one\ntwo\nthree");
    const user = await rig.open(resource.token);
    const stored = () => volume.readFile("a.txt", "utf8");
    await user.type("a.txt", "Home", "my ");
    await volume.writeFile("a.txt", "one\ntwo\ntheir three");
    await user.sees("their three");
    await user.save();
    expect(await stored()).toBe("my one\ntwo\ntheir three");

    for (const [choice, outcome] of [
      ["Use theirs", "clash 1"],
      ["Save mine", "clash 1!"],
    ]) {
      const theirs = choice === "Use theirs" ? "clash 1" : "clash 2";
      await user.type("a.txt", "End", "!");
      await volume.writeFile("a.txt", theirs);
      await user.sees("Someone else changed");
      await user.page.keyboard.press("Control+s");
      await user.button("Compare").click();
      await user.sees("Take theirs");
      expect(await stored()).toBe(theirs);
      await user.button(choice).click();
      await user.sees(/^Saved$/);
      expect([await stored(), await user.editor("a.txt").textContent()]).toEqual([outcome, outcome]);
    }
  });

  it("opens a link to one file, saves it and follows it", async () => {
    const { resource, volume } = await rig.volume();
    await volume.writeFile("notes/a.txt", "text", { parents: true });
    const user = await rig.open((await resource.derive({ path: "notes/a.txt" })).token);
    await user.editor("a.txt").getByText("text").click();
    await user.page.keyboard.type("!");
    await user.save();
    expect(await volume.readFile("notes/a.txt", "utf8")).toBe("text!");
    await volume.writeFile("notes/a.txt", "theirs");
    await user.sees("theirs");
    const [download] = await Promise.all([user.page.waitForEvent("download"), user.button("Download").click()]);
    expect([download.suggestedFilename(), ...(await (await download.createReadStream()).toArray())].join()).toBe(
      "a.txt,theirs",
    );
  });

  it("does not overwrite a change that it has not heard of, when a save waits out a lost connection", async () => {
    const { resource, volume } = await rig.volume();
    await volume.writeFile("a.txt", "text");
    await using link = await FaultyLink.to(rig.server.url);
    const user = await rig.open(resource.token, link.url);
    await user.type("a.txt", "End", " of mine");
    link.down = true;
    link.cut();
    await user.sees("Reconnecting");
    await user.page.keyboard.press("Control+s");
    await user.sees("Saving…");
    await volume.writeFile("a.txt", "text of theirs");
    link.down = false;
    await user.sees("Someone else changed");
    expect(await volume.readFile("a.txt", "utf8")).toBe("text of theirs");
    expect(await user.page.getByText("Reconnecting").count()).toBe(0);
  });

  it("keeps unsaved text through a rename, a deletion, a lapsed lease and a revocation", async () => {
    const resource = await rig.server.paused("volume");
    await using volume = resource.sdk().volume();
    await volume.writeFile("a.txt", "text");
    const own = await resource.derive();
    await using link = await FaultyLink.to(rig.server.url);
    const user = await rig.open(own.token, link.url);
    await user.type("a.txt", "End", " one");
    let heard = "";
    user.page.on("websocket", (socket) =>
      socket.on("framereceived", ({ payload }) => {
        heard += payload;
      }),
    );
    link.down = true;
    link.cut();
    await user.sees("Reconnecting");
    await resource.advance(120_000);
    link.down = false;
    await expect.poll(() => heard).toContain("LEASE_LAPSED");
    await volume.writeFile("late.txt", "");
    await user.item("late.txt").waitFor();
    await user.page.getByText("Reconnecting").waitFor({ state: "detached" });

    await volume.rename("a.txt", "b.txt");
    await user.page.getByRole("tab", { name: "b.txt" }).waitFor();
    await volume.rm("b.txt");
    await user.item("b.txt").waitFor({ state: "detached" });
    await user.sees("This file was deleted");
    await user.save();
    expect(await volume.readFile("b.txt", "utf8")).toBe("text one");

    await user.type("b.txt", "End", " two");
    await own.sdk().capabilities.revoke();
    await user.sees("You had unsaved changes");
    const [download] = await Promise.all([user.page.waitForEvent("download"), user.button("b.txt").click()]);
    expect((await (await download.createReadStream()).toArray()).join("")).toBe("text one two");
  });
});
