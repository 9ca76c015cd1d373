import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ALL_RIGHTS } from "../../support/api.ts";
import { api } from "../../support/contract.ts";
import { damagedHeader, expectClear, jumble, mutated, runs } from "./support.ts";

const CONTENT = Buffer.from(Uint8Array.from({ length: 1000 }, (_, at) => at % 251));
const NUMBERS = ["0", "1", "999", "1000", "-1", "1e3", "0x10", "9007199254740993", "9".repeat(400)];
const DATE = "Sun, 06 Nov 1994 08:49:37 GMT";
const some = (fields) => fc.record(fields, { requiredKeys: [] });

async function volumeWithFile() {
  const volume = await api.fresh("volume");
  const etag = (await volume.fetch("/files/f", { method: "PUT", body: CONTENT })).headers.get("etag");
  return { volume, etag };
}

describe("a file", () => {
  it("is served by the range that the answer names, whatever the Range and conditions", async () => {
    const { volume, etag } = await volumeWithFile();
    const number = fc.constantFrom("", ...NUMBERS);
    const range = fc.oneof(
      fc.tuple(number, number).map(([first, last]) => `bytes=${first}-${last}`),
      jumble("bytes", "=", "-", ",", " ", ...NUMBERS),
      damagedHeader("bytes=10-20"),
    );
    const tags = fc.oneof(
      jumble(etag, "W/", "*", ",", '"', " "),
      damagedHeader(etag, DATE, "+275760-09-13T00:00:00.001Z"),
    );
    const condition = fc.constantFrom(
      "if-match",
      "if-none-match",
      "if-range",
      "if-modified-since",
      "if-unmodified-since",
    );
    const statuses = new Set();
    const property = fc.asyncProperty(
      range,
      fc.dictionary(condition, tags, { maxKeys: 1 }),
      async (range, conditions) => {
        const response = await volume.fetch("/files/f", { headers: { range, ...conditions } });
        const body = await expectClear(response);
        const [, first = 0, last = 999] = /(\d+)-(\d+)/.exec(response.headers.get("content-range")) ?? [];
        if (response.ok) expect(body.equals(CONTENT.subarray(Number(first), Number(last) + 1))).toBe(true);
        statuses.add(response.status);
      },
    );
    await fc.assert(property, runs(100));
    expect([...statuses]).toEqual(expect.arrayContaining([200, 206, 412, 416]));
  });

  it("is found or refused, whatever the path and query", async () => {
    const { volume } = await volumeWithFile();
    const path = jumble(
      "/",
      "f",
      "d",
      "%",
      "%2F",
      "%00",
      "%2e",
      "%ff",
      "%C3%A9",
      "%ED%A0%80",
      "%0A",
      ";",
      "+",
      "x".repeat(200),
    );
    const query = fc.dictionary(
      fc.constantFrom("limit", "after", "parents", "download", "offset"),
      fc.constantFrom("", "\0", "é", ...NUMBERS),
    );
    const method = fc.constantFrom("GET", "HEAD", "PUT", "DELETE", "MKCOL", "POST");
    const route = fc.constantFrom("/files/", "/files/", "/files/", "/handles/", "/");
    const property = fc.asyncProperty(method, route, path, query, async (method, route, path, query) => {
      await expectClear(await volume.fetch(`${route}${path}?${new URLSearchParams(query)}`, { method }), method);
    });
    await fc.assert(property, runs(100));
  });
});

it("takes or refuses any tus headers", async () => {
  const store = await api.fresh("blobs");
  const tus = { "tus-resumable": "1.0.0", "content-type": "application/offset+octet-stream" };
  const created = await store.fetch("/uploads", { method: "POST", headers: { ...tus, "upload-defer-length": "1" } });
  const upload = `/uploads/${created.headers.get("location").split("/").at(-1)}`;
  const count = fc.oneof(fc.constantFrom(...NUMBERS), damagedHeader("100"));
  const fields = {
    "upload-length": count,
    "upload-offset": count,
    "upload-defer-length": count,
    "upload-metadata": fc.oneof(jumble("name", " ", ",", "aGk=", "=", "é"), damagedHeader("name aGk=,flag")),
    "upload-checksum": fc.oneof(
      jumble("sha1", "MD5", " ", "aGk=", "="),
      damagedHeader("sha1 wiK+2tHe9i8pI0u9uZ0xpGS0e9E="),
    ),
    "berth-root": damagedHeader("0".repeat(64)),
    "berth-resume": count,
    "tus-resumable": damagedHeader("1.0.0"),
    "x-http-method-override": fc.constantFrom("", "patch", "constructor"),
  };
  const odd = fc.constantFrom(...Object.keys(fields)).chain((name) => fields[name].map((value) => [name, value]));
  const property = fc.asyncProperty(
    fc.boolean(),
    fc.array(odd, { minLength: 1, maxLength: 2 }),
    async (isNew, odds) => {
      const headers = { ...tus, [isNew ? "upload-length" : "upload-offset"]: "0", ...Object.fromEntries(odds) };
      await expectClear(await store.fetch(isNew ? "/uploads" : upload, { method: isNew ? "POST" : "PATCH", headers }));
    },
  );
  await fc.assert(property, runs(80));
});

