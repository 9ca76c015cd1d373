import type { Failure } from "@berth/protocol/status";
import type { Capability } from "../capability/capability.ts";
import type { Link } from "../frame/link.ts";
import type { Handle } from "./handle.ts";

/**
 * How the client was last seen, which tells a restart from a wake: `socket`, `left` (it closed its socket, or has
 * had its extra lease), or else the `bootId` of the host that took its last POST.
 */
export type Presence = "socket" | "left" | (string & {});

/** One client's handles on this object. */
export interface Connection {
  readonly id: string;
  /** False for the handles of a single frame or request, which are never stored. */
  readonly durable: boolean;
  /** The id of what handle 0 names. */
  readonly root: string;
  readonly leaseMs: number;
  readonly handles: Map<number, Handle>;
  /** What calls on a failed handle report, oldest first. */
  readonly epitaphs: Map<number, Failure>;
  readonly links: Set<Link>;
  /** A fresh token may replace it. */
  capability: Capability;
  /** Set for good when the connection ends. */
  ended: Failure | undefined;
  /** When the client last called. After a wake, the latest that it can have been. */
  seenAt: number;
  /** The stored end of the lease, which is never before the true one. */
  until: number;
  presence: Presence;
  /** A lease that is shorter for a while; see `Leases.shorten`. */
  shortLeaseMs: number | undefined;
}
