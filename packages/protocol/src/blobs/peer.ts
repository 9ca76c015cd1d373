import { Schema } from "effect";
import { method } from "../method.ts";
import { peerOp } from "../peer.ts";
import { Bytes, Size } from "../schema.ts";
import { MerkleRoot } from "./store.ts";

const reference = { root: MerkleRoot, holder: Schema.String.check(Schema.isBetweenLength(1, 1024)) };

export const RetainBlob = peerOp(
  "RetainBlob",
  method({
    doc: "Keeps a blob from being deleted until `holder` releases it. A `token` must be live and able to read it.",
    args: { ...reference, token: Schema.optionalKey(Schema.String) },
    result: { size: Size },
    errors: { NOT_FOUND: "the store has no such blob" },
  }),
);

export const ReleaseBlob = peerOp(
  "ReleaseBlob",
  method({ doc: "Undoes RetainBlob. A reference that is not there is no error.", args: reference }),
);

export const ReadBlob = peerOp(
  "ReadBlob",
  method({
    doc: "Reads up to 1 MiB of a blob that the caller retains, verified against the root. A short read is the end.",
    args: { root: MerkleRoot, offset: Size, length: Size },
    result: { data: Bytes },
    errors: { NOT_FOUND: "the store has no such blob", IO_DATA_INTEGRITY: "the stored bytes are damaged or missing" },
  }),
);