describe("a token", () => {
  it("that is damaged opens nothing", async () => {
    const { volume } = await volumeWithFile();
    const basic = Buffer.from(`user:${volume.token}`).toString("base64");
    const property = fc.asyncProperty(
      damagedHeader(`Bearer ${volume.token}`, `Basic ${basic}`),
      async (authorization) => {
        const response = await volume.fetch("/files/f", { headers: { authorization } });
        await expectClear(response);
        // Only its last character has spare bits, so all before that must be whole.
        const shown = authorization + Buffer.from(authorization.slice(6), "base64");
        if (response.ok) expect(shown.replace(/\s/g, "")).toContain(volume.token.slice(0, -1));
      },
    );
    await fc.assert(property, runs(50));
  });

  const text = fc.constantFrom(
    "",
    ".",
    "..",
    "f",
    "a/b",
    "1",
    "-1",
    "1e400",
    "\0",
    "\ud800",
    "é".repeat(200),
    "0".repeat(64),
  );
  const time = fc.constantFrom(-1e300, -1, 0, 1e-300, 0.5, 2 ** 53, 1e13, 1e300);
  const rights = fc.subarray([...ALL_RIGHTS, "TRAVERSE"]);
  const kinds = fc.constantFrom("volume", "terminal", "blobs", "scene");
  const fresh = async () =>
    Object.fromEntries(
      await Promise.all(["volume", "terminal", "blobs", "scene"].map(async (kind) => [kind, await api.fresh(kind)])),
    );
  const capabilities = (token, method, body, path = "") =>
    fetch(`${api.url}/v1/capabilities${path}`, { method, body, headers: { authorization: `Bearer ${token}` } });

  it("that is well signed works or is refused, whatever its claims", async () => {
    const resources = await fresh();
    const list = fc.array(text, { maxLength: 2 });
    const fields = {
      exp: time,
      jti: text,
      sub: text,
      path: text,
      pin: text,
      anc: list,
      via: list,
      hops: time,
      nbf: time,
      rights,
    };
    const claim = fc
      .constantFrom(...Object.keys(fields))
      .chain((name) => fc.oneof({ weight: 5, arbitrary: fields[name] }, fc.jsonValue()).map((value) => [name, value]));
    const property = fc.asyncProperty(kinds, fc.array(claim, { minLength: 1, maxLength: 2 }), async (kind, claims) => {
      const resource = await resources[kind].as(Object.fromEntries(claims));
      await expectClear(
        await resource.fetch("/rpc", {
          method: "POST",
          body: JSON.stringify({ connection: crypto.randomUUID(), seq: 1 }),
        }),
      );
      await expectClear(await capabilities(resource.token, "POST", "{}"));
    });
    await fc.assert(property, runs(50));
  });

  it("is derived, revoked or refused, whatever the request", async () => {
    const resources = await fresh();
    const request = some({ path: text, ttl: time, sub: text, rights, download: fc.boolean() });
    const body = fc.oneof(
      fc
        .oneof(request, some({ exp: time }), some({ jti: text }), some({ token: text, res: text }), fc.jsonValue())
        .map((value) => JSON.stringify(value)),
      mutated(Buffer.from('{"rights": ["r"], "path": ".", "ttl": 60}')),
    );
    const property = fc.asyncProperty(
      kinds,
      fc.constantFrom("POST", "POST", "DELETE"),
      body,
      async (kind, method, body) => {
        await expectClear(await capabilities((await resources[kind].as({})).token, method, body));
      },
    );
    const nested = `${"[".repeat(30_000)}${"]".repeat(30_000)}`;
    await fc.assert(property, { ...runs(80), examples: [["volume", "POST", nested]] });
  });
});
