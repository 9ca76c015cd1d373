import { refuse, type StatusError } from "@berth/protocol/error";
import { RIGHT } from "@berth/protocol/rights";
import { quote, type Status } from "@berth/protocol/status";
import type { Capability } from "@berth/runtime";
import { Effect, Result } from "effect";
import { notThere } from "../http/target.ts";
import { isDirectory } from "../store/inode.ts";
import { Nodes } from "../store/nodes.ts";
import { Xattrs } from "../store/xattrs.ts";
import { withAttributes } from "../tree/attributes.ts";
import { attributeOf, keyOf, storedValue } from "./dead-properties.ts";
import { begin, type ExchangeNeeds, resourceOf } from "./exchange.ts";
import { parseTime } from "./headers.ts";
import { liveProperty } from "./live-properties.ts";
import { dav, named } from "./markup.ts";
import { type Code, description, href, statusLine, xmlResponse } from "./responses.ts";
import { ownUrl } from "./urls.ts";
import { badXml, childOf, type Element, elementsIn, isDav, readXml, textIn, XML_NAMESPACE } from "./xml.ts";

/** The properties by which clients set a node's times. `lastmodified` is ownCloud's, and rclone uses it. */
const TIMES = new Map<string, "modificationTime" | "creationTime" | "accessTime">([
  ["{DAV:}getlastmodified", "modificationTime"],
  ["{DAV:}lastmodified", "modificationTime"],
  ["{DAV:}creationdate", "creationTime"],
  ["{urn:schemas-microsoft-com:}Win32LastModifiedTime", "modificationTime"],
  ["{urn:schemas-microsoft-com:}Win32CreationTime", "creationTime"],
  ["{urn:schemas-microsoft-com:}Win32LastAccessTime", "accessTime"],
]);

const CODES: Partial<Record<Status, Code>> = { ACCESS_DENIED: 403, NO_SPACE: 507, FILE_BIG: 507 };

interface Instruction {
  readonly property: Element;
  readonly removes: boolean;
}

interface Rejection {
  readonly property: Element;
  readonly error: StatusError;
}

/** The element with the `xml:lang` that is in force there, which is part of a property's value. */
function inheritLanguage(element: Element, parent: Element): Element {
  const languageOf = ({ attributes }: Element): Element["attributes"] =>
    attributes.filter(({ uri, local }) => uri === XML_NAMESPACE && local === "lang");
  if (languageOf(element).length > 0) return element;
  return { ...element, attributes: [...element.attributes, ...languageOf(parent)] };
}

function instructionsIn(body: Element): Instruction[] {
  const steps = elementsIn(body).filter((step) => isDav(step, "set") || isDav(step, "remove"));
  return steps.flatMap((step) => {
    const prop = childOf(step, "prop");
    if (prop === undefined) return [];
    const parent = inheritLanguage(prop, inheritLanguage(step, body));
    return elementsIn(prop).map((each) => ({
      property: inheritLanguage(each, parent),
      removes: isDav(step, "remove"),
    }));
  });
}

const apply = Effect.fnUntraced(function* (
  id: number,
  { property, removes }: Instruction,
): Effect.fn.Return<void, StatusError, Nodes | Xattrs> {
  const { nodes, xattrs } = yield* Effect.all({ nodes: Nodes, xattrs: Xattrs });
  const attribute = TIMES.get(keyOf(property));
  if (attribute !== undefined && !removes) {
    const time = parseTime(textIn(property).trim());
    if (time === undefined) return yield* refuse("INVALID_ARGS", `${quote(textIn(property))} is not a time`);
    nodes.put(yield* withAttributes(nodes.get(id), { [attribute]: time }));
  } else if (liveProperty(property)) yield* refuse("ACCESS_DENIED", `the server computes ${property.local}`);
  else if (removes) xattrs.remove(id, attributeOf(property));
  else yield* xattrs.set(id, attributeOf(property), storedValue(property));
});

function propstats(instructions: readonly Instruction[], rejection: Rejection | undefined): string {
  const others = new Map(instructions.map(({ property }) => [keyOf(property), named(property)]));
  if (rejection !== undefined) others.delete(keyOf(rejection.property));
  const rest = dav("propstat", dav("prop", [...others.values()].join("")), statusLine(rejection ? 424 : 200));
  if (rejection === undefined) return rest;
  const { property, error } = rejection;
  const code = CODES[error.status] ?? 409;
  const condition = code === 403 ? dav("error", dav("cannot-modify-protected-property")) : "";
  const failed = dav("propstat", dav("prop", named(property)), statusLine(code), condition, description(error.message));
  return others.size === 0 ? failed : failed + rest;
}

/** The instructions are carried out in order, and all or none. */
export const patchProperties = Effect.fnUntraced(function* (
  request: Request,
  capability: Capability,
): Effect.fn.Return<Response, StatusError, ExchangeNeeds | Xattrs> {
  const exchange = yield* begin(request, capability, RIGHT.UPDATE_ATTRIBUTES);
  const body = yield* readXml(request, "propertyupdate");
  const instructions = body === undefined ? [] : instructionsIn(body);
  if (instructions.length === 0) return yield* badXml("it names no property to set or remove");

  let url = "";
  const patch = Effect.gen(function* () {
    const node = yield* resourceOf(exchange);
    url = ownUrl(request, isDirectory(node));
    yield* exchange.guard.checkChange(node.id);
    for (const each of instructions)
      yield* Effect.mapError(apply(node.id, each), (error): Rejection => ({ property: each.property, error }));
  });
  const outcome = yield* Effect.result(exchange.session.transact(patch));
  const failure = Result.isFailure(outcome) ? outcome.failure : undefined;
  if (failure !== undefined && !("property" in failure)) return yield* failure;
  return xmlResponse(207, "multistatus", dav("response", href(url), propstats(instructions, failure)));
}, notThere);
