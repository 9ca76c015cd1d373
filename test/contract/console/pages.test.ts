import { expect, it } from "vitest";
import { api } from "../../support/contract.ts";

it.each(["/", "/docs"])("serves %s under a strict policy, with files that can be cached for ever", async (path) => {
  const [page, again] = [await fetch(api.url + path), await fetch(api.url + path)];
  const policy = page.headers.get("content-security-policy");
  expect(policy).toMatch(/^default-src 'none'; script-src 'nonce-[\w-]{16,}'/);
  expect(policy).not.toMatch(/unsafe|https?:|\*/);
  expect(again.headers.get("content-security-policy")).not.toBe(policy);
  await again.text();
  const types = [];
  for (const [, address] of (await page.text()).matchAll(/(?:src|href)="(.*?)"/g)) {
    const file = await fetch(new URL(address, page.url));
    expect([file.status, file.headers.get("cache-control")]).toEqual([200, expect.stringContaining("immutable")]);
    expect((await file.text()).length).toBeGreaterThan(100);
    types.push(file.headers.get("content-type").split(";")[0]);
  }
  expect(types).toEqual(["image/svg+xml", "text/css", "text/javascript"]);
});

it("has no other files", async () => {
  for (const name of ["missing.js", "constructor"]) expect((await fetch(`${api.url}/assets/${name}`)).status).toBe(404);
});
