import { SaxesParser } from "saxes";
import { onTestFinished } from "vitest";
import type { TestResource } from "../../support/api.ts";
import { api } from "../../support/contract.ts";

export const lockinfo = (scope = "exclusive", owner = "me") =>
  `<lockinfo xmlns="DAV:"><lockscope><${scope}/></lockscope><locktype><write/></locktype><owner>${owner}</owner></lockinfo>`;
export const propfind = (props: string) => `<D:propfind xmlns:D="DAV:"><D:prop>${props}</D:prop></D:propfind>`;
export const update = (props: string) =>
  `<D:propertyupdate xmlns:D="DAV:"><D:set><D:prop>${props}</D:prop></D:set></D:propertyupdate>`;

/** The text of each element called `local`, from a document that must be well-formed. */
export function texts(xml: string, local: string): string[] {
  const parser = new SaxesParser({ xmlns: true });
  const found: string[] = [];
  let isInside = false;
  parser.on("opentag", (tag) => {
    if (tag.local === local) isInside = found.push("") > 0;
  });
  parser.on("closetag", (tag) => {
    if (tag.local === local) isInside = false;
  });
  parser.on("text", (text) => {
    if (isInside) found[found.length - 1] += text;
  });
  parser.write(xml).close();
  return found;
}

/** One token's view of a volume, by WebDAV and by the SDK. */
export function davOn(resource: TestResource) {
  const berth = resource.sdk();
  onTestFinished(() => berth.close());
  const base = `${new URL(resource.url).pathname}/files`;
  const send = async (method: string, path: string, headers: Record<string, string> = {}, body?: BodyInit) => {
    const response = await resource.fetch(`/files/${path}`, { method, headers, body });
    return { status: response.status, headers: response.headers, text: await response.text() };
  };
  const status = async (...args: Parameters<typeof send>) => (await send(...args)).status;
  return {
    resource,
    base,
    send,
    status,
    sdk: berth.volume(),
    carry: (method: "COPY" | "MOVE", from: string, to: string, headers: Record<string, string> = {}) =>
      status(method, from, { destination: `${resource.url}/files/${to}`, ...headers }),
    /** Gives the token, in its angle brackets. */
    async lock(path: string, headers: Record<string, string> = {}, scope?: string) {
      const response = await send("LOCK", path, headers, lockinfo(scope));
      const token = response.headers.get("lock-token");
      if (token === null) throw new Error(`LOCK answered ${response.status}: ${response.text}`);
      return token;
    },
  };
}

export const freshDav = async () => davOn(await api.fresh("volume"));
