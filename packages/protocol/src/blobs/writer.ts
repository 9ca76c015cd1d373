import { Schema } from "effect";
import { Close, method, type Protocol } from "../method.ts";
import { Bytes, Size } from "../schema.ts";

export const BlobWriter = {
  name: "BlobWriter",
  doc: "Writes one blob through a ring. The blob is invisible until the last BytesReady succeeds.",
  methods: {
    Close: { ...Close, doc: "Ends the writer, and discards its upload if that is unfinished." },
    GetVmo: method({
      doc:
        "Sets the blob's size, reserves it against the quota, and opens the ring. Byte p of the blob goes at ring " +
        "offset p mod `ringSize`. With `resume`, takes over an unfinished upload of the same root, size and `sub`, " +
        "whose writer ends with CANCELED; `offset` is where to go on.",
      args: { size: Size, resume: Schema.optionalKey(Schema.Boolean) },
      result: { ringSize: Size, offset: Size },
      opens: ["Ring"],
      mutates: true,
      errors: {
        BAD_STATE: "an earlier GetVmo succeeded",
        FILE_BIG: "past the largest blob",
        NO_SPACE: "past the store's quota",
        NO_RESOURCES: "the store has too many unfinished uploads",
      },
    }),
    BytesReady: method({
      doc:
        "Takes the next `bytesWritten` bytes from the ring, and releases their range. `stored` is the offset from " +
        "which the upload would resume. Several may be outstanding; they are answered in order.",
      args: { bytesWritten: Size },
      result: { stored: Size },
      mutates: true,
      leaves: true,
      fatal: true,
      errors: {
        BAD_STATE: "there was no GetVmo, or some of the bytes were never written",
        OUT_OF_RANGE: "more than the ring holds",
        BUFFER_TOO_SMALL: "the total would pass the blob's size",
        IO_DATA_INTEGRITY: "the content has another root; nothing is stored",
      },
    }),
  },
  events: {},
} satisfies Protocol;

export const Ring = {
  name: "Ring",
  doc: "A writer's VMO: a ring buffer that the client fills over the network.",
  methods: {
    Close,
    Write: method({
      doc: "Writes at the ring offset `offset`, wrapping at the ring's end. Any size, alignment and order will do.",
      args: { offset: Size, data: Bytes },
      mutates: true,
      errors: {
        OUT_OF_RANGE: "`offset` is outside the ring, or `data` is above 1 MiB",
        BAD_STATE: "part of the range was written and is not yet released by BytesReady, or the upload is over",
        NO_RESOURCES: "the ring holds too many separate pieces",
      },
    }),
  },
  events: {},
} satisfies Protocol;
