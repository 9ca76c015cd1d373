import { Schema } from "effect";
import { Bytes, nameSet, RightSet, Size, Uint32, Uint64 } from "../schema.ts";
import { NODE_TYPE_NAMES } from "./dirents.ts";

const { optionalKey } = Schema;

export const AttributesQuery = nameSet([
  "PROTOCOLS",
  "ABILITIES",
  "CONTENT_SIZE",
  "STORAGE_SIZE",
  "LINK_COUNT",
  "ID",
  "CREATION_TIME",
  "MODIFICATION_TIME",
  "MODE",
  "UID",
  "GID",
  "RDEV",
  "ACCESS_TIME",
  "CHANGE_TIME",
  "OPTIONS",
  "ROOT_HASH",
  "VERITY_ENABLED",
  "CASEFOLD",
  "SELINUX_CONTEXT",
  "WRAPPING_KEY_ID",
  "PENDING_ACCESS_TIME_UPDATE",
]);
export type AttributesQuery = typeof AttributesQuery.Type;

/** `mode`, `uid`, `gid` and `rdev` are kept for clients and never enforced. The last three are NOT_SUPPORTED. */
export const MutableAttributes = Schema.Struct({
  creationTime: optionalKey(Uint64),
  modificationTime: optionalKey(Uint64),
  accessTime: optionalKey(Uint64),
  mode: optionalKey(Uint32),
  uid: optionalKey(Uint32),
  gid: optionalKey(Uint32),
  rdev: optionalKey(Size),
  casefold: optionalKey(Schema.Boolean),
  selinuxContext: optionalKey(Bytes),
  wrappingKeyId: optionalKey(Bytes),
});
export type MutableAttributes = typeof MutableAttributes.Type;

export const NodeType = Schema.Literals(NODE_TYPE_NAMES);

export const ImmutableAttributes = Schema.Struct({
  protocols: optionalKey(Schema.Array(NodeType)),
  abilities: optionalKey(RightSet),
  contentSize: optionalKey(Size),
  storageSize: optionalKey(Size),
  linkCount: optionalKey(Size),
  id: optionalKey(Uint64),
  changeTime: optionalKey(Uint64),
});
export type ImmutableAttributes = typeof ImmutableAttributes.Type;

export const NodeAttributes = Schema.Struct({
  mutableAttributes: MutableAttributes,
  immutableAttributes: ImmutableAttributes,
});
export type NodeAttributes = typeof NodeAttributes.Type;

/** The attributes that most programs want, flat. `etag` changes whenever the content does. */
export const Stat = Schema.Struct({
  type: NodeType,
  id: Uint64,
  size: Size,
  linkCount: Size,
  modificationTime: Uint64,
  changeTime: Uint64,
  creationTime: Uint64,
  accessTime: Uint64,
  etag: Schema.String,
  mode: optionalKey(Uint32),
  uid: optionalKey(Uint32),
  gid: optionalKey(Uint32),
  target: optionalKey(Bytes.annotate({ description: "Where a symlink points." })),
  attached: optionalKey(
    Schema.Struct({ res: Schema.String, root: optionalKey(Schema.String) }).annotate({
      description: "The resource that is attached here. A linked blob also has its `root`.",
    }),
  ),
});
export type Stat = typeof Stat.Type;

/** `stat` is left out for a handle without GET_ATTRIBUTES. */
export const Entry = Schema.Struct({ name: Schema.String, type: NodeType, stat: optionalKey(Stat) });
export type Entry = typeof Entry.Type;

export const Listing = Schema.Struct({
  entries: Schema.Array(Entry),
  next: optionalKey(Schema.String.annotate({ description: "Pass it as `after` for the next page." })),
});
export type Listing = typeof Listing.Type;

export const PackedListing = Schema.Struct({
  names: Schema.String.annotate({ description: "The entries' names, with a slash between each two." }),
  stats: Schema.String.annotate({
    description:
      "A JSON array with, for each name, [d_type, id, size, linkCount, version, modificationTime, mode, changeTime, " +
      "creationTime, accessTime, uid, gid]. What is not set, and a time that equals modificationTime, is null, or " +
      "left off at the end. The `etag` is the id, a hyphen and the version.",
  }),
});
export type PackedListing = typeof PackedListing.Type;

/** With `packed`, `entries` is empty. */
export const Page = Schema.Struct({ ...Listing.fields, packed: optionalKey(PackedListing) });
export type Page = typeof Page.Type;

const relativePath = Schema.String.annotate({ description: "Relative to the call's `path`, for which it is empty." });

const Unlisted = Schema.Struct({ path: relativePath, after: optionalKey(Schema.String) });
export type Unlisted = typeof Unlisted.Type;

export const WalkResult = Schema.Struct({
  pages: Schema.Array(Schema.Struct({ path: relativePath, entries: Page.fields.entries, packed: Page.fields.packed })),
  rest: Schema.Array(Unlisted),
});
export type WalkResult = typeof WalkResult.Type;
