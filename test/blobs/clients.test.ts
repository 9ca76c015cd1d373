import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect, createServer as createRelay } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { launchBrowser, noBrowser } from "../support/browser.ts";
import { berth, startBerth } from "../support/cli.ts";
import { Server } from "../support/server.ts";
import { until } from "../support/wait.ts";
import { bytes, expectBytes, expectStored, MiB, rootOf } from "./support.ts";

let server: Server;
const cwd = mkdtempSync(join(tmpdir(), "berth-blob-"));
beforeAll(async () => {
  server = await Server.start("workerd", { workers: ["gateway", "blob"] });
});
afterAll(async () => {
  await server.stop();
  rmSync(cwd, { recursive: true });
});

async function listen(listener) {
  await once(listener.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${listener.address().port}`, [Symbol.dispose]: () => listener.close() };
}

describe("berth blob", () => {
  it("hashes, puts, lists, gets and removes", async () => {
    const store = await server.fresh("blobs");
    const env = { BERTH_URL: server.url, BERTH_TOKEN: store.token };
    const run = (args, input?) => berth(["blob", ...args], { cwd, env, input });
    const [content, name] = [bytes(MiB), "mes données 1.bin"];
    const [root, piped] = [rootOf(content), rootOf(Buffer.from("piped"))];
    writeFileSync(join(cwd, name), content);
    const lines = `${root}  ${name}\n${piped}  -\n`;
    expect((await berth(["blob", "hash", name, "-"], { cwd, input: "piped" })).stdout).toBe(lines);
    expect(await run(["put", store.name, name, "-"], "piped")).toEqual({ code: 0, stdout: lines, stderr: "" });
    const [listed, printed, missing, full] = await Promise.all([
      run(["ls", store.name, "--json"]),
      run(["get", store.name, piped]),
      run(["get", store.name, "0".repeat(64), name]),
      run(["quota", store.name, "1M", "--json"]),
      run(["get", store.name, root, "copy"]),
    ]);
    expect(JSON.parse(listed.stdout).map((blob) => blob.root)).toEqual([root, piped].sort());
    expect(printed.stdout).toBe("piped");
    expect(missing).toMatchObject({ code: 1, stderr: expect.stringContaining("has no blob") });
    expect(JSON.parse(full.stdout)).toMatchObject({ blobs: 2, quotaBytes: MiB });
    expect(readdirSync(cwd).sort()).toEqual(["copy", name]);
    for (const file of ["copy", name]) expectBytes(readFileSync(join(cwd, file)), content);
    expect((await run(["rm", store.name, root, piped])).code).toBe(0);
    expect(await (await store.fetch("")).json()).toEqual({ blobs: [] });
  });

  it("resumes a put whose process was killed, while the server still waits for it", async () => {
    const store = await server.fresh("blobs");
    const content = bytes(9 * MiB);
    writeFileSync(join(cwd, "large"), content);
    // Lets 5 MiB through, and then neither passes on more nor closes, as when a laptop goes to sleep.
    let left = 5 * MiB;
    const upstreams = [];
    using relay = await listen(
      createRelay((client) => {
        const upstream = connect(Number(new URL(server.url).port), "127.0.0.1").on("error", () => {});
        upstreams.push(upstream);
        upstream.pipe(client.on("error", () => {}));
        client.on("data", (chunk) => {
          if (left > 0) upstream.write(chunk);
          left -= chunk.length;
        });
      }),
    );
    const args = ["blob", "put", store.name, "large", "--json"];
    const first = startBerth(args, { cwd, env: { BERTH_URL: relay.url, BERTH_SECRET: server.secret } });
    await until("the put hangs", () => left <= 0);
    first.child.kill("SIGKILL");
    await first.done;
    const second = await berth(args, { cwd, env: { BERTH_URL: server.url, BERTH_SECRET: server.secret } });
    for (const upstream of upstreams) upstream.destroy();
    expect(JSON.parse(second.stdout).sent).toBeLessThanOrEqual(5 * MiB);
    await expectStored(store, content);
  });
});

describe.skipIf(noBrowser)("a page of another origin", () => {
  it("uploads with tus-js-client and with the SDK, and hashes as the server does", async () => {
    const store = await server.fresh("blobs");
    const contents = `import * as tus from "tus-js-client"; import * as berth from "@berth/client";
      Object.assign(globalThis, { tus, berth });`;
    const bundle = await build({ stdin: { contents, resolveDir: import.meta.dirname }, bundle: true, write: false });
    using site = await listen(createServer((_, response) => response.setHeader("content-type", "text/html").end()));
    await using browser = await launchBrowser();
    const page = await browser.newPage();
    await page.goto(site.url);
    await page.addScriptTag({ content: bundle.outputFiles[0].text });
    const found = await page.evaluate(
      async ({ url, endpoint, token }) => {
        const fileOf = (byte) => new File([new Uint8Array(2_109_440).fill(byte)], "写真.bin");
        const byTus = await new Promise((resolve, onError) => {
          const onSuccess = ({ lastResponse }) => resolve(lastResponse.getHeader("berth-root"));
          const options = {
            endpoint,
            headers: { authorization: `Bearer ${token}` },
            chunkSize: 1_000_000,
            onSuccess,
            onError,
          };
          new globalThis.tus.Upload(fileOf(0xff), { ...options, uploadDataDuringCreation: true }).start();
        });
        const blobs = globalThis.berth.connect({ url, token }).blobs();
        return { byTus, known: await blobs.put(fileOf(0xff)), fresh: await blobs.put(fileOf(1)) };
      },
      { url: server.url, endpoint: `${store.url}/uploads`, token: store.token },
    );
    const root = "7577266aa98ce587922fdc668c186e27f3c742fb1b732737153b70ae46973e43";
    expect(found).toMatchObject({ byTus: root, known: { root, sent: 0 }, fresh: { sent: 2_109_440 } });
    await expectStored(store, Buffer.alloc(2_109_440, 1));
  });
});
