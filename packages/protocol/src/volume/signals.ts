import { Schema } from "effect";
import { method } from "../method.ts";
import { nameSet } from "../schema.ts";

const Signals = nameSet(["READABLE", "WRITABLE", "PEER_CLOSED"]);
export type Signal = (typeof Signals.Type)[number];

/** The row that files and pipes share. */
export const WaitSignals = method({
  doc:
    "Waits until one of `signals` is raised, and gives all that are. With none, it answers at once. " +
    "READABLE: a Read would give bytes. WRITABLE: a Write has room. PEER_CLOSED: a pipe's writers have left.",
  args: { signals: Schema.optionalKey(Signals) },
  result: { observed: Signals },
  waits: true,
});
