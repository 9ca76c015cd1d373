import { method, type Protocol } from "../method.ts";
import { Bytes, nameSet, Size } from "../schema.ts";
import { nodeEvents, nodeMethods } from "./node.ts";

const VmoFlags = nameSet(["READ", "WRITE", "EXECUTE", "PRIVATE_CLONE", "SHARED_BUFFER"]);
export type VmoFlag = (typeof VmoFlags.Type)[number];

const opensMemory = {
  args: { flags: VmoFlags },
  result: { size: Size },
  opens: ["Memory"],
  mutates: true,
  errors: {
    ACCESS_DENIED: "the handle lacks the right behind a flag",
    INVALID_ARGS: "both PRIVATE_CLONE and SHARED_BUFFER",
    NO_RESOURCES: "the file has too many snapshots",
    NO_SPACE: "the volume is full",
  },
} as const;

const GetBackingMemory = method({
  doc:
    "Opens the file as memory: a snapshot with PRIVATE_CLONE, and else a live view. READ needs READ_BYTES, " +
    "WRITE needs WRITE_BYTES, and EXECUTE a right that no file gives.",
  ...opensMemory,
});

/** The rows of a file that open a Memory handle. */
export const memoryOpeners = {
  GetBackingMemory,
  GetMemRange: { ...GetBackingMemory, doc: "The io2 name of GetBackingMemory." },
  GetBuffer: method({ doc: "The io1 form of GetBackingMemory, in which EXECUTE means READ.", ...opensMemory }),
};

export const Memory = {
  name: "Memory",
  doc:
    "A file's bytes, addressed by offset. A live view shares them with the file. A snapshot keeps them as they were, " +
    "and its own writes stay private; it ends with an epitaph if the volume cannot keep what the file overwrites.",
  methods: {
    ...nodeMethods,
    GetSize: method({ doc: "Gives the length, which for a live view follows the file's.", result: { size: Size } }),
    ReadAt: method({
      doc: "Reads at `offset`. A short read is the end.",
      args: { count: Size, offset: Size },
      result: { data: Bytes },
      rights: ["READ_BYTES"],
      errors: { OUT_OF_RANGE: "`count` is above 8192" },
    }),
    WriteAt: method({
      doc: "Writes at `offset`. Memory never grows.",
      args: { data: Bytes, offset: Size },
      result: { actualCount: Size },
      rights: ["WRITE_BYTES"],
      mutates: true,
      errors: { OUT_OF_RANGE: "more than 8192 bytes, or past the end", NO_SPACE: "the volume is full" },
    }),
  },
  events: nodeEvents,
} satisfies Protocol;
