import { refuse, StatusError } from "@berth/protocol/error";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { readBody } from "@berth/runtime";
import { Effect } from "effect";
import { SaxesParser } from "saxes";

export const DAV = "DAV:";
export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

export interface Name {
  readonly uri: string;
  readonly local: string;
}

export interface Attribute extends Name {
  readonly prefix: string;
  readonly value: string;
}

export interface Element extends Name {
  readonly prefix: string;
  /** The namespaces that it declares, by prefix. */
  readonly declares: Readonly<Record<string, string>>;
  readonly attributes: readonly Attribute[];
  readonly children: (Element | string)[];
}

export const badXml = (cause: string): StatusError => refuse("INVALID_ARGS", `the XML is refused: ${cause}`);

export const isDav = (name: Name, local: string): boolean => name.uri === DAV && name.local === local;
export const elementsIn = (parent: Element | undefined): Element[] =>
  parent?.children.filter((child) => typeof child !== "string") ?? [];
export const childOf = (parent: Element | undefined, local: string): Element | undefined =>
  elementsIn(parent).find((child) => isDav(child, local));
export const textIn = ({ children }: Element): string => children.filter((child) => typeof child === "string").join("");

/** The root element, or why there is none. A DOCTYPE is refused, so only XML's own five entities exist. */
export function parseXml(text: string): Element | StatusError {
  const { xmlDepth, xmlNodes, xmlNameLength } = VOLUME_LIMITS;
  const parser = new SaxesParser({ xmlns: true, defaultXMLVersion: "1.0", forceXMLVersion: true });
  const open: Element[] = [];
  let root: Element | undefined;
  let nodes = 0;
  const count = ({ name }: { name: string }): void => {
    if (++nodes > xmlNodes) throw badXml(`it has over ${xmlNodes} elements and attributes`);
    if (name.length > xmlNameLength) throw badXml(`a name has over ${xmlNameLength} characters`);
  };
  const addText = (piece: string): unknown => open.at(-1)?.children.push(piece);
  parser.on("doctype", () => {
    throw badXml("it has a DOCTYPE");
  });
  parser.on("opentagstart", count);
  parser.on("attribute", count);
  parser.on("opentag", ({ uri, local, prefix, ns, attributes }) => {
    if (open.length >= xmlDepth) throw badXml(`it is over ${xmlDepth} levels deep`);
    if (Object.values(ns).some(({ length }) => length > xmlNameLength))
      throw badXml(`a namespace has over ${xmlNameLength} characters`);
    const own = Object.values(attributes).filter((attribute) => attribute.uri !== XMLNS_NAMESPACE);
    const element = { uri, local, prefix, declares: ns, attributes: own, children: [] };
    root ??= element;
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", addText);
  parser.on("cdata", addText);
  try {
    parser.write(text).close();
  } catch (thrown) {
    return thrown instanceof StatusError ? thrown : badXml(String(thrown).slice(0, 200));
  }
  return root ?? badXml("it has no element");
}

/** By the first bytes, then the Content-Type, then the declaration, as RFC 7303 orders them. */
function encodingOf(bytes: Uint8Array, contentType: string): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  if (first === 0xef) return "utf-8";
  const declaration = String.fromCharCode(...bytes.subarray(0, 100));
  const named = /charset="?([\w-]{1,40})/i.exec(contentType) ?? /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(declaration);
  // Some libraries declare UTF-16 over bytes that plainly are not.
  return named?.[1] === undefined || /^utf-?16/i.test(named[1]) ? "utf-8" : named[1];
}

/** The request's body, whose root must be the DAV element `root`. Undefined if there is no body. */
export const readXml = Effect.fnUntraced(function* (
  request: Request,
  root: string,
): Effect.fn.Return<Element | undefined, StatusError> {
  const bytes = yield* readBody(request, "a WebDAV request's XML", VOLUME_LIMITS.xmlBytes);
  if (bytes.length === 0) return undefined;
  const encoding = encodingOf(bytes, request.headers.get("content-type") ?? "");
  const text = yield* Effect.try({
    try: () => new TextDecoder(encoding, { fatal: true }).decode(bytes),
    catch: () => badXml(`it cannot be read as ${encoding}`),
  });
  const parsed = parseXml(text);
  if (parsed instanceof StatusError) return yield* parsed;
  return isDav(parsed, root) ? parsed : yield* badXml(`its root must be ${root}, in the namespace ${DAV}`);
});
