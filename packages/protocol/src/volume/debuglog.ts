import { Schema } from "effect";
import { Close, method, type Protocol } from "../method.ts";
import { RightSet, Size } from "../schema.ts";
import { io2NodeMethods, OnConnectionInfo } from "./io2.ts";
import { nodeMethods } from "./node.ts";

const { optionalKey } = Schema;

export const LogRecord = Schema.Struct({
  position: Size.annotate({ description: "Grows from record to record, with gaps." }),
  time: Size.annotate({ description: "Milliseconds since 1970." }),
  event: Schema.Literals(["granted", "revoked", "mounted", "unmounted", "refused"]),
  message: Schema.String,
  jti: optionalKey(Schema.String.annotate({ description: "The id of the token concerned." })),
  sub: optionalKey(Schema.String),
});
export type LogRecord = typeof LogRecord.Type;

export const OpenDebuglog = method({
  doc: "Opens the volume's log of grants, revocations, mounts and refusals.",
  opens: ["Debuglog"],
  rights: ["ADMIN"],
  errors: { ACCESS_DENIED: "not the volume's root" },
});

export const Debuglog = {
  name: "Debuglog",
  doc: "A volume's bounded log. It names tokens by id only.",
  methods: {
    Close,
    Read: method({
      doc: "Reads one page of the records after position `after`, oldest first. With `wait`, it waits for one.",
      args: { after: optionalKey(Size), wait: optionalKey(Schema.Boolean) },
      result: { records: Schema.Array(LogRecord) },
      rights: ["ADMIN"],
      waits: true,
    }),
    Query: nodeMethods.Query,
    Sync: nodeMethods.Sync,
    ...io2NodeMethods,
    Reopen: {
      ...io2NodeMethods.Reopen,
      doc: "Opens the log again, with the same rights or fewer.",
      opens: ["Debuglog"],
      errors: { ACCESS_DENIED: "a right that this handle lacks", WRONG_TYPE: "another protocol, or a flag for files" },
    },
    Io2GetAttributes: {
      ...io2NodeMethods.Io2GetAttributes,
      doc: "Gives the two attributes that the log has.",
      result: Schema.Struct({
        attributes: Schema.Struct({
          protocols: optionalKey(Schema.Array(Schema.Literal("DEBUGLOG"))),
          abilities: optionalKey(RightSet),
        }),
      }),
    },
    Io2UpdateAttributes: {
      ...io2NodeMethods.Io2UpdateAttributes,
      doc: "Always refused: the log has no attribute that can be set.",
      errors: { NOT_SUPPORTED: "always" },
    },
  },
  events: { OnConnectionInfo },
} satisfies Protocol;
