import { Schema } from "effect";
import { type Method, method } from "./method.ts";

/** A call from one object to another. It may arrive more than once, so it must be idempotent. */
export interface PeerOp<Args = unknown, Result = unknown> extends Method<Args, Result> {
  readonly name: string;
}

export function peerOp<Args, Result>(name: string, row: Method<Args, Result>): PeerOp<Args, Result> {
  return { ...row, name };
}

/** Every object answers this one. */
export const Revoke = peerOp(
  "Revoke",
  method({
    doc: "Ends the token `jti` and its descendants here. `until` is when the last of them expires, if known.",
    args: { jti: Schema.String, until: Schema.optionalKey(Schema.Finite) },
  }),
);
