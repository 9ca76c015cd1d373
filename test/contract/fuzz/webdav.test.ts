import * as fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, it } from "vitest";
import { api, calls, outcomes } from "../../support/contract.ts";
import { damagedHeader, expectClear, jumble, mutated, runs } from "./support.ts";

const document = (root, content) =>
  `<?xml version="1.0" encoding="utf-8"?><${root} xmlns="DAV:" xmlns:z="urn:z">${content}</${root}>`;
const patch = (content) => document("propertyupdate", `<set><prop>${content}</prop></set>`);
const lock = (owner) =>
  document("lockinfo", `<lockscope><shared/></lockscope><locktype><write/></locktype><owner>${owner}</owner>`);
const find = (content) => document("propfind", `<prop>${content}</prop>`);
const BODIES = { PROPFIND: find, PROPPATCH: patch, LOCK: lock };

/** Each is well formed by itself. */
const ELEMENTS = [
  '<z:a xml:lang="é" z:b="&quot;&#9;&#10;">&lt;&amp;&#13;😀</z:a>',
  '<a xmlns=""><![CDATA[]]]]><![CDATA[>]]></a>',
  '<D:a xmlns:D="urn:other&quot;}{"><D:b/></D:a>',
  '<__proto__ xmlns:__proto__="urn:p" __proto__:constructor=""/>',
  "<getlastmodified>99999999999999</getlastmodified>",
  "<creationdate>+275760-09-13T00:00:00Z</creationdate>",
  "<lastmodified>-1.5</lastmodified>",
  "<getetag/>",
  "<!-- -->",
  `<z:${"n".repeat(300)}/>`,
];

async function furnished() {
  const volume = await api.fresh("volume");
  await volume.fetch("/files/d/f?parents", { method: "PUT", body: "f" });
  const ask = async (method, path, init) => {
    const response = await volume.fetch(`/files/${path}`, { method, ...init });
    const body = await expectClear(response, method);
    if (response.headers.get("content-type")?.includes("xml"))
      new SaxesParser({ xmlns: true }).write(body.toString()).close();
    return response;
  };
  return { volume, ask };
}

it("answers any XML with a clear refusal or with XML that is well formed", async () => {
  const { ask } = await furnished();
  const request = fc.tuple(fc.constantFrom(...Object.keys(BODIES)), jumble(...ELEMENTS)).chain(([method, content]) => {
    const text = BODIES[method](content);
    const whole = fc.constantFrom(Buffer.from(text), Buffer.from(`\ufeff${text}`, "utf16le"));
    return fc.tuple(fc.constant(method), fc.oneof(whole, mutated(Buffer.from(text))));
  });
  const property = fc.asyncProperty(request, async ([method, body]) => {
    const path = method === "LOCK" ? "d/locked" : "d/f";
    const { ok } = await ask(method, path, { body, headers: { depth: "0" } });
    if (ok && method !== "PROPFIND") expect((await ask("PROPFIND", "d", { headers: { depth: "1" } })).status).toBe(207);
  });
  const entities = '<!DOCTYPE a [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><propfind xmlns="DAV:">&b;</propfind>';
  const examples = [entities, "<a>".repeat(10_000), '<?xml version="1.0" encoding="none"?><a/>'].map((text) => [
    ["PROPFIND", text],
  ]);
  await fc.assert(property, { ...runs(70), examples });
});

it("takes or refuses any If and other WebDAV headers, and the volume stays whole", async () => {
  const { volume, ask } = await furnished();
  const token = (await ask("LOCK", "d/f", { body: lock("") })).headers.get("lock-token");
  const files = `${new URL(volume.url).pathname}/files/`;
  const url = jumble("/", "d", "f", "g", "%", "%2F", "..", "?", "#", "é").map((path) => files + path);
  const fields = {
    if: fc.oneof(
      jumble("(", ")", "Not", " ", ",", token, `<${files}d>`, "<%>", "<:>", '["1-1"]', "[", "<DAV:no-lock>"),
      url.map((each) => `<${each}> (Not ${token})`),
      damagedHeader(`<${files}d/f> (${token} ["1-1"]) (Not <DAV:no-lock>)`),
    ),
    destination: fc.oneof(url, damagedHeader(`${files}g`)),
    depth: damagedHeader("0", "infinity"),
    overwrite: damagedHeader("T"),
    timeout: jumble("Second-", "Infinite", ",", "0", "9".repeat(400)),
    "lock-token": damagedHeader(token),
    "x-oc-mtime": jumble("-", "1", ".", "9".repeat(10), "00:00"),
  };
  const odd = fc
    .constantFrom("if", "if", "destination", ...Object.keys(fields))
    .chain((name) => fields[name].map((value) => [name, value]));
  const method = fc.constantFrom("PUT", "COPY", "MOVE", "LOCK", "UNLOCK", "MKCOL", "PROPFIND", "DELETE");
  const property = fc.asyncProperty(
    method,
    fc.constantFrom("d", "d/f", "g"),
    odd,
    async (method, path, [name, value]) => {
      await ask(method, path, { headers: { destination: `${files}g`, depth: "0", [name]: value } });
    },
  );
  await fc.assert(property, runs(120));
  expect(outcomes(await volume.rpc({ calls: calls([0, "CheckIntegrity"]) }))[0].problems).toEqual([]);
});
