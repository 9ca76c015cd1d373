import type { HandleEvent } from "@berth/protocol/frame";
import type { EventName, EventOf, Protocol } from "@berth/protocol/method";
import type { Rights } from "@berth/protocol/rights";
import type { Connection } from "./connection.ts";

export interface HandleInit<State = unknown> {
  readonly rights: Rights;
  /** Plain data that CBOR can carry. It is stored, so its shape is part of the service's format. */
  readonly state: State;
  /** Names for what the handle keeps open, by which `Handles.holding` finds it. */
  readonly holds?: readonly string[];
}

/** One open thing. Only `Handles` changes it. */
export interface Handle<State = unknown> {
  /** Unique among the object's open handles, and the same after a restart. */
  readonly id: string;
  readonly connection: Connection;
  readonly number: number;
  /** The name of the protocol that it speaks. */
  readonly kind: string;
  readonly rights: Rights;
  readonly holds: readonly string[];
  state: State;
  token: string | undefined;
  closed: boolean;
}

/** Ties a protocol to the state that its handles carry. */
export class HandleKind<P extends Protocol, State> {
  readonly protocol: P;

  constructor(protocol: P) {
    this.protocol = protocol;
  }

  is(handle: Handle): handle is Handle<State> {
    return handle.kind === this.protocol.name;
  }

  /** What `Handles.open` and `Domain.root` take. */
  init(init: HandleInit<State>): HandleInit<State> & { readonly kind: string } {
    return { ...init, kind: this.protocol.name };
  }

  event<E extends EventName<P>>(handle: Handle<State>, event: E, args: EventOf<P, E>): HandleEvent {
    return { on: handle.number, event, args };
  }
}

export type NewHandle<State = unknown> = HandleInit<State> & { readonly kind: string };
