import type { StatusError } from "@berth/protocol/error";
import type { Failure } from "@berth/protocol/status";
import { Context, type Effect } from "effect";
import type { Capability } from "../capability/capability.ts";
import type { NewHandle } from "../connection/handle.ts";
import type { Implementation } from "../frame/handlers.ts";
import type { PeerHandler } from "./peers.ts";

export interface Root {
  /** Equal for two tokens exactly if they open the same thing. */
  readonly id: string;
  readonly handle: NewHandle;
}

/** What a service tells the runtime about one kind of object. Every effect here is synchronous. */
export class Domain extends Context.Service<
  Domain,
  {
    /** Whether frames may say `atomic`. */
    readonly atomicFrames?: boolean;
    readonly implementations: readonly Implementation[];
    readonly peerHandlers?: readonly PeerHandler[];
    /** Runs once after a wake, when the sockets that survived have rejoined their connections and their waits. */
    resumed?(): void;
    /** Asked after each alarm. If true, the database is erased with no tombstone, so it suits no object that tokens name. */
    isSpent?(): boolean;
    /** Handle 0 for this token: its `pin` if it has one, else what its `path` names now. */
    root(capability: Capability): Effect.Effect<Root, StatusError>;
    /** The `path` and `pin` claims of a token derived from `parent` for `path`, which is relative to its root. */
    pin(parent: Capability, path: string | undefined): Effect.Effect<{ path?: string; pin: string }, StatusError>;
    /** Hears of each call, request and socket that gets ACCESS_DENIED. It may run outside a transaction, and must not write. */
    refused?(capability: Capability, action: string, failure: Failure): void;
    /** The URL path from which a download link's root is fetched. */
    downloadPath?(capability: Capability): string | undefined;
  }
>()("berth/Domain") {}

export function noteRefusal(domain: Domain["Service"], capability: Capability, action: string, failure: Failure): void {
  if (failure.status === "ACCESS_DENIED") domain.refused?.(capability, action, failure);
}
