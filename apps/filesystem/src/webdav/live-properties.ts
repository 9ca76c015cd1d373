import { mediaTypeOf } from "../http/target.ts";
import { etagOf, type Inode, isDirectory } from "../store/inode.ts";
import type { Space } from "../store/space.ts";
import { dav, escapeText } from "./markup.ts";
import { DAV, type Name } from "./xml.ts";

export interface Resource {
  readonly node: Inode;
  readonly name: string;
  readonly url: string;
}

export interface Surroundings {
  readonly space: Space["Service"];
  activeLocks(resource: Resource): string;
}

interface LiveProperty {
  /** The content as markup, or undefined if this resource has no such property. */
  value(resource: Resource, surroundings: Surroundings): string | undefined;
  /** Left out of `allprop`, as RFC 4331 asks. */
  readonly onlyByName?: true;
}

const dateOf = (ns: string): Date => new Date(Number(BigInt(ns) / 1_000_000n));

const SUPPORTED_LOCKS = ["exclusive", "shared"]
  .map((scope) => dav("lockentry", dav("lockscope", dav(scope)), dav("locktype", dav("write"))))
  .join("");

/** The properties of the DAV namespace that the server computes. */
export const LIVE_PROPERTIES: ReadonlyMap<string, LiveProperty> = new Map(
  Object.entries<LiveProperty>({
    resourcetype: { value: ({ node }) => (isDirectory(node) ? dav("collection") : "") },
    displayname: { value: ({ name }) => escapeText(name) },
    creationdate: { value: ({ node }) => `${dateOf(node.btime).toISOString().slice(0, 19)}Z` },
    getlastmodified: { value: ({ node }) => dateOf(node.mtime).toUTCString() },
    getetag: { value: ({ node }) => `"${etagOf(node)}"` },
    getcontentlength: { value: ({ node }) => (isDirectory(node) ? undefined : String(node.size)) },
    getcontenttype: { value: ({ node, name }) => (isDirectory(node) ? undefined : mediaTypeOf(name)) },
    supportedlock: { value: () => SUPPORTED_LOCKS },
    lockdiscovery: { value: (resource, { activeLocks }) => activeLocks(resource) },
    "quota-used-bytes": { onlyByName: true, value: (_, { space }) => String(space.usedBytes()) },
    "quota-available-bytes": {
      onlyByName: true,
      value: (_, { space }) => String(Math.max(0, space.quota() - space.usedBytes())),
    },
  }),
);

export const liveProperty = ({ uri, local }: Name): LiveProperty | undefined =>
  uri === DAV ? LIVE_PROPERTIES.get(local) : undefined;
