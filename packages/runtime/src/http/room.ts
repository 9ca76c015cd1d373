import { refuse, type StatusError } from "@berth/protocol/error";
import { KiB, LIMITS } from "@berth/protocol/limits";
import { Effect } from "effect";
import { Budget, type Lease } from "../budget.ts";
import { credentialOf } from "./credentials.ts";

/** The pieces of a body when memory is short. Every larger piece is a multiple of it. */
export const NARROW_BYTES: number = 64 * KiB;
const PATIENCE_MS = 10_000;
const UNCOUNTED: Lease = { renew() {}, release() {} };

const bodies = new Budget();

/** The right to hold `bytes` of one body in memory. */
export interface Room extends Lease {
  readonly bytes: number;
}

/**
 * Room for `wanted` bytes while half of the isolate's is free, and else for `least`, which it waits for. So slow
 * clients make the others' pieces small long before they make them wait.
 */
export function takeRoom(request: Request, wanted: number, least: number): Effect.Effect<Room, StatusError> {
  return Effect.suspend(() => {
    if (wanted <= LIMITS.smallBodyBytes + 1) return Effect.succeed({ ...UNCOUNTED, bytes: wanted });
    const holder = credentialOf(request)?.token;
    const wide = bodies.tryTake(LIMITS.bodyBytes / 2, { amount: wanted, holder });
    if (wide !== undefined) return Effect.succeed({ ...wide, bytes: wanted });
    return Effect.flatMap(
      Effect.promise(() => bodies.take(LIMITS.bodyBytes, PATIENCE_MS, { amount: least, holder })),
      (lease) =>
        lease === undefined
          ? refuse("UNAVAILABLE", "the server is busy with other transfers; try again", "SERVICE_UNAVAILABLE")
          : Effect.succeed({ ...lease, bytes: least }),
    );
  });
}
