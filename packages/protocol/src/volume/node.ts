import { Schema } from "effect";
import { Close, method, type Protocol } from "../method.ts";
import { Bytes, Uint32 } from "../schema.ts";
import { AttributesQuery, MutableAttributes, NodeAttributes, Stat } from "./attributes.ts";

const { optionalKey } = Schema;

/** A token from GetToken, or the number of one of the caller's own handles, which saves a round trip. */
export const HandleToken = Schema.Union([Schema.String, Uint32]);
export type HandleToken = typeof HandleToken.Type;

const attributes = optionalKey(NodeAttributes);

/** Which protocol an Open settled on. Exactly one member is present. */
export const Representation = Schema.Struct({
  node: optionalKey(Schema.Struct({ attributes })),
  directory: optionalKey(Schema.Struct({ attributes })),
  file: optionalKey(Schema.Struct({ isAppend: Schema.Boolean, attributes })),
  symlink: optionalKey(Schema.Struct({ target: Bytes, attributes })),
});
export type Representation = typeof Representation.Type;

export const nodeEvents = { OnRepresentation: Representation };

/** What even a node reference answers. */
const referenceMethods = {
  Close,
  Clone: method({
    doc: "Opens another handle on the same node, with the same rights and flags, at offset 0.",
    opens: ["the same protocol"],
  }),
  GetAttributes: method({
    doc: "Reads the attributes that `query` names, or all of them if it is left out.",
    args: { query: optionalKey(AttributesQuery) },
    result: NodeAttributes.fields,
    rights: ["GET_ATTRIBUTES"],
  }),
  Stat: method({
    doc: "Reads the common attributes of this node, or of the one at `path` under this directory.",
    args: { path: optionalKey(Schema.String) },
    result: Stat.fields,
    rights: ["GET_ATTRIBUTES"],
    errors: { NOT_FOUND: "no such entry", NOT_DIR: "an inner name is not a directory", BAD_PATH: "malformed path" },
  }),
};

/** The rows that files, directories and symlinks share. */
export const nodeMethods = {
  ...referenceMethods,
  UpdateAttributes: method({
    doc: "Sets the attributes that are given.",
    args: MutableAttributes.fields,
    rights: ["UPDATE_ATTRIBUTES"],
    mutates: true,
    errors: { NOT_SUPPORTED: "casefold, SELinux or encryption keys" },
  }),
  Sync: method({ doc: "Does nothing more: every acknowledged change is already stored." }),
};

/** The row that files and symlinks share. */
export const LinkInto = method({
  doc: "Gives this node another name, or an unnamed temporary file its first. The destination needs MODIFY_DIRECTORY.",
  args: { dstParentToken: HandleToken, dst: Schema.String },
  rights: ["READ_BYTES", "WRITE_BYTES", "GET_ATTRIBUTES"],
  mutates: true,
  errors: { ALREADY_EXISTS: "`dst` exists", NOT_FOUND: "the node's last name is gone, or it was made not linkable" },
});

export const Node = {
  name: "Node",
  doc: "A node reference: it shows a node's attributes and gives no access to its content.",
  methods: referenceMethods,
  events: nodeEvents,
} satisfies Protocol;

export const Symlink = {
  name: "Symlink",
  doc: "A symbolic link. The server stores its target and never follows it.",
  methods: {
    ...nodeMethods,
    LinkInto,
    Describe: method({ doc: "Reads the target.", result: { target: Bytes } }),
  },
  events: nodeEvents,
} satisfies Protocol;
