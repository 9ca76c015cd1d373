import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { expect, it } from "vitest";
import { davOn, freshDav, propfind, texts, update } from "./dav.ts";

const [SELF, LIST] = [{ depth: "0" }, { depth: "1" }];

it("announces both classes, and takes the token as the Basic password", async () => {
  const { resource } = await freshDav();
  const headers = { authorization: `Basic ${btoa(`anyone:${resource.token}`)}` };
  const response = await fetch(`${resource.url}/files`, { method: "OPTIONS", headers });
  expect(response.headers.get("dav")).toBe("1, 2");
  expect(response.headers.get("allow")).toContain("PROPFIND, PROPPATCH, COPY, MOVE, LOCK, UNLOCK");
});

it("lists files and directories under any name, with or without a slash", async () => {
  const { sdk, send, status, base } = await freshDav();
  await sdk.writeFile("d/<a>&\u0001\r.txt", "four", { parents: true });
  await Promise.all([sdk.mkdir("d/sub"), sdk.symlink("sub", "d/link"), sdk.mkfifo("d/pipe")]);
  for (const path of ["d", "d/"]) {
    const { text } = await send("PROPFIND", path, LIST);
    expect(texts(text, "href")).toEqual([`${base}/d/`, `${base}/d/%3Ca%3E%26%01%0D.txt`, `${base}/d/sub/`]);
    expect(texts(text, "displayname")).toEqual(["d", "<a>&\ufffd\r.txt", "sub"]);
    expect(texts(text, "getcontentlength")).toEqual(["4"]);
  }
  expect(await send("PROPFIND", "d")).toMatchObject({ status: 403, text: expect.stringContaining("finite-depth") });
  expect(await status("PROPFIND", "d", { depth: "2" })).toBe(400);
  expect(await status("PROPFIND", "d/link", SELF)).toBe(409);
  expect(await status("PROPFIND", "d/pipe/x", SELF)).toBe(404);
});

it("streams a long listing", async () => {
  const { sdk, send, base } = await freshDav();
  const names = Array.from({ length: 700 }, (_, index) => `f${1000 + index}`);
  await Promise.all(names.map((name) => sdk.writeFile(name, "")));
  const { text } = await send("PROPFIND", "", LIST);
  expect(texts(text, "href")).toEqual([`${base}/`, ...names.map((name) => `${base}/${name}`)]);
});

it("reports the quota", async () => {
  const { sdk, send } = await freshDav();
  await sdk.setQuota(10_000);
  const { text } = await send("PROPFIND", "", SELF, propfind("<D:quota-used-bytes/><D:quota-available-bytes/>"));
  const { usedBytes } = await sdk.statfs();
  expect([...texts(text, "quota-used-bytes"), ...texts(text, "quota-available-bytes")].map(Number)).toEqual([
    usedBytes,
    10_000 - usedBytes,
  ]);
});

it("keeps properties as extended attributes, which cannot break a listing", async () => {
  const { sdk, send, status } = await freshDav();
  await sdk.writeFile("f", "");
  const rich = '<x:rich xmlns:x="urn:x" xml:lang="fr"><x:b a="1&#10;2">gras</x:b> &amp; maigre</x:rich>';
  expect(await status("PROPPATCH", "f", {}, update(`<color xmlns="urn:x">red</color>${rich}`))).toBe(207);
  const xattrs = sdk.xattrs("f");
  expect(Buffer.from((await xattrs.get("user.webdav.{urn:x}color")) ?? []).toString()).toBe("red");
  await xattrs.set("user.webdav.{urn:x}odd", "</D:prop><oops");
  await xattrs.set("user.webdav.{urn:x}not a name", "1");
  const { text } = await send("PROPFIND", "f", SELF);
  expect(text).toContain(rich);
  expect(texts(text, "odd")).toEqual(["</D:prop><oops"]);
});

it("applies a PROPPATCH wholly or not at all", async () => {
  const { sdk, send } = await freshDav();
  await sdk.writeFile("f", "");
  const tooLong = `<b>${"x".repeat(VOLUME_LIMITS.attributeValueBytes + 1)}</b>`;
  for (const [bad, line] of [
    ["<D:getetag>1</D:getetag>", "403 Forbidden"],
    [tooLong, "507 Insufficient Storage"],
    ["<D:getlastmodified>soon</D:getlastmodified>", "409 Conflict"],
  ]) {
    const { text } = await send("PROPPATCH", "f", {}, update(`<a>1</a>${bad}`));
    expect(texts(text, "status")).toEqual([`HTTP/1.1 ${line}`, "HTTP/1.1 424 Failed Dependency"]);
  }
  expect(await sdk.xattrs("f").list()).toEqual([]);
});

