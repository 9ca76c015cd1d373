import { apply } from "@berth/protocol/scene/geometry";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { launchBrowser, noBrowser } from "../support/browser.ts";
import { PAUSABLE, Server } from "../support/server.ts";
import { servePages } from "./pages.ts";

describe.skipIf(noBrowser)("two pages in Chromium", () => {
  let server: Server;
  let browser: Browser;
  let pages: Awaited<ReturnType<typeof servePages>>;
  beforeAll(async () => {
    const workers = ["pointer"];
    [server, browser, pages] = await Promise.all([
      Server.start("workerd", { ...PAUSABLE, workers }),
      launchBrowser(),
      servePages(),
    ]);
  });
  afterAll(async () => {
    pages?.close();
    await Promise.all([browser?.close(), server?.stop()]);
  });

  async function open(path, { token }, options) {
    const page = await browser.newPage(options);
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    onTestFinished(() => page.close().then(() => expect(errors).toEqual([])));
    await page.goto(`${pages.url}${path}#${new URLSearchParams({ url: server.url, token })}`);
    await page.waitForFunction("window.ready");
    return page;
  }

  async function start() {
    const scene = await server.paused("scene");
    const host = await open("/host", scene, { viewport: { width: 900, height: 650 } });
    const join = async (sub, more) => {
      const token = await scene.derive({ path: "board", rights: ["r", "x"], sub });
      return open("/guest", token, { viewport: { width: 320, height: 240 }, deviceScaleFactor: 2, ...more });
    };
    const poll = (expression) => expect.poll(() => host.evaluate(expression));
    return { scene, host, join, poll };
  }

  /** The place on the pad of a point of the board. */
  const onPad = (x, y) => [10 + x / 2, 10 + y / 2];
  const CARD = "[card.offsetLeft, card.offsetTop]";

  it("drags, clicks and scrolls the right elements, and none outside", async () => {
    const { scene, host, join, poll } = await start();
    const { mouse } = await join("Ada <b>&");
    await mouse.move(...onPad(50, 50));
    await mouse.down();
    await mouse.move(...onPad(150, 200), { steps: 5 });
    await poll(CARD).toEqual([120, 170]);
    expect(await host.locator(".berth-cursor").textContent()).toBe("Ada <b>&");
    expect(await host.locator(".berth-cursor").boundingBox()).toMatchObject({ x: 60 + 225, y: 150 + 300 });
    await mouse.up();
    await poll("seen.splice(0)").toContain("click card Ada <b>&");

    await mouse.click(...onPad(340, 264));
    await mouse.click(...onPad(340, 40));
    const clicks = "seen.filter((line) => !line.startsWith('pointer'))";
    await poll(clicks).toEqual(["click ok Ada <b>&"]);
    await mouse.click(...onPad(200, 20), { button: "right" });
    await poll(clicks).toEqual(["click ok Ada <b>&", "contextmenu board Ada <b>&"]);

    await mouse.move(...onPad(340, 140));
    await mouse.wheel(0, 120);
    await poll("list.scrollTop").toBeGreaterThan(0);

    // With the board scrolled out of the window, the view follows and input still lands.
    await host.evaluate("seen.length = 0; scrollTo(0, 1000); board.style.width = '800px'");
    await using berth = scene.sdk();
    const view = berth.scene();
    const placed = { size: [800, 300], transform: [1.5, 0, 0, 0, 1.5, 0, 60, -850, 1] };
    await expect.poll(() => view.tree("board")).toMatchObject([placed]);
    const finger = await view.register({ deviceType: "TOUCH" });
    const position = [60 + 340 * 1.5, -850 + 40 * 1.5];
    await finger.inject({ phase: "ADD", position }, { phase: "REMOVE", position });
    await poll(clicks).toEqual(["click ok "]);
  });

  it("keeps one person's drag from another's moves, and cancels it when its page closes", async () => {
    const { host, join, poll } = await start();
    const [ada, bob] = [await join("Ada"), await join("Bob", { hasTouch: true })];
    await ada.mouse.move(...onPad(50, 50));
    await ada.mouse.down();
    await ada.mouse.move(...onPad(100, 150));
    await poll(CARD).toEqual([70, 120]);

    await bob.mouse.move(...onPad(220, 220), { steps: 3 });
    await bob.touchscreen.tap(...onPad(340, 40));
    await poll("seen").toContain("click ok Bob");
    await expect.poll(() => host.locator(".berth-cursor").allTextContents()).toEqual(["Ada", "Bob"]);
    expect(await host.evaluate(CARD)).toEqual([70, 120]);
    if (process.env.TEST_SCREENSHOT) await host.screenshot({ path: process.env.TEST_SCREENSHOT });

    await host.evaluate("seen.length = 0");
    await ada.close();
    await poll("seen").toEqual(["pointercancel card Ada"]);
    await bob.mouse.move(...onPad(200, 20));
    await bob.mouse.down();
    await bob.mouse.move(...onPad(220, 20));
    await bob.evaluate("dispatchEvent(new Event('blur'))");
    await poll("seen").toEqual(["pointercancel card Ada", "pointercancel board Bob"]);
    expect(await host.evaluate(CARD)).toEqual([70, 120]);
    expect(await host.locator(".berth-cursor").count()).toBe(0);
  });

  it("follows any 2D transform of the element, its ancestors and the pad", async () => {
    const { scene, host, join, poll } = await start();
    const guest = await join("Ada");
    await using berth = scene.sdk();
    /** Where the browser draws a point of an element. */
    const drawnAt = (page, id, [x, y]) =>
      page.evaluate(`{
        const dot = ${id}.appendChild(document.createElement("div"));
        dot.style.cssText = "position: absolute; left: ${x}px; top: ${y}px";
        const { left, top } = dot.getBoundingClientRect();
        dot.remove();
        [left, top];
      }`);
    await guest.evaluate(`pad.style.cssText += "position: relative; translate: 50px 30px; rotate: 160deg"`);
    for (const [board, body] of [
      ["transform: rotate(30deg) skewX(20deg); transform-origin: 50% 50%", ""],
      ["transform: none; rotate: 45deg; scale: -1 0.5; translate: 400px 300px", "transform: skewY(-10deg); zoom: 0.8"],
      // Above the window, where the browser does no hit testing.
      ["transform: rotate(-100deg); rotate: x 180deg; top: -900px", "rotate: 5deg; transform-origin: 0 0"],
    ]) {
      await host.evaluate(`seen.length = 0; board.style.cssText = "${board}"; document.body.style.cssText = "${body}"`);
      const corners = [
        [0, 0],
        [400, 0],
        [0, 300],
      ];
      const drawn = await Promise.all(corners.map((corner) => drawnAt(host, "board", corner)));
      const placed = async () => {
        const [{ transform }] = await berth.scene().tree("board");
        return corners.flatMap((corner) => apply(transform, corner));
      };
      await expect.poll(placed).toEqual(drawn.flat().map((each) => expect.closeTo(each, 1)));

      // The first lies beside the button, but inside the upright box around it.
      for (const [x, y] of [
        [340, 66],
        [374, 56],
      ])
        await guest.mouse.click(...(await drawnAt(guest, "pad", [x / 2, y / 2])));
      await poll("seen.filter((line) => line.startsWith('click'))").toEqual(["click board Ada", "click ok Ada"]);
    }
  });

  it("goes on after the bound page is reloaded", async () => {
    const { scene, host, poll } = await start();
    const { mouse } = await open("/guest", scene);
    await host.reload();
    await host.waitForFunction("window.ready");
    const click = () => mouse.click(...onPad(340, 40)).then(() => host.evaluate("seen"));
    await expect.poll(click).toContain("click ok ");
    await poll("document.activeElement.id").toBe("ok");
  });
});
