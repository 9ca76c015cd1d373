import type { StatusError } from "@berth/protocol/error";
import { RIGHT } from "@berth/protocol/rights";
import { type Capability, requireRights, Sessions } from "@berth/runtime";
import { Effect } from "effect";
import { notThere } from "../http/target.ts";
import { Entries } from "../store/entries.ts";
import { isDirectory } from "../store/inode.ts";
import { Space } from "../store/space.ts";
import { Xattrs } from "../store/xattrs.ts";
import { activeLocksFor } from "./active-locks.ts";
import { attributeOf, keyOf, markupOf, propertyOf } from "./dead-properties.ts";
import { type Exchange, exchangeIn, isResource, resourceOf } from "./exchange.ts";
import type { GuardNeeds } from "./guard.ts";
import { depthOf } from "./headers.ts";
import { LIVE_PROPERTIES, liveProperty, type Resource, type Surroundings } from "./live-properties.ts";
import { dav, named } from "./markup.ts";
import { description, href, multistatus, statusLine, xmlResponse } from "./responses.ts";
import { ownUrl } from "./urls.ts";
import { badXml, childOf, DAV, type Element, elementsIn, type Name, readXml } from "./xml.ts";

const PAGE_ENTRIES = 256;

type Needs = GuardNeeds | Entries | Space | Xattrs;

interface Query {
  readonly kind: "allprop" | "propname" | "prop";
  /** Those asked for by name, which are reported even if they are missing. */
  readonly names: readonly Name[];
}

function queryOf(body: Element | undefined): Effect.Effect<Query, StatusError> {
  if (body === undefined) return Effect.succeed({ kind: "allprop", names: [] });
  const [kind, other] = (["allprop", "propname", "prop"] as const).filter((each) => childOf(body, each));
  if (kind === undefined || other !== undefined) return badXml("a propfind holds one of prop, allprop and propname");
  return Effect.succeed({ kind, names: elementsIn(childOf(body, kind === "prop" ? "prop" : "include")) });
}

/** One `response`, a property at a time, because a node's properties together may be large. */
function* describe(
  resource: Resource,
  { kind, names }: Query,
  surroundings: Surroundings,
  xattrs: Xattrs["Service"],
): Generator<string> {
  const { id } = resource.node;
  const needsDead = kind !== "prop" || !names.every(liveProperty);
  const dead = needsDead ? xattrs.names(id).flatMap((attribute) => propertyOf(attribute) ?? []) : [];
  const live = [...LIVE_PROPERTIES].filter(([, { onlyByName }]) => kind === "propname" || !onlyByName);
  const implied = kind === "prop" ? [] : [...live.map(([local]) => ({ uri: DAV, local })), ...dead];
  const [asked, stored] = [new Set(names.map(keyOf)), new Set(dead.map(keyOf))];

  const markup = (name: Name, key: string): string | undefined => {
    const property = liveProperty(name);
    if (property !== undefined) {
      const content = property.value(resource, surroundings);
      return content === undefined ? undefined : dav(name.local, kind === "propname" ? "" : content);
    }
    const value = stored.has(key) ? xattrs.get(id, attributeOf(name)) : undefined;
    return value && (kind === "propname" ? named(name) : markupOf(name, value));
  };

  const [open, close] = ["<D:propstat><D:prop>", `</D:prop>${statusLine(200)}</D:propstat>`];
  const missing: string[] = [];
  let isOpen = false;
  yield `<D:response>${href(resource.url)}`;
  for (const [key, name] of new Map([...implied, ...names].map((name) => [keyOf(name), name]))) {
    const found = markup(name, key);
    if (found !== undefined) yield isOpen ? found : open + found;
    else if (asked.has(key)) missing.push(named(name));
    isOpen ||= found !== undefined;
  }
  if (isOpen || missing.length === 0) yield isOpen ? close : open + close;
  if (missing.length > 0) yield dav("propstat", dav("prop", missing.join("")), statusLine(404));
  yield "</D:response>\n";
}

/** Gives the responses, or else the answer that takes their place. */
const survey = Effect.fnUntraced(function* (
  exchange: Exchange,
): Effect.fn.Return<Generator<string> | Response, StatusError, Needs> {
  const { entries, space, xattrs } = yield* Effect.all({ entries: Entries, space: Space, xattrs: Xattrs });
  const { request, session, start, path } = exchange;
  const query = yield* queryOf(yield* readXml(request, "propfind"));
  const depth = yield* depthOf(request, "0", "1");
  const node = yield* session.transact(resourceOf(exchange));
  const lists = isDirectory(node) && depth > 0;
  if (lists) yield* requireRights(start.rights, RIGHT.ENUMERATE, "listing");
  if (lists && depth > 1)
    return xmlResponse(403, "error", dav("propfind-finite-depth") + description("send Depth: 0 or Depth: 1"));

  const surroundings = { space, activeLocks: yield* activeLocksFor(exchange) };
  const url = ownUrl(request, isDirectory(node));
  const name = path.names.at(-1) ?? session.connection.capability.path?.split("/").at(-1) ?? "";
  return (function* (): Generator<string> {
    yield* describe({ node, name, url }, query, surroundings, xattrs);
    for (let after = lists ? "" : undefined; after !== undefined; ) {
      const page = entries.pageWithNodes(node.id, after, PAGE_ENTRIES);
      for (const child of page.filter(isResource)) {
        const childUrl = url + encodeURIComponent(child.name) + (isDirectory(child) ? "/" : "");
        yield* describe({ node: child, name: child.name, url: childUrl }, query, surroundings, xattrs);
      }
      after = page[PAGE_ENTRIES - 1]?.name;
    }
  })();
});

export const findProperties = Effect.fnUntraced(function* (
  request: Request,
  capability: Capability,
): Effect.fn.Return<Response, StatusError, Sessions | Needs> {
  const session = yield* (yield* Sessions).open(capability);
  const respond = Effect.gen(function* () {
    const found = yield* survey(yield* exchangeIn(session, request, RIGHT.GET_ATTRIBUTES));
    if (!(found instanceof Response)) return multistatus(session, found);
    session.close();
    return found;
  });
  return yield* notThere(Effect.onError(respond, () => Effect.sync(session.close)));
});
