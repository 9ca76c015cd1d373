import { Schema } from "effect";
import { Close, method } from "../method.ts";
import { Bytes, nameSet, Size, Uint32 } from "../schema.ts";
import { TERMINAL_LIMITS } from "./limits.ts";

const { optionalKey } = Schema;

export const WindowSize = Schema.Struct({ width: Uint32, height: Uint32 });
export type WindowSize = typeof WindowSize.Type;

const Signals = nameSet(["READABLE", "OOB", "WRITABLE", "ERROR", "HANGUP"]);
export type Signal = (typeof Signals.Type)[number];

export const PtyEvents = nameSet(["HANGUP", "INTERRUPT", "SUSPEND", "WINDOW_SIZE"]);
export type PtyEvent = (typeof PtyEvents.Type)[number];

/** How the programs ended. There is no `code` after a hang-up. */
export const Exit = Schema.Struct({ code: optionalKey(Schema.Int) });
export type Exit = typeof Exit.Type;

/** One Send or Write, as a stream delivers it. */
export const Piece = Schema.Struct({
  data: Bytes,
  source: Size.annotate({ description: "Who sent it; 0 for Write." }),
  offset: Size.annotate({ description: "Where it begins among its source's bytes. A restart can repeat a piece." }),
  end: Size.annotate({ description: "Where it ends among its source's bytes." }),
  next: Size.annotate({ description: "The stream's position after it." }),
});
export type Piece = typeof Piece.Type;

export const Source = Schema.Int.check(Schema.isGreaterThanOrEqualTo(1)).annotate({
  description: "A random number that names the sender, and that it keeps across connections.",
});

export const SEND = { args: { source: Source, offset: Size, data: Bytes } } as const;

export const SETTLE = {
  doc:
    "Answers once there is room for more and, with `stored`, once all that was sent may be forgotten. " +
    "If `accepted` is below `sent`, send the pieces from there again, cut as before. Those below `released` may go.",
  args: {
    source: Source,
    kept: Size.annotate({ description: "The first offset that the sender still has." }),
    sent: Size,
    stored: optionalKey(Schema.Boolean),
    hurry: optionalKey(Schema.Boolean.annotate({ description: "Store now, not at the next checkpoint." })),
  },
  result: { accepted: Size, released: Size },
  waits: true,
} as const;

export const OPEN_CLIENT = {
  args: {
    id: Uint32,
    session: optionalKey(
      Schema.String.check(Schema.isBetweenLength(1, 64)).annotate({
        description: "A host's random name for its run. Under the same one, unread input outlasts a lapsed lease.",
      }),
    ),
  },
  mutates: true,
  opens: ["PtyClient"],
} as const;

export const SET_WINDOW_SIZE = {
  doc: "Sets the size in character cells, and raises WINDOW_SIZE. The latest call wins.",
  args: { size: WindowSize },
  mutates: true,
} as const;

export const TOO_MANY_CLIENTS = `The terminal has ${TERMINAL_LIMITS.clients} clients.`;

/** The rows that both sides have alike. */
export const DEVICE_METHODS = {
  Describe: method({ doc: "The signals that are raised now.", result: { signals: Signals } }),
  WaitSignals: method({
    doc: "Answers, with all that are raised, once one of `signals` is.",
    args: { signals: Signals.check(Schema.isMinLength(1)) },
    result: { signals: Signals },
    waits: true,
  }),
  Query: method({ doc: "The protocol's name, `fuchsia.hardware.pty.Device`.", result: { protocol: Schema.String } }),
  Close,
};
