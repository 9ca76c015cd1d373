import { hasStatus } from "../error.ts";

/** As `Promise.all` for the calls of an atomic frame: it fails with the cause, not with a call that was undone. */
export async function settleAtomic<A>(calls: readonly Promise<A>[]): Promise<A[]> {
  const errors = (await Promise.allSettled(calls)).flatMap((call) => (call.status === "rejected" ? [call.reason] : []));
  if (errors.length > 0) throw errors.find((error) => !hasStatus(error, "CANCELED")) ?? errors[0];
  return Promise.all(calls);
}
