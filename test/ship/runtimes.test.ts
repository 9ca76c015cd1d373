import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { ROOT } from "@berth/infra/layout";
import { BROWSER_ENTRIES, browserBundle } from "@berth/infra/package/browser-size";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { launchBrowser, noBrowser } from "../support/browser.ts";
import { Server } from "../support/server.ts";
import { temporaryFolder } from "./dev-server.ts";
import { EXPECTED, roundTrip } from "./round-trip.ts";

const here = (path) => join(import.meta.dirname, path);
let server: Server;
const options = async () => ({ url: server.url, token: (await server.fresh("volume")).token });

beforeAll(async () => {
  server = await Server.start("workerd", { workers: ["gateway", "filesystem"] });
});
afterAll(() => server.stop());

describe("the SDK", () => {
  it("runs in Node", async () => {
    expect(await roundTrip((await server.fresh("volume")).sdk())).toEqual(EXPECTED);
  });

  it("runs in Deno, with only the permission to reach the server", async () => {
    using folder = temporaryFolder();
    const script = `
      import { connect } from "${pathToFileURL(join(ROOT, "packages/client/src/index.ts"))}";
      import { roundTrip } from "${pathToFileURL(here("round-trip.ts"))}";
      console.log(JSON.stringify(await roundTrip(connect(${JSON.stringify(await options())}))));`;
    const flags = ["run", "--no-lock", "--no-prompt", `--allow-net=${new URL(server.url).host}`, "-"];
    const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DENO_DIR: folder.path };
    const running = promisify(execFile)(join(ROOT, "node_modules/.bin/deno"), flags, { cwd: ROOT, env });
    running.child.stdin.end(script);
    expect(JSON.parse((await running).stdout)).toEqual(EXPECTED);
  });

  it("runs in a Worker, over a service binding and over the network", async () => {
    await using caller = await Server.start("workerd", { workers: [here("caller"), "gateway", "filesystem"] });
    for (const body of [{ token: (await caller.fresh("volume")).token }, await options()]) {
      const answer = await fetch(caller.url, { method: "POST", body: JSON.stringify(body) });
      expect(await answer.text()).toBe(JSON.stringify(EXPECTED));
    }
  });

  it.skipIf(noBrowser)("runs in a browser, on another origin", async () => {
    const modules = { "/sdk.js": await browserBundle("berth"), "/trip.js": await browserBundle(here("round-trip.ts")) };
    await using site = createServer(({ url }, response) => {
      response.writeHead(200, { "content-type": modules[url] ? "text/javascript" : "text/html" });
      response.end(modules[url]?.code ?? "<!doctype html><title>app</title>");
    }).listen(0, "127.0.0.1");
    await once(site, "listening");
    await using browser = await launchBrowser();
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${site.address().port}/`);
    const script = `Promise.all([import("/sdk.js"), import("/trip.js")])
      .then(([sdk, trip]) => trip.roundTrip(sdk.connect(${JSON.stringify(await options())})))`;
    expect(await page.evaluate(script)).toEqual(EXPECTED);
  });

  it.each(BROWSER_ENTRIES)("%s brings no server code and no Effect to a browser", async (entry) => {
    const { code, sources } = await browserBundle(entry);
    expect(sources).toContain("packages/client/src/berth.ts");
    const allowed = /^packages\/(client|protocol)\/src\/|\/node_modules\/@noble\/hashes\//;
    expect(sources.filter((source) => !allowed.test(source))).toEqual([]);
    expect(gzipSync(code).length).toBeLessThan(64_000);
  });
});
