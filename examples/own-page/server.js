// An app that gives each visitor a private note. Its backend only mints tokens: the page talks to Berth itself.
// Beside `berth dev`:  BERTH_SECRET=$(cat .berth/secret) node examples/own-page/server.js
import { createHmac, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";

const { BERTH_SECRET, BERTH_URL = "http://127.0.0.1:8787", PORT = "3000" } = process.env;
if (!BERTH_SECRET) throw new Error("set BERTH_SECRET to the secret of your Berth");
const page = readFileSync(new URL("index.html", import.meta.url));

/** An HS256 JWT. Any JWT library makes the same; this one is spelled out so that there is nothing to install. */
function sign(claims) {
  const part = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
  const body = `${part({ alg: "HS256", typ: "JWT" })}.${part(claims)}`;
  return `${body}.${createHmac("sha256", BERTH_SECRET).update(body).digest("base64url")}`;
}

/** Stands in for your sign-in: a visitor is whoever holds a random cookie. */
function signIn(request, response) {
  const session = /\bsession=([\w-]+)/.exec(request.headers.cookie ?? "")?.[1] ?? randomUUID();
  response.setHeader("set-cookie", `session=${session}; HttpOnly; SameSite=Strict`);
  return createHmac("sha256", "user id").update(session).digest("hex").slice(0, 24);
}

const server = createServer((request, response) => {
  const user = signIn(request, response);
  if (request.url !== "/token") return response.setHeader("content-type", "text/html; charset=utf-8").end(page);
  const volume = `notes-${user}`;
  const exp = Math.floor(Date.now() / 1000) + 15 * 60;
  const token = sign({ res: `volume:${volume}`, rights: ["r", "w"], sub: user, exp, jti: randomUUID() });
  response.writeHead(200, { "content-type": "application/json", "cache-control": "no-store" });
  response.end(JSON.stringify({ url: BERTH_URL, volume, token }));
});
server.listen(Number(PORT), "127.0.0.1", () => console.log(`Open http://127.0.0.1:${server.address().port}`));
