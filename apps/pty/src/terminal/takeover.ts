import { refuse, type StatusError } from "@berth/protocol/error";
import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import type { Connection, Connections } from "@berth/runtime";
import { Effect } from "effect";

const REPLACED = refuse("PEER_CLOSED", "another host took the terminal over while this one was away").failure;

/** Its socket has closed. One that polls, or whose socket is only silent, keeps its clients for its whole lease. */
export const hasLeft = ({ links, presence }: Connection): boolean => links.size === 0 && presence === "left";

/** Ends the connections of hosts that have left, unless one may be just about to come back. */
export function takeOver(
  connections: Connections["Service"],
  hosts: readonly Connection[],
): Effect.Effect<void, StatusError> {
  if (hosts.some(({ seenAt }) => Date.now() - seenAt < TERMINAL_LIMITS.hostAwayMs)) {
    return refuse("SHOULD_WAIT", "the terminal's host lost its socket a moment ago, and may come back; try again");
  }
  return Effect.sync(() => {
    for (const host of hosts) connections.end(host, REPLACED);
  });
}
