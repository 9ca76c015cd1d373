import { Schema } from "effect";
import { Credit, method, type Protocol } from "../method.ts";
import { Bytes, Size } from "../schema.ts";
import { LinkInto, nodeEvents, nodeMethods } from "./node.ts";
import { wholeFileMethods } from "./whole-file.ts";

export const SeekOrigin = Schema.Literals(["START", "CURRENT", "END"]);
export type SeekOrigin = typeof SeekOrigin.Type;

const reading = {
  result: { data: Bytes },
  rights: ["READ_BYTES"],
  errors: { OUT_OF_RANGE: "`count` is above 8192" },
} as const;

const writing = {
  result: { actualCount: Size },
  rights: ["WRITE_BYTES"],
  mutates: true,
  errors: { OUT_OF_RANGE: "more than 8192 bytes", NO_SPACE: "the volume is full", FILE_BIG: "past the largest file" },
} as const;

export const File = {
  name: "File",
  doc: "A sequence of bytes. Each handle has its own offset.",
  methods: {
    ...nodeMethods,
    LinkInto: { ...LinkInto, rights: ["READ_BYTES", "WRITE_BYTES", "GET_ATTRIBUTES", "UPDATE_ATTRIBUTES"] },
    Credit,
    ...wholeFileMethods,
    Read: method({
      doc: "Reads at the offset and moves it. A short read is the end.",
      args: { count: Size },
      ...reading,
    }),
    ReadAt: method({ doc: "Reads at `offset`.", args: { count: Size, offset: Size }, ...reading }),
    Write: method({
      doc: "Writes at the offset, or at the end in append mode, and moves the offset.",
      args: { data: Bytes },
      ...writing,
    }),
    WriteAt: method({
      doc: "Writes at `offset`, in append mode too.",
      args: { data: Bytes, offset: Size },
      ...writing,
    }),
    Seek: method({
      doc: "Moves the offset. It may pass the end; a later write leaves a hole.",
      args: { origin: SeekOrigin, offset: Schema.Int },
      result: { offsetFromStart: Size },
      errors: { INVALID_ARGS: "the offset would be negative or overflow" },
    }),
    Resize: method({
      doc: "Cuts the file, or grows it with a hole.",
      args: { length: Size },
      rights: ["WRITE_BYTES"],
      mutates: true,
      errors: { FILE_BIG: "past the largest file" },
    }),
  },
  events: {
    ...nodeEvents,
    /** The stream that Credit starts. Positions are byte offsets. */
    OnData: Schema.Struct({ offset: Size, data: Bytes, end: Schema.Boolean }),
  },
} satisfies Protocol;
