import { StatusError } from "@berth/protocol/error";
import type { HandleEvent } from "@berth/protocol/frame";
import type { ArgsOf, MethodName, Protocol, ResultOf } from "@berth/protocol/method";
import type { Failure } from "@berth/protocol/status";
import type { Effect } from "effect";
import type { Connection } from "../connection/connection.ts";
import type { Handle, HandleKind, NewHandle } from "../connection/handle.ts";

/** A handler's answer "not yet". It runs again, with the same arguments, each time that `key` is woken. */
export class Waiting {
  readonly key: string;
  // A private member makes the class nominal, so that no result passes for it.
  declare private readonly waiting: never;

  constructor(key: string) {
    this.key = key;
  }
}

/**
 * A handler's answer "first I must leave the object". `work` runs outside any transaction, and again if the frame
 * is resent after a crash. The synchronous effect that it gives commits together with the reply.
 */
export class Leaving<Result> {
  readonly work: Effect.Effect<Handled<Result>, StatusError>;
  declare private readonly leaving: never;

  constructor(work: Effect.Effect<Handled<Result>, StatusError>) {
    this.work = work;
  }
}

/** The refusal of a call that opens a handle, which is also told as an event on that handle. */
export class AnnouncedError extends StatusError {
  readonly announcement: Omit<HandleEvent, "on">;

  constructor(failure: Failure, event: string, args: unknown) {
    super(failure);
    this.announcement = { event, args };
  }
}

/** Synchronous. A failure undoes all that the handler did. */
export type Handled<Result> = Effect.Effect<Result | Waiting | Leaving<Result>, StatusError>;

/** One call, as its handler sees it. */
export interface Invocation<State = unknown> {
  readonly handle: Handle<State>;
  readonly connection: Connection;
  /** Tells this call from the connection's others, and stays the same when it is woken or resent. */
  readonly key: string;
  /** The number of the frame, if a resend of it must be recognised. */
  readonly seq: number | undefined;
  /** True if the call has waited and been woken. A resent call starts afresh. */
  readonly resumed: boolean;
  /**
   * True if the frame is a resend that changed nothing at first, and later frames have been applied. Dispatch then
   * refuses any change, but for a method that waits: its handler must tell whether this call could have been waiting.
   */
  readonly overtaken: boolean;
  /** True if the call names a new handle with `as`. */
  readonly opens: boolean;
  /** About how many bytes the frame's replies hold so far. */
  readonly replyBytes: number;
  /** Opens the handle that `as` names. */
  open<Opened>(handle: NewHandle<Opened>): Effect.Effect<Handle<Opened>, StatusError>;
  /** Sends an event with this call's reply. It is not numbered, and is stored only if the reply is. */
  announce(event: HandleEvent): void;
  /** Gives a handle's stream credit, as `Credit` does. */
  credit(handle: Handle, from: number | undefined, until: number): Effect.Effect<void, StatusError>;
}

/** A piece of a stream. */
export interface Chunk {
  readonly event: HandleEvent;
  /** The position after it. Unless it is the last, it must move on. */
  readonly next: number;
  readonly last?: boolean;
  /** About how many bytes the event takes, if the source knows without looking through it. */
  readonly bytes?: number;
}

/**
 * What a handle streams from `position`, using at most `credit` (which is at least 1) positions. It must not write.
 * Positions are the protocol's own: byte offsets, event numbers.
 */
export type Source<State> = (
  handle: Handle<State>,
  position: number,
  credit: number,
) => Effect.Effect<Chunk | Waiting, StatusError>;

/** The rows that the runtime implements for every protocol that lists them. */
export type BuiltIn = "Close" | "Credit" | "GetMetrics";

export type Handler<Args, Result, State> = (args: Args, call: Invocation<State>) => Handled<Result>;

/** One handler for each row of the protocol's table. */
export type Handlers<P extends Protocol, State> = {
  readonly [M in Exclude<MethodName<P>, BuiltIn>]: Handler<ArgsOf<P, M>, ResultOf<P, M>, State>;
};

export interface Implementation {
  readonly protocol: Protocol;
  readonly handlers: Readonly<Record<string, (args: unknown, call: Invocation) => Handled<unknown>>>;
  readonly source: Source<unknown> | undefined;
}

export function implement<P extends Protocol, State>(
  kind: HandleKind<P, State>,
  handlers: NoInfer<Handlers<P, State>>,
  source?: NoInfer<Source<State>>,
): Implementation {
  // Dispatch picks a handler by the handle's kind and decodes its arguments by the same row, which restores the types.
  return { protocol: kind.protocol, handlers, source } as Implementation;
}
