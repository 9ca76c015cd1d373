import { Schema } from "effect";
import { method } from "../method.ts";
import { nameSet, Size, Uint32, Uint64 } from "../schema.ts";
import { STATUS, type Status } from "../status.ts";
import { Representation } from "./representation.ts";

const { optionalKey } = Schema;

/** As a representation, but a linked blob is a `vmofile`, and a store or scene a `service`. */
export const NodeInfo = Schema.Struct({
  ...Representation.fields,
  vmofile: optionalKey(Schema.Struct({ offset: Size, length: Size })),
  service: optionalKey(Schema.Struct({})),
});
export type NodeInfo = typeof NodeInfo.Type;

export const Io1Flags = nameSet([
  "RIGHT_READABLE",
  "RIGHT_WRITABLE",
  "RIGHT_EXECUTABLE",
  "RIGHT_ADMIN",
  "CREATE",
  "CREATE_IF_ABSENT",
  "TRUNCATE",
  "APPEND",
  "DIRECTORY",
  "NOT_DIRECTORY",
  "NODE_REFERENCE",
  "NO_REMOTE",
  "DESCRIBE",
  "BLOCK_DEVICE",
  "CLONE_SAME_RIGHTS",
  "POSIX_WRITABLE",
  "POSIX_EXECUTABLE",
]);
export type Io1Flag = (typeof Io1Flags.Type)[number];

const io1Attributes = {
  mode: Uint32,
  id: Uint64,
  contentSize: Size,
  storageSize: Size,
  linkCount: Size,
  creationTime: Uint64,
  modificationTime: Uint64,
};

/** The event that the flag DESCRIBE asks for. A refusal has no `info`. */
export const OnOpen = Schema.Struct({
  s: Schema.Literals(["OK", ...(Object.keys(STATUS) as Status[])]),
  info: optionalKey(NodeInfo),
});

const GetAttr = method({
  doc: "The io1 form of GetAttributes. `mode` holds the node's type, and its stored permission bits or else the owner's.",
  result: { attributes: Schema.Struct(io1Attributes) },
  rights: ["GET_ATTRIBUTES"],
});

const SetAttr = method({
  doc: "The io1 form of UpdateAttributes: sets the times that `flags` name, and ignores the other fields.",
  args: {
    flags: nameSet(["CREATION_TIME", "MODIFICATION_TIME"]),
    attributes: Schema.Struct({
      mode: optionalKey(Uint32),
      id: optionalKey(Uint64),
      contentSize: optionalKey(Size),
      storageSize: optionalKey(Size),
      linkCount: optionalKey(Size),
      creationTime: optionalKey(Uint64),
      modificationTime: optionalKey(Uint64),
    }),
  },
  rights: ["UPDATE_ATTRIBUTES"],
  denied: "BAD_HANDLE",
  mutates: true,
  errors: { INVALID_ARGS: "`flags` name a time that `attributes` lack" },
});

/** The io1 rows of every node. */
export const io1NodeMethods = {
  DeprecatedClone: method({
    doc: "The io1 form of Clone. It heeds the RIGHT flags or CLONE_SAME_RIGHTS, APPEND and DESCRIBE, and ignores the rest.",
    args: { flags: Io1Flags },
    opens: ["the same protocol"],
    mutates: true,
    errors: { INVALID_ARGS: "CLONE_SAME_RIGHTS with a RIGHT flag", ACCESS_DENIED: "a right that this handle lacks" },
  }),
  DeprecatedDescribe: method({ doc: "The io1 form of Describe: what OnOpen tells.", result: { info: NodeInfo } }),
  GetAttr,
  DeprecatedGetAttr: { ...GetAttr, doc: "Another name for GetAttr." },
  SetAttr,
  DeprecatedSetAttr: { ...SetAttr, doc: "Another name for SetAttr." },
  DeprecatedGetFlags: method({ doc: "The io1 form of GetFlags.", result: { flags: Io1Flags } }),
  DeprecatedSetFlags: method({
    doc: "The io1 form of SetFlags: turns APPEND on or off, and ignores the other flags.",
    args: { flags: Io1Flags },
    errors: { NOT_SUPPORTED: "not a file", BAD_HANDLE: "a node reference" },
  }),
};
