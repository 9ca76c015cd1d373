import { Schema } from "effect";
import { method } from "../method.ts";
import { peerOp } from "../peer.ts";
import { Size } from "../schema.ts";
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
