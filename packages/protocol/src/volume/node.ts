import { Schema } from "effect";
import { Close, method, type Protocol } from "../method.ts";
import { Bytes, RightSet, Size, Uint32, Uint64 } from "../schema.ts";
import { AttributesQuery, MutableAttributes, NodeAttributes, Stat } from "./attributes.ts";
import { OpenFlags } from "./flags.ts";
import { io1NodeMethods, OnOpen } from "./io1.ts";
import { io2NodeMethods, OnConnectionInfo } from "./io2.ts";
import { Representation } from "./representation.ts";
import { xattrMethods } from "./xattrs.ts";

const { optionalKey } = Schema;

/** A token from GetToken, or the number of one of the caller's own handles, which saves a round trip. */
export const HandleToken = Schema.Union([Schema.String, Uint32]);
export type HandleToken = typeof HandleToken.Type;

export const nodeEvents = { OnRepresentation: Representation, OnOpen, OnConnectionInfo };

const Clone = method({
  doc: "Opens another handle on the same node, with the same rights and flags, at offset 0.",
  opens: ["the same protocol"],
});

const UpdateAttributes = method({
  doc: "Sets the attributes that are given.",
  args: MutableAttributes.fields,
  rights: ["UPDATE_ATTRIBUTES"],
  mutates: true,
  errors: { NOT_SUPPORTED: "casefold, SELinux or encryption keys" },
});

const FilesystemInfo = Schema.Struct({
  totalBytes: Size.annotate({ description: "The quota." }),
  usedBytes: Size,
  totalNodes: Size.annotate({ description: "The nodes in use, and the empty files that would still fit." }),
  usedNodes: Size,
  freeSharedPoolBytes: Size,
  fsId: Uint64.annotate({ description: "Changes when the volume is destroyed and made again." }),
  blockSize: Size,
  maxFilenameSize: Size,
  fsType: Uint32,
  name: Schema.String,
});

/** What even a node reference answers. */
const referenceMethods = {
  Close,
  Clone,
  Clone2: { ...Clone, doc: "Another name for Clone." },
  Query: method({
    doc: "Names the protocol that the handle speaks, such as `fuchsia.io.File`.",
    result: { protocol: Schema.String },
  }),
  Describe: method({
    doc: "Gives what is particular to the protocol: a file's append mode, a symlink's target, or memory's size.",
    result: { isAppend: optionalKey(Schema.Boolean), target: optionalKey(Bytes), size: optionalKey(Size) },
  }),
  GetConnectionInfo: method({ doc: "Gives the handle's rights.", result: { rights: RightSet } }),
  GetFlags: method({ doc: "Gives the handle's protocol, rights and append mode.", result: { flags: OpenFlags } }),
  GetAttributes: method({
    doc:
      "Reads the attributes that `query` names, or all of them if it is left out. Those that the node lacks are absent. " +
      "PENDING_ACCESS_TIME_UPDATE first sets the access time, if it is a day old or not after the last change.",
    args: { query: optionalKey(AttributesQuery) },
    result: NodeAttributes.fields,
    rights: ["GET_ATTRIBUTES"],
    mutates: true,
  }),
  Stat: method({
    doc: "Reads the common attributes of this node, or of the one at `path` under this directory.",
    args: { path: optionalKey(Schema.String) },
    result: Stat.fields,
    rights: ["GET_ATTRIBUTES"],
    errors: { NOT_FOUND: "no such entry", NOT_DIR: "an inner name is not a directory", BAD_PATH: "malformed path" },
  }),
};

/** The rows of every handle on a node, but for a reference. */
export const nodeMethods = {
  ...referenceMethods,
  UpdateAttributes,
  SetFlags: method({
    doc: "Turns a file's append mode on or off.",
    args: { flags: optionalKey(OpenFlags) },
    errors: { INVALID_ARGS: "a flag other than FILE_APPEND", NOT_SUPPORTED: "not a file" },
  }),
  QueryFilesystem: method({ doc: "Gives the volume's quota and usage.", result: { info: FilesystemInfo } }),
  ...xattrMethods,
  Sync: method({ doc: "Does nothing more: every acknowledged change is already stored." }),
  ...io1NodeMethods,
  ...io2NodeMethods,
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
  methods: {
    ...referenceMethods,
    UpdateAttributes: {
      ...UpdateAttributes,
      doc: "Always refused: a reference never has the right.",
      denied: "BAD_HANDLE",
    },
    ...io1NodeMethods,
    ...io2NodeMethods,
  },
  events: nodeEvents,
} satisfies Protocol;

export const Symlink = {
  name: "Symlink",
  doc: "A symbolic link. The server stores its target and never follows it.",
  methods: {
    ...nodeMethods,
    LinkInto,
    Open: method({
      doc: "Always refused: no path leads through a symlink.",
      args: { path: Schema.String, flags: optionalKey(OpenFlags), options: optionalKey(Schema.Unknown) },
      opens: [],
      errors: { NOT_DIR: "always" },
    }),
  },
  events: nodeEvents,
} satisfies Protocol;
