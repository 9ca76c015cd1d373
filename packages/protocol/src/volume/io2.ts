import { Schema } from "effect";
import { method } from "../method.ts";
import { nameSet, RightSet, Uint64 } from "../schema.ts";
import { AttributesQuery, ImmutableAttributes } from "./attributes.ts";
import { Representation } from "./representation.ts";

const { optionalKey } = Schema;

export const ConnectionOptions = Schema.Struct({
  flags: optionalKey(nameSet(["GET_CONNECTION_INFO", "CONNECT", "APPEND", "TRUNCATE"])),
  protocols: optionalKey(
    nameSet(["CONNECTOR", "DIRECTORY", "FILE", "MEMORY", "POSIX_SOCKET", "PIPE", "DEBUGLOG", "DEVICE", "TTY"]).annotate(
      {
        description: "Those that the caller accepts. Left out, any.",
      },
    ),
  ),
  rights: optionalKey(RightSet.annotate({ description: "Left out, those of this handle." })),
});
export type ConnectionOptions = typeof ConnectionOptions.Type;

export const ConnectionInfo = Schema.Struct({
  representation: optionalKey(Representation),
  rights: optionalKey(RightSet),
  availableOperations: optionalKey(RightSet.annotate({ description: "The rights that the node has a use for." })),
});
export type ConnectionInfo = typeof ConnectionInfo.Type;

/** The event that the flag GET_CONNECTION_INFO asks for. */
export const OnConnectionInfo = Schema.Struct({ info: ConnectionInfo });

export const negotiationErrors = {
  ACCESS_DENIED: "a right that this handle lacks",
  NOT_DIR: "a directory was asked for and a file found",
  NOT_FILE: "a file was asked for and a directory found",
  WRONG_TYPE: "the node speaks none of `protocols`",
  NOT_SUPPORTED: "only sockets or the debug log were asked for",
} as const;

const times = { creationTime: optionalKey(Uint64), modificationTime: optionalKey(Uint64) };

/** The io2 rows of every node. */
export const io2NodeMethods = {
  Reopen: method({
    doc: "The io2 form of Clone: opens the same node again, with fewer rights, other flags or another protocol.",
    args: { options: optionalKey(ConnectionOptions) },
    opens: ["the same protocol", "Memory", "Node"],
    mutates: true,
    errors: negotiationErrors,
  }),
  Io2Describe: method({
    doc: "The io2 form of Describe: the parts of the handle's description that `query` names, or all.",
    args: { query: optionalKey(nameSet(["REPRESENTATION", "RIGHTS", "AVAILABLE_OPERATIONS"])) },
    result: { info: ConnectionInfo },
  }),
  Io2GetToken: method({
    doc: "The io2 form of GetToken, for any node. Rights are checked when the token is used.",
    result: { token: Schema.String },
  }),
  Io2GetAttributes: method({
    doc: "The io2 form of GetAttributes, with one flat table.",
    args: { query: optionalKey(AttributesQuery) },
    result: { attributes: Schema.Struct({ ...ImmutableAttributes.fields, ...times }) },
    rights: ["GET_ATTRIBUTES"],
  }),
  Io2UpdateAttributes: method({
    doc: "The io2 form of UpdateAttributes.",
    args: { attributes: Schema.Struct(times) },
    rights: ["UPDATE_ATTRIBUTES"],
    mutates: true,
  }),
};
