import { Schema } from "effect";
import { LIMITS } from "./limits.ts";
import { FailureSchema, Size, Uint32 } from "./schema.ts";

const { optionalKey } = Schema;

export const Call = Schema.Struct({
  id: Size.annotate({ description: "Echoed in the reply." }),
  on: Uint32.annotate({ description: "The handle. 0 is what the token names." }),
  method: Schema.String,
  as: optionalKey(Uint32.annotate({ description: "The number for the handle that the call opens." })),
  args: optionalKey(Schema.Unknown),
});
export type Call = typeof Call.Type;

export const Ack = Schema.Struct({
  seq: optionalKey(Size.annotate({ description: "Frames up to this one will not be sent again..." })),
  keep: optionalKey(
    Schema.Array(Size)
      .check(Schema.isMaxLength(LIMITS.connectionWaits))
      .annotate({ description: "...but for these, which still have a waiting call." }),
  ),
  event: optionalKey(Size.annotate({ description: "Numbered events up to this one have arrived." })),
});
export type Ack = typeof Ack.Type;

export const Frame = Schema.Struct({
  connection: optionalKey(
    Schema.String.check(
      Schema.isPattern(/^[\w.~-]{1,128}$/, { message: "Expected 1 to 128 letters, digits, or any of _ . ~ -" }),
    ).annotate({ description: "A random id. With it, handles outlive the frame." }),
  ),
  seq: optionalKey(
    Schema.Int.check(Schema.isGreaterThanOrEqualTo(1)).annotate({
      description: "Counts from 1. A frame that is sent again is never applied twice.",
    }),
  ),
  ack: optionalKey(Schema.Union([Size, Ack]).annotate({ description: "A number is short for {seq}." })),
  atomic: optionalKey(Schema.Boolean.annotate({ description: "All calls apply, or none. Volumes only." })),
  close: optionalKey(Schema.Boolean.annotate({ description: "End the connection after the calls." })),
  oneWay: optionalKey(Schema.Boolean.annotate({ description: "No replies; a failed call sends OnError." })),
  lease: optionalKey(
    Schema.Int.check(Schema.isBetween({ minimum: LIMITS.minLeaseMs, maximum: LIMITS.maxLeaseMs })).annotate({
      description: "Milliseconds of silence that the connection survives. Read when it starts.",
    }),
  ),
  wait: optionalKey(Size.annotate({ description: "POST only: wait this many milliseconds for a reply or an event." })),
  token: optionalKey(Schema.String.annotate({ description: "Sockets only: the first token, or a fresh one." })),
  calls: optionalKey(Schema.Array(Call)),
});
export type Frame = typeof Frame.Type;

export const Reply = Schema.Union([
  Schema.Struct({ id: Size, ok: Schema.Unknown }),
  Schema.Struct({ id: Size, error: FailureSchema }),
  Schema.Struct({ id: Size, pending: Schema.Literal(true) }),
]);
export type Reply = typeof Reply.Type;

/** Besides its protocol's own events, any handle can send `Epitaph` and `OnError`, whose `args` are a failure. */
export const HandleEvent = Schema.Struct({
  on: Uint32,
  event: Schema.String,
  args: Schema.Unknown,
  n: optionalKey(Size.annotate({ description: "Set on events that stay stored until they are acknowledged." })),
});
export type HandleEvent = typeof HandleEvent.Type;

export const Answer = Schema.Struct({
  seq: optionalKey(Size.annotate({ description: "Sockets only: the frame that is answered." })),
  replies: Schema.Array(Reply),
  events: Schema.Array(HandleEvent),
  error: optionalKey(FailureSchema.annotate({ description: "Sockets only: the frame as a whole was refused." })),
  ended: optionalKey(FailureSchema.annotate({ description: "Sockets only: the connection is over." })),
});
export type Answer = typeof Answer.Type;
