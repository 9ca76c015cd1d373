import { Schema } from "effect";
import { Credit, method, type Protocol } from "../method.ts";
import { Bytes, nameSet, Size } from "../schema.ts";
import { Directory } from "./directory.ts";
import { lockMethods } from "./locks.ts";
import { memoryOpeners } from "./memory.ts";
import { LinkInto, nodeEvents, nodeMethods } from "./node.ts";
import { WaitSignals } from "./signals.ts";
import { wholeFileMethods } from "./whole-file.ts";

export const SeekOrigin = Schema.Literals(["START", "CURRENT", "END"]);
export type SeekOrigin = typeof SeekOrigin.Type;

const AllocateModes = nameSet([
  "KEEP_SIZE",
  "UNSHARE_RANGE",
  "PUNCH_HOLE",
  "COLLAPSE_RANGE",
  "ZERO_RANGE",
  "INSERT_RANGE",
]);
export type AllocateMode = (typeof AllocateModes.Type)[number];

const reading = {
  result: { data: Bytes },
  rights: ["READ_BYTES"],
  leaves: true,
  errors: { OUT_OF_RANGE: "`count` is above 8192" },
} as const;

const writing = {
  result: { actualCount: Size },
  rights: ["WRITE_BYTES"],
  mutates: true,
  errors: { OUT_OF_RANGE: "more than 8192 bytes", NO_SPACE: "the volume is full", FILE_BIG: "past the largest file" },
} as const;

const Resize = method({
  doc: "Cuts the file, or grows it with a hole.",
  args: { length: Size },
  rights: ["WRITE_BYTES"],
  mutates: true,
  errors: { FILE_BIG: "past the largest file" },
});

export const File = {
  name: "File",
  doc: "A sequence of bytes. Each handle has its own offset.",
  methods: {
    ...nodeMethods,
    LinkInto: { ...LinkInto, rights: ["READ_BYTES", "WRITE_BYTES", "GET_ATTRIBUTES", "UPDATE_ATTRIBUTES"] },
    Credit,
    Open: {
      ...Directory.methods.Open,
      doc: "Opens this file again, as a directory's Open would. `path` must be `.`. It serves a token for one file.",
      opens: ["File", "Node"],
      errors: { NOT_DIR: "any other path, or a directory was asked for" },
    },
    ...wholeFileMethods,
    ...lockMethods,
    WaitSignals,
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
    Resize,
    Truncate: { ...Resize, doc: "The io1 name of Resize." },
    Allocate: method({
      doc:
        "Reserves room for a range and grows the file to hold it, or does what `mode` says, as Linux's `fallocate` does. " +
        "A reserved range counts against the quota, and writing to it needs no more.",
      args: { offset: Size, length: Size, mode: Schema.optionalKey(AllocateModes) },
      rights: ["WRITE_BYTES"],
      mutates: true,
      errors: {
        INVALID_ARGS: "no length, or a range to insert or collapse that is not whole blocks inside the file",
        NOT_SUPPORTED: "modes that do not go together",
        OUT_OF_RANGE: "more than 64 MiB to reserve, free or move",
        FILE_BIG: "past the largest file",
        NO_SPACE: "the volume is full",
      },
    }),
    ...memoryOpeners,
  },
  events: {
    ...nodeEvents,
    /** The stream that Credit starts. Positions are byte offsets. */
    OnData: Schema.Struct({ offset: Size, data: Bytes, end: Schema.Boolean }),
  },
} satisfies Protocol;
