import { refuse } from "@berth/protocol/error";
import { quote } from "@berth/protocol/status";
import { randomId } from "@berth/protocol/text";

/** Evaluated on first use, so that a request to the API never builds the table of files. */
const assets = () => import("@berth/console/assets");

const TYPES: Readonly<Record<string, string>> = {
  js: "text/javascript; charset=utf-8",
  css: "text/css; charset=utf-8",
  svg: "image/svg+xml",
};
const TITLES = { console: "Berth", reference: "Berth API reference" } as const;

/** Scripts and styles go by nonce and not by origin, since this origin also serves what users have stored. */
function policy(nonce: string): string {
  return [
    "default-src 'none'",
    `script-src 'nonce-${nonce}' 'strict-dynamic'`,
    `style-src 'nonce-${nonce}'`,
    "img-src 'self' blob: data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
  ].join("; ");
}

/** Its URLs are relative, so it also works under a proxy's path prefix. */
export async function servePage(page: keyof typeof TITLES): Promise<Response> {
  const { ENTRIES } = await assets();
  const nonce = randomId();
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${TITLES[page]}</title>
<link rel="icon" href="assets/${ENTRIES.icon}">
<link rel="stylesheet" nonce="${nonce}" href="assets/${ENTRIES.style}">
<script type="module" nonce="${nonce}" src="assets/${ENTRIES[page]}"></script>
</head>
<body><noscript>This page needs JavaScript.</noscript></body>
</html>
`;
  const headers = {
    "content-type": "text/html; charset=utf-8",
    "content-security-policy": policy(nonce),
    "cache-control": "no-store",
    "cross-origin-opener-policy": "same-origin",
    "referrer-policy": "no-referrer",
    "x-content-type-options": "nosniff",
  };
  return new Response(html, { headers });
}

/** The content goes out plain: each host compresses it as the client asks. */
export async function serveAsset(name: string): Promise<Response> {
  const packed = (await assets()).FILES.get(name);
  if (packed === undefined) throw refuse("NOT_FOUND", `the console has no file ${quote(name)}; reload the page`);
  const gzipped = new Blob([Uint8Array.from(atob(packed), (char) => char.charCodeAt(0))]);
  const content = await new Response(gzipped.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  const headers = {
    "content-type": TYPES[name.slice(name.lastIndexOf(".") + 1)] ?? "application/octet-stream",
    "cache-control": "public, max-age=31536000, immutable",
    "x-content-type-options": "nosniff",
  };
  return new Response(content, { headers });
}
