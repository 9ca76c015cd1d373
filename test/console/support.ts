import { randomUUID } from "node:crypto";
import type { Volume } from "@berth/client";
import type { Browser, BrowserContext, Locator, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import type { TestResource } from "../support/api.ts";
import { launchBrowser } from "../support/browser.ts";
import type { Host } from "../support/hosts.ts";
import { Server, type ServerOptions } from "../support/server.ts";

/** A browser tab, with the ways in which tests find things in the console. */
export class Visitor {
  readonly page: Page;

  constructor(page: Page) {
    this.page = page;
  }

  item(name: string): Locator {
    return this.page.getByRole("treeitem", { name, exact: true });
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  editor(name: string): Locator {
    return this.page.getByRole("textbox", { name: `Text of ${name}`, exact: true });
  }

  sees(text: string | RegExp): Promise<void> {
    return this.page.getByText(text).filter({ visible: true }).first().waitFor();
  }

  names(): Promise<string[]> {
    return this.page.getByRole("treeitem").locator("bdi").allTextContents();
  }

  async choose(name: string, action: string): Promise<void> {
    await this.item(name).click({ button: "right" });
    await this.page.getByRole("menuitem", { name: action, exact: true }).click();
  }

  /** Opens a file, and types at its start or its end. */
  async type(name: string, where: "Home" | "End", text: string): Promise<void> {
    await this.item(name).click();
    await this.editor(name).locator(".cm-line").first().click();
    await this.page.keyboard.press(`Control+${where}`);
    await this.page.keyboard.type(text);
  }

  async save(): Promise<void> {
    await this.page.keyboard.press("Control+s");
    await this.sees(/^Saved$/);
  }
}

export interface Rig {
  server: Server;
  /** A new volume, and a client of it that closes with the test. */
  volume(): Promise<{ resource: TestResource; volume: Volume }>;
  /** Opens a URL in a profile of its own. It may reach its own origin, and those in `also`. */
  visit(url: string, also?: readonly string[]): Promise<Visitor>;
  open(token: string, url?: string): Promise<Visitor>;
}

/** One server and one browser for a suite. Each test fails if a page throws, breaks its policy or calls another host. */
export function useRig(host: Host, options: ServerOptions = {}): Rig {
  let [server, browser]: [Server?, Browser?] = [];
  const opened: (BrowserContext | Volume)[] = [];
  const faults: string[] = [];
  beforeAll(async () => {
    [server, browser] = await Promise.all([Server.start(host, options), launchBrowser()]);
  });
  afterEach(async () => {
    await Promise.all(opened.splice(0).map((each) => each.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  const rig: Rig = {
    get server() {
      if (server === undefined) throw new Error("the server has not started");
      return server;
    },
    async volume() {
      const resource = await rig.server.fresh("volume", `t-${randomUUID().slice(0, 8)}`);
      const volume = resource.sdk().volume();
      opened.push(volume);
      return { resource, volume };
    },
    async visit(url, also = []) {
      const context = await browser?.newContext({ viewport: { width: 1200, height: 800 } });
      if (context === undefined) throw new Error("the browser has not started");
      opened.push(context);
      const origins = [new URL(url).origin, ...also, "null"];
      const check = (asked: string): unknown =>
        origins.includes(new URL(asked.replace(/^ws/, "http")).origin) || faults.push(`asked for ${asked}`);
      const page = await context.newPage();
      page.setDefaultTimeout(45_000);
      page.on("request", (request) => check(request.url())).on("websocket", (socket) => check(socket.url()));
      page.on("pageerror", (error) => faults.push(String(error.stack)));
      page.on("dialog", (dialog) =>
        dialog.accept().then(() => dialog.type() === "beforeunload" || faults.push(dialog.message())),
      );
      await page.exposeFunction("reportViolation", (what: string) => faults.push(`violated ${what}`));
      await page.addInitScript(
        `addEventListener("securitypolicyviolation", (e) => reportViolation(e.violatedDirective + " " + e.blockedURI))`,
      );
      await page.goto(url);
      return new Visitor(page);
    },
    open: (token, url = rig.server.url) => rig.visit(`${url}/#token=${token}`),
  };
  return rig;
}
