// `wrangler dev` puts a proxy before the gateway, which the contract suite's host does not have.
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { buffer } from "node:stream/consumers";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import WebSocket from "ws";
import type { Api } from "../support/api.ts";
import { until } from "../support/wait.ts";
import { DevServer, temporaryFolder } from "./dev-server.ts";

const MiB = 1 << 20;
const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");
let home: ReturnType<typeof temporaryFolder>;
let dev: DevServer;
let api: Api;

beforeAll(async () => {
  home = temporaryFolder();
  const env = { BERTH_LOG: "info", BERTH_PREVIOUS_SECRET: "the-one-before", BERTH_CORS_ORIGINS: "https://app.example" };
  dev = new DevServer({ cwd: home.path, env });
  api = await dev.ready();
});
afterAll(async () => {
  await dev.signal("SIGKILL");
  home[Symbol.dispose]();
});

function begin(volume, method, path, { headers, agent } = {}) {
  const authorization = `Bearer ${volume.token}`;
  return request(`${volume.url}/files/${path}`, { method, agent, headers: { authorization, ...headers } });
}

async function answerTo(outgoing) {
  const [response] = await once(outgoing, "response");
  return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
}

/** Waits until the object has stored part of a body that is still on its way. */
async function watchWrites(volume) {
  const rows = async () =>
    (await volume.rpc({ calls: [{ id: 1, on: 0, method: "GetMetrics" }] })).replies[0].ok.rowsWritten;
  await volume.fetch("/files/made", { method: "PUT" });
  const before = await rows();
  return () => until("part of the body is stored", async () => (await rows()) > before + 4);
}

describe("through wrangler dev", () => {
  it("a large PUT streams, and GET keeps its length and strong ETag under any Accept-Encoding", async () => {
    const volume = await api.fresh("volume");
    const content = Buffer.from(randomBytes(12 * MiB).toString("hex"));
    const partStored = await watchWrites(volume);
    const put = begin(volume, "PUT", "big.txt");
    put.write(content.subarray(0, 12 * MiB));
    await partStored();
    const { status, headers } = await answerTo(put.end(content.subarray(12 * MiB)));
    expect([status, headers.etag]).toEqual([201, expect.stringMatching(/^"/)]);
    const files = [["big.txt", headers.etag, content]];
    // The proxy also parses HTML, so this is in no one encoding, and has markup that a streaming parser may refuse.
    const markup = Buffer.from("\xff\xfe<p>caf\xe9</p><select><xmp><script>\0</select>".repeat(200), "latin1");
    for (const path of ["small.json", "small.html"]) {
      files.push([path, (await answerTo(begin(volume, "PUT", path).end(markup))).headers.etag, markup]);
    }

    for (const encoding of ["identity", "gzip", "br, gzip, zstd"]) {
      for (const [path, etag, body] of files) {
        const got = await answerTo(begin(volume, "GET", path, { headers: { "accept-encoding": encoding } }).end());
        expect(digest(got.body), `${path} with ${encoding}`).toBe(digest(body));
        expect(got.headers, `${path} with ${encoding}`).toMatchObject({ etag, "content-length": String(body.length) });
      }
    }
  });

  it.each([{ "content-length": 16 * MiB }, {}])("a PUT that is cut off stores nothing (%o)", async (headers) => {
    const volume = await api.fresh("volume");
    const partStored = await watchWrites(volume);
    const put = begin(volume, "PUT", "cut", { headers }).on("error", () => {});
    put.write(randomBytes(8 * MiB));
    await partStored();
    put.destroy();
    const metrics = () => volume.rpc({ calls: [{ id: 1, on: 0, method: "GetMetrics" }] });
    await until("the upload has let go", async () => (await metrics()).replies[0].ok.handles <= 1);
    expect((await volume.fetch("/files/cut")).status).toBe(404);
  });

  it("a PUT that is refused before its body is read gets its answer, and so does the next request", async () => {
    const volume = await api.fresh("volume");
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    const refusals = [
      [volume.withToken("no-token"), "a", 401],
      [await volume.as({ rights: ["r"] }), "a", 403],
      [volume, "no/parent", 409],
    ];
    await volume.fetch("/files/made", { method: "PUT" });
    for (const size of [10, 100_000, 8 * MiB]) {
      for (const [caller, path, status] of refusals) {
        expect((await answerTo(begin(caller, "PUT", path, { agent }).end(Buffer.alloc(size)))).status).toBe(status);
        expect((await answerTo(begin(volume, "PUT", "made", { agent }).end("next"))).status).toBe(204);
        expect((await caller.fetch(`/files/${path}`, { method: "PUT", body: Buffer.alloc(size) })).status).toBe(status);
        expect((await volume.fetch("/files/made", { method: "PUT", body: "next" })).status).toBe(204);
      }
    }
    agent.destroy();
    const neverSent = begin(volume, "PUT", "no/parent", { headers: { "content-length": 64 * MiB } });
    neverSent.on("error", () => {}).write("only the start");
    expect((await answerTo(neverSent)).status).toBe(409);
    neverSent.destroy();
  });

  it("sockets carry frames and both kinds of ping", async () => {
    const volume = await api.fresh("volume");
    await using sdk = volume.sdk();
    await sdk.volume().writeFile("a", "over a socket");
    expect(await sdk.volume().readFile("a", "utf8")).toBe("over a socket");
    const socket = new WebSocket(`${volume.url}/rpc`, { headers: { authorization: `Bearer ${volume.token}` } });
    await once(socket, "open");
    socket.send("ping");
    expect(String((await once(socket, "message"))[0])).toBe("pong");
    socket.ping();
    await once(socket, "pong");
    socket.close();
  });

  it("the previous secret and the CORS origins are passed on", async () => {
    const inspect = async (secret, origin) =>
      fetch(`${api.url}/v1/capabilities`, {
        headers: { origin, authorization: `Bearer ${await api.mint({}, secret)}` },
      });
    const allowed = await inspect("the-one-before", "https://app.example");
    expect([allowed.status, allowed.headers.get("access-control-allow-origin")]).toEqual([200, "https://app.example"]);
    const refused = await inspect("another", "https://other.example");
    expect([refused.status, refused.headers.get("access-control-allow-origin")]).toEqual([401, null]);
  });

  it("a download link has this origin, and no token is logged", async () => {
    const volume = await api.fresh("volume");
    await using sdk = volume.sdk();
    await sdk.volume().writeFile("linked.bin", randomBytes(8 * MiB));
    const link = await sdk.volume().downloadLink("linked.bin");
    expect(new URL(link).origin).toBe(api.url);
    expect((await (await fetch(link)).arrayBuffer()).byteLength).toBe(8 * MiB);
    await (await fetch(link)).body.cancel();
    const cut = request(link, { method: "PUT", headers: { "content-length": MiB } }).on("error", () => {});
    cut.write("part", () => cut.destroy());
    await volume.fetch("/files/the-last-request");
    await until("the last request is logged", () => dev.stderr.includes("the-last-request"));
    expect(dev.stderr).not.toMatch(/eyJ|token=/);
    expect(dev.stderr + dev.stdout).not.toContain(api.secret);
  });
});
