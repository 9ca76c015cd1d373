import { refuse, type StatusError } from "@berth/protocol/error";
import { holds, missing, type Rights } from "@berth/protocol/rights";
import { Effect } from "effect";

/** For HTTP routes, and for the rights that depend on a call's arguments. The others are in the method tables. */
export function requireRights(held: Rights, needed: Rights, doing: string): Effect.Effect<void, StatusError> {
  if (holds(held, needed)) return Effect.void;
  return refuse("ACCESS_DENIED", `${doing} needs ${missing(held, needed)}, which the token or handle lacks`);
}
