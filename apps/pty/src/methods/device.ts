import { refuse, type StatusError } from "@berth/protocol/error";
import { LIMITS } from "@berth/protocol/limits";
import type { Piece, Signal } from "@berth/protocol/terminal/device";
import { type Handle, type Handled, type Invocation, Waiting } from "@berth/runtime";
import { Effect } from "effect";
import { after, type Entry } from "../store/log.ts";
import type { Mark } from "../store/marks.ts";
import { WAKE } from "../terminal/wake.ts";

const PROTOCOL = "fuchsia.hardware.pty.Device";

type Raised = { readonly signals: Signal[] };

interface DeviceHandlers<State> {
  Query(): Handled<{ protocol: string }>;
  Describe(args: unknown, call: Invocation<State>): Handled<Raised>;
  WaitSignals(args: { readonly signals: readonly Signal[] }, call: Invocation<State>): Handled<Raised>;
}

/** Signals are worked out from the state whenever they are asked for, so none can be stale. */
export function deviceHandlers<State>(
  levels: (handle: Handle<State>) => Partial<Record<Signal, boolean>>,
): DeviceHandlers<State> {
  const raised = (handle: Handle<State>): Signal[] => {
    const level = levels(handle);
    return (["READABLE", "OOB", "WRITABLE", "HANGUP"] as const).filter((signal) => level[signal]);
  };
  return {
    Query: () => Effect.succeed({ protocol: PROTOCOL }),
    Describe: (_, { handle }) => Effect.sync(() => ({ signals: raised(handle) })),
    WaitSignals: ({ signals: wanted }, { handle }) =>
      Effect.sync(() => {
        const signals = raised(handle);
        if (signals.some((signal) => wanted.includes(signal))) return { signals };
        return new Waiting(wanted.includes("READABLE") || wanted.includes("WRITABLE") ? WAKE.io : WAKE.state);
      }),
  };
}

export function checkSize(
  what: string,
  bytes: number,
  limit: number = LIMITS.transferBytes,
): Effect.Effect<void, StatusError> {
  return bytes > limit ? refuse("OUT_OF_RANGE", `${what} carries at most ${limit} bytes, not ${bytes}`) : Effect.void;
}

/** What is left of `entry` for a reader at `position`. */
export function pieceOf(entry: Entry, position: number): Piece {
  const { data, source, offset, end } = entry;
  const rest = position > entry.position ? data.subarray(position - entry.position) : data;
  return { data: rest, source, offset, end, next: after(entry) };
}

/** The answer to Settle. Pieces that were dropped are asked for again only once they would be taken. */
export function settled(
  mark: Mark,
  { sent, stored }: { sent: number; stored?: boolean },
  hasRoom: () => boolean,
): Mark | Waiting {
  const isReady = stored && mark.accepted >= sent ? mark.released >= sent : hasRoom();
  return isReady ? { ...mark } : new Waiting(WAKE.senders);
}
