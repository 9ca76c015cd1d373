import { Schema } from "effect";
import { type Method, method } from "./method.ts";
import { VOLUME_LIMITS } from "./volume/limits.ts";

/** A call from one object to another. It may arrive more than once, so it must be idempotent. */
export interface PeerOp<Args = unknown, Result = unknown> extends Method<Args, Result> {
  readonly name: string;
  /** For so long after it is queued, a call that does not arrive is tried every second, and not ever more seldom. */
  readonly urgentMs?: number;
}

export function peerOp<Args, Result>(name: string, row: Method<Args, Result>, urgentMs?: number): PeerOp<Args, Result> {
  return { ...row, name, urgentMs };
}

/** Every object answers this one. It is urgent for as long as a pass that it ends can be alive. */
export const Revoke = peerOp(
  "Revoke",
  method({
    doc: "Ends the token `jti` and its descendants here. `until` is when the last of them expires, if known.",
    args: { jti: Schema.String, until: Schema.optionalKey(Schema.Finite) },
  }),
  VOLUME_LIMITS.passSeconds * 1000,
);
