import { randomBytes } from "node:crypto";
import { request } from "node:http";
import { describe, expect, it } from "vitest";
import { api } from "../../support/contract.ts";

const MiB = 1 << 20;
const put = (volume, path, body, headers = {}) => volume.fetch(`/files/${path}`, { method: "PUT", body, headers });
const bytes = async (response) => Buffer.from(await response.arrayBuffer());

describe("the file routes", () => {
  it("store, fetch, list and remove", async () => {
    const volume = await api.fresh("volume");
    expect((await put(volume, "d/e/a.txt", "one")).status).toBe(409);
    expect((await put(volume, "d/e/a.txt?parents", "one")).status).toBe(201);
    expect((await put(volume, "d/e/a.txt", "two")).status).toBe(204);
    const head = await volume.fetch("/files/d/e/a.txt", { method: "HEAD" });
    expect(Object.fromEntries(head.headers)).toMatchObject({ "content-length": "3", "content-type": "text/plain" });
    expect((await volume.fetch("/files/d/f", { method: "MKCOL" })).status).toBe(201);
    expect((await volume.fetch("/files/d/f/", { method: "MKCOL" })).status).toBe(405);
    const page = await (await volume.fetch("/files/d?limit=1")).json();
    expect(page).toMatchObject({ entries: [{ name: "e", type: "DIRECTORY" }], next: "e" });
    expect(await (await volume.fetch("/files/d/?after=e")).json()).toEqual({
      entries: [expect.objectContaining({ name: "f" })],
    });
    expect((await volume.fetch("/files/d", { method: "DELETE" })).status).toBe(204);
    expect((await volume.fetch("/files/d/e/a.txt")).status).toBe(404);
  });

  it("keep names byte for byte", async () => {
    const volume = await api.fresh("volume", `naïve name %41 #? ${Math.random()}`);
    const names = [
      "a b",
      " a",
      "100%",
      "%41",
      "a#b",
      "a?b",
      "a+b",
      "🙂",
      "é",
      "e\u0301",
      "A",
      "a",
      "a\\b",
      "a\nb",
      "\uFEFFa",
      "...",
      "ü".repeat(127),
    ];
    for (const name of names) expect((await put(volume, encodeURIComponent(name), name)).status).toBe(201);
    const sdk = volume.sdk().volume();
    expect((await sdk.readdir()).map(({ name }) => name).sort()).toEqual(names.toSorted());
    for (const name of names) expect(await sdk.readFile(name, "utf8")).toBe(name);
  });

  it.each([
    ["100%", /%25/],
    ["a%2Fb", /holds a slash/],
    ["a%00", /NUL/],
    ["a//b", /empty/],
    ["x".repeat(256), /255 bytes/],
    ["%ff", /UTF-8/],
  ])("refuse the path %s with its cause", async (path, cause) => {
    const response = await put(await api.fresh("volume"), path, "x");
    expect(await response.json()).toMatchObject({
      status: 400,
      title: "BAD_PATH",
      detail: expect.stringMatching(cause),
    });
  });

  it.each([
    ["bytes=2-4", 206, "234", "bytes 2-4/10"],
    ["bytes=7-", 206, "789", "bytes 7-9/10"],
    ["bytes=-2", 206, "89", "bytes 8-9/10"],
    ["bytes=8-99", 206, "89", "bytes 8-9/10"],
    ["bytes=0-1,4-5", 200, "0123456789", null],
    ["bytes=10-", 416, /outside the 10 bytes/, "bytes */10"],
    ["bytes=5-2", 416, /ends before/, "bytes */10"],
    ["bytes=x", 416, /malformed/, "bytes */10"],
  ])("answer Range: %s", async (range, status, body, contentRange) => {
    const volume = await api.fresh("volume");
    await put(volume, "a", "0123456789");
    const response = await volume.fetch("/files/a", { headers: { range } });
    expect([response.status, response.headers.get("content-range")]).toEqual([status, contentRange]);
    expect(await response.text()).toMatch(body);
  });

  it("honour conditions", async () => {
    const volume = await api.fresh("volume");
    const first = (await put(volume, "a", "one", { "if-none-match": "*" })).headers.get("etag");
    expect((await put(volume, "a", "x", { "if-none-match": "*" })).status).toBe(412);
    expect((await volume.fetch("/files/a", { headers: { "if-none-match": first } })).status).toBe(304);
    expect((await put(volume, "a", "two", { "if-match": first })).status).toBe(204);
    expect((await put(volume, "a", "x", { "if-match": first })).status).toBe(412);
    expect((await volume.fetch("/files/a", { method: "DELETE", headers: { "if-match": first } })).status).toBe(412);
    const stale = await volume.fetch("/files/a", { headers: { range: "bytes=1-", "if-range": first } });
    expect([stale.status, await stale.text()]).toEqual([200, "two"]);
    const since = { "if-modified-since": stale.headers.get("last-modified") };
    expect((await volume.fetch("/files/a", { headers: since })).status).toBe(304);
  });

  it("serve stored pages in a sandbox", async () => {
    const volume = await api.fresh("volume");
    await put(volume, "a.html", "<script>1</script>");
    const { headers } = await volume.fetch("/files/a.html");
    expect(headers.get("content-security-policy")).toMatch(/^sandbox; default-src 'none'/);
    expect(headers.get("x-content-type-options")).toBe("nosniff");
  });

  it("take a token as the Basic password, and in a query only as a download link", async () => {
    const volume = await api.fresh("volume");
    await put(volume, "a%20b.txt", "x");
    const basic = { authorization: `Basic ${btoa(`anyone:${volume.token}`)}` };
    expect((await volume.fetch("/files/a%20b.txt", { headers: basic })).status).toBe(200);
    expect((await volume.fetch("/rpc", { method: "POST", body: "{}", headers: basic })).status).toBe(401);
    expect((await fetch(`${volume.url}/files/a%20b.txt?token=${volume.token}`)).status).toBe(401);
    const link = await volume.sdk().volume().downloadLink("a b.txt");
    expect(await (await fetch(link)).text()).toBe("x");
    expect((await fetch(link, { method: "DELETE" })).status).toBe(401);
    await volume.sdk().capabilities.revoke();
    expect((await fetch(link)).status).toBe(401);
  });

  it("answer a browser's preflight without credentials", async () => {
    const volume = await api.fresh("volume");
    const headers = {
      origin: "https://app.example",
      "access-control-request-method": "PUT",
      "access-control-request-headers": "authorization",
    };
    const response = await fetch(`${volume.url}/files/a`, { method: "OPTIONS", headers });
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "access-control-allow-origin": "*",
      "access-control-allow-methods": "PUT",
    });
    expect(response.headers.has("access-control-allow-credentials")).toBe(false);
  });
});

