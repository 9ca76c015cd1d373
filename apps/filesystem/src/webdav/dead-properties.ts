import { StatusError } from "@berth/protocol/error";
import { fromUtf8, toUtf8 } from "@berth/protocol/text";
import { escapeText, named, serialize } from "./markup.ts";
import { type Element, elementsIn, type Name, parseXml, textIn } from "./xml.ts";

/** How the properties that clients set are kept as extended attributes. This is a stored format. */
const PREFIX = "user.webdav.";
const ATTRIBUTE_NAME = /^user\.webdav\.\{(.*)\}([^{}]+)$/s;

export const keyOf = ({ uri, local }: Name): string => `{${uri}}${local}`;

export const attributeOf = (name: Name): Uint8Array => toUtf8(PREFIX + keyOf(name));

/** Plain text is kept as it is, and anything else as the whole element. */
export function storedValue(property: Element): Uint8Array {
  const text = textIn(property);
  const isPlain = property.attributes.length + elementsIn(property).length === 0 && !text.startsWith("<");
  return toUtf8(isPlain ? text : serialize(property));
}

/** `markup` parsed, if it is one element called `name`. */
function elementCalled(name: Name, markup: string): Element | undefined {
  const parsed = parseXml(markup);
  return parsed instanceof StatusError || keyOf(parsed) !== keyOf(name) ? undefined : parsed;
}

/** The property that an attribute stands for. Anyone may have set it, so its name may be none that XML allows. */
export function propertyOf(attribute: Uint8Array): Name | undefined {
  const [, uri = "", local] = ATTRIBUTE_NAME.exec(fromUtf8(attribute)) ?? [];
  return local === undefined ? undefined : elementCalled({ uri, local }, named({ uri, local }));
}

/** The property as markup. A value that is not its element is given as text, and so cannot break the document. */
export function markupOf(name: Name, value: Uint8Array): string {
  const text = fromUtf8(value);
  const element = text.startsWith("<") ? elementCalled(name, text) : undefined;
  return element === undefined ? named(name, escapeText(text)) : serialize(element);
}
