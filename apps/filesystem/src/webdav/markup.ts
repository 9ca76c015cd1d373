import { type Element, type Name, XML_NAMESPACE } from "./xml.ts";

const UNSAFE = /[&<>"\r]|[^\t\n\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const REFERENCES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\r": "&#13;",
};

/** A character that XML cannot carry even as a reference becomes U+FFFD. */
export const escapeText = (text: string): string => text.replace(UNSAFE, (char) => REFERENCES[char] ?? "\ufffd");

const quoted = (text: string): string => `"${escapeText(text).replaceAll("\n", "&#10;").replaceAll("\t", "&#9;")}"`;
const qualified = ({ prefix, local }: { prefix: string; local: string }): string =>
  prefix === "" ? local : `${prefix}:${local}`;
const tag = (name: string, attributes: string, content: string): string =>
  content === "" ? `<${name}${attributes}/>` : `<${name}${attributes}>${content}</${name}>`;

/** An element of the DAV namespace, for a document that binds it to `D`. `content` is markup. */
export const dav = (local: string, ...content: string[]): string => tag(`D:${local}`, "", content.join(""));

/** An element of any namespace. `content` is markup. */
export function named({ uri, local }: Name, content = ""): string {
  return uri === XML_NAMESPACE ? tag(`xml:${local}`, "", content) : tag(local, ` xmlns=${quoted(uri)}`, content);
}

/** The element with its own prefixes. It means the same in any document that has no default namespace. */
export function serialize(
  element: Element,
  scope: ReadonlyMap<string, string> = new Map(Object.entries({ "": "", xml: XML_NAMESPACE })),
): string {
  const used = [element, ...element.attributes.filter(({ prefix }) => prefix !== "")];
  const needed = new Map([
    ...Object.entries(element.declares),
    ...used.map(({ prefix, uri }): [string, string] => [prefix, uri]),
  ]);
  const added = [...needed].filter(([prefix, uri]) => scope.get(prefix) !== uri);
  const inner = added.length === 0 ? scope : new Map([...scope, ...added]);
  const attributes = [
    ...added.map(([prefix, uri]) => ` xmlns${prefix && `:${prefix}`}=${quoted(uri)}`),
    ...element.attributes.map((attribute) => ` ${qualified(attribute)}=${quoted(attribute.value)}`),
  ];
  const content = element.children.map((child) =>
    typeof child === "string" ? escapeText(child) : serialize(child, inner),
  );
  return tag(qualified(element), attributes.join(""), content.join(""));
}
