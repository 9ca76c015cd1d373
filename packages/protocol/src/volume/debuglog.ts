import { Schema } from "effect";
import { Close, method, type Protocol } from "../method.ts";
import { Size } from "../schema.ts";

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
      waits: true,
    }),
  },
  events: {},
} satisfies Protocol;