describe("a PUT that is cut off", () => {
  it.each([
    ["with a length", { "content-length": 20 * MiB }],
    ["in chunks", {}],
  ])("%s leaves the old content whole, and its space comes back", async (_, headers) => {
    const resource = await api.fresh("volume");
    await put(resource, "a", "old");
    const volume = resource.sdk().volume();
    const upload = request(`${resource.url}/files/a`, {
      method: "PUT",
      headers: { ...headers, authorization: `Bearer ${resource.token}` },
    });
    upload.on("error", () => {}).write(randomBytes(5 * MiB));
    const handles = async () => (await volume.root.call("GetMetrics")).handles;
    await expect.poll(handles).toBe(3);
    upload.destroy();
    await expect.poll(handles).toBe(1);
    expect(await volume.readFile("a", "utf8")).toBe("old");
    await volume.root.call("SetQuota", { bytes: 1000 });
    await volume.writeFile("b", "fits");
  });
});

describe("a GET that overlaps a write", () => {
  const content = randomBytes(48 * MiB);

  it("gets the whole old version if the file is replaced or removed", async () => {
    const volume = await api.fresh("volume");
    await put(volume, "a", content);
    const response = await volume.fetch("/files/a");
    await put(volume, "a", "new");
    await volume.fetch("/files/a", { method: "DELETE" });
    expect((await bytes(response)).equals(content)).toBe(true);
  });

  it("breaks off if the file is written in place", async () => {
    const volume = await api.fresh("volume");
    await put(volume, "a", content);
    const file = await volume.sdk().volume().open("a", "r+");
    const response = await volume.fetch("/files/a");
    await file.writeAt(content.length - 1, "!");
    await expect(bytes(response)).rejects.toThrow();
  });
});