it("sets the modification time in each client's way", async () => {
  const { sdk, send } = await freshDav();
  const mtime = async () => (await sdk.stat("f")).mtimeMs;
  expect((await send("PUT", "f", { "x-oc-mtime": "1000.5" }, "a")).headers.get("x-oc-mtime")).toBe("accepted");
  expect(await mtime()).toBe(1_000_500);
  await send("PROPPATCH", "f", {}, update("<D:lastmodified>2000</D:lastmodified>"));
  expect(await mtime()).toBe(2_000_000);
  const windows = "<Win32LastModifiedTime xmlns='urn:schemas-microsoft-com:'>Thu, 01 Jan 1970 01:00:00 GMT";
  await send("PROPPATCH", "f", {}, update(`${windows}</Win32LastModifiedTime>`));
  expect(await mtime()).toBe(3_600_000);
});

it("reads UTF-16 and declared encodings", async () => {
  const { sdk, send } = await freshDav();
  await sdk.writeFile("f", "");
  const body = (name: string) => update(`<${name}>é</${name}>`);
  const bodies = {
    le: Buffer.from(`\ufeff${body("le")}`, "utf16le"),
    be: Buffer.from(`\ufeff${body("be")}`, "utf16le").swap16(),
    bare: Buffer.from(body("bare"), "utf16le"),
    latin: Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${body("latin")}`, "latin1"),
  };
  for (const bytes of Object.values(bodies)) await send("PROPPATCH", "f", {}, bytes);
  const { text } = await send("PROPFIND", "f", SELF);
  expect(Object.keys(bodies).flatMap((name) => texts(text, name))).toEqual(["é", "é", "é", "é"]);
});

it("takes XML up to its limits, and refuses entities", async () => {
  const { send } = await freshDav();
  const { xmlDepth, xmlNodes, xmlBytes, xmlNameLength } = VOLUME_LIMITS;
  const outcome = async (body: string) => {
    const { status, text } = await send("PROPFIND", "", SELF, body);
    return status === 207 ? "ok" : `${status} ${JSON.parse(text).detail}`;
  };
  for (const [limit, make, cause] of [
    [xmlDepth - 2, (n: number) => propfind("<a>".repeat(n) + "</a>".repeat(n)), /^400.*levels deep/],
    [xmlNodes - 3, (n: number) => propfind("<a/>".repeat(n)), /^400.*elements and attributes/],
    [xmlNameLength, (n: number) => propfind(`<a xmlns="${"u".repeat(n)}"/>`), /^400.*namespace/],
    [xmlBytes, (n: number) => propfind("<a/>").padEnd(n), /^413/],
  ] as const) {
    expect(await outcome(make(limit))).toBe("ok");
    expect(await outcome(make(limit + 1))).toMatch(cause);
  }
  expect(await outcome(`<!DOCTYPE d [<!ENTITY e "x">]>${propfind("<a>&e;</a>")}`)).toMatch(/^400.*DOCTYPE/);
});

it("asks for the rights that the same change needs in a frame", async () => {
  const { sdk, resource, lock } = await freshDav();
  await sdk.writeFile("d/f", "secret", { parents: true });
  const reader = davOn(await resource.as({ rights: ["r"] }));
  expect([
    await reader.status("PROPFIND", "d", LIST),
    await reader.status("PROPPATCH", "d/f", {}, update("<a/>")),
    await reader.carry("COPY", "d/f", "g"),
    await reader.carry("MOVE", "d/f", "d/g"),
    await reader.status("UNLOCK", "d", { "lock-token": await lock("d", SELF) }),
    await reader.status("LOCK", "d/f"),
  ]).toEqual([207, 403, 403, 403, 403, 403]);
  const uploader = davOn(await resource.as({ rights: ["WRITE_BYTES", "TRAVERSE", "MODIFY_DIRECTORY"] }));
  expect([await uploader.status("PROPFIND", "d/f", SELF), await uploader.carry("COPY", "d/f", "g")]).toEqual([
    403, 403,
  ]);
  const blind = davOn(await resource.as({ rights: ["GET_ATTRIBUTES", "TRAVERSE"] }));
  expect([await blind.status("PROPFIND", "d", SELF), await blind.status("PROPFIND", "d", LIST)]).toEqual([207, 403]);
});
