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
