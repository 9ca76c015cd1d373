import { Schema } from "effect";
import { method, type Protocol } from "../method.ts";
import { Bytes, Size } from "../schema.ts";
import { nodeEvents, nodeMethods } from "./node.ts";
import { WaitSignals } from "./signals.ts";

export const Pipe = {
  name: "Pipe",
  doc: "A bounded queue of bytes with a name. Open with PROTOCOL_PIPE and a flag that creates makes one.",
  methods: {
    ...nodeMethods,
    WaitSignals,
    Read: method({
      doc: "Takes up to `count` bytes. `end` is true if there are none, and the writers have left.",
      args: { count: Size },
      result: { data: Bytes, end: Schema.Boolean },
      rights: ["READ_BYTES"],
      mutates: true,
      errors: { SHOULD_WAIT: "the pipe is empty", OUT_OF_RANGE: "`count` is above 8192" },
    }),
    Write: method({
      doc: "Adds all of `data`, or none of it.",
      args: { data: Bytes },
      result: { actualCount: Size },
      rights: ["WRITE_BYTES"],
      mutates: true,
      errors: { SHOULD_WAIT: "it does not fit", OUT_OF_RANGE: "more than 8192 bytes", NO_SPACE: "the volume is full" },
    }),
  },
  events: nodeEvents,
} satisfies Protocol;
