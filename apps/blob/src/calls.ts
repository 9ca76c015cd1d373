// What the front, a store and its uploads ask of each other.
import { MerkleRoot, StoredBlob } from "@berth/protocol/blobs/store";
import { method } from "@berth/protocol/method";
import { peerOp } from "@berth/protocol/peer";
import { Bytes, Size } from "@berth/protocol/schema";
import type { Address } from "@berth/runtime";
import { Schema } from "effect";

const { optionalKey } = Schema;
const { String: Text, Boolean: Flag } = Schema;

export const uploadAddress = (id: string): Address => ({ kind: "upload", name: id });

/** How the bytes come: through a writer's ring, by tus, or as the body of one request. */
export const UploadKind = Schema.Literals(["ring", "tus", "body"]);
export type UploadKind = typeof UploadKind.Type;

/** What the store knows of an upload. */
export const Ticket = Schema.Struct({
  id: Text,
  kind: UploadKind,
  size: optionalKey(Size),
  /** How many bytes it may take before it must ask again. */
  reserved: Size,
  metadata: optionalKey(Text),
  expiresMs: Size,
  stored: optionalKey(StoredBlob),
});
export type Ticket = typeof Ticket.Type;

/** What an uploader says of its content. Once said, neither can change. */
const declared = { size: optionalKey(Size), root: optionalKey(MerkleRoot) };

export const BeginUpload = peerOp(
  "BeginUpload",
  method({
    doc: "Starts an upload, or with `resume` finds one. With `ifAbsent`, a stored root is refused.",
    args: {
      token: Text,
      kind: UploadKind,
      ...declared,
      metadata: optionalKey(Text),
      resume: optionalKey(Flag),
      ifAbsent: optionalKey(Flag),
    },
    result: { ...Ticket.fields, resumed: Flag },
  }),
);

export const AdmitUpload = peerOp(
  "AdmitUpload",
  method({
    doc: "Checks that the token may still go on with the upload, puts off its expiry, and reserves up to `reach`.",
    args: { token: Text, id: Text, ...declared, reach: optionalKey(Size) },
    result: Ticket.fields,
  }),
);

export const FinishUpload = peerOp(
  "FinishUpload",
  method({
    doc: "Lists the blob. `body` is the content of an inline blob, and the manifest of any other.",
    args: { token: Text, id: Text, size: Size, body: Bytes },
    result: StoredBlob.fields,
  }),
);

export const AbortUpload = peerOp(
  "AbortUpload",
  method({ doc: "Removes an upload. Its own object needs no `token`.", args: { token: optionalKey(Text), id: Text } }),
);

export const StoreSegment = peerOp(
  "StoreSegment",
  method({
    doc: "Gives an upload one segment from a ring. The last is answered with the manifest.",
    args: { index: Size, data: Bytes, last: Flag },
    result: { manifest: optionalKey(Bytes) },
  }),
);

export const StopUpload = peerOp(
  "StopUpload",
  method({ doc: "Answers once the upload can put nothing more in the bucket, so that its segments may be removed." }),
);

export const CHECKSUMS = ["sha1", "md5", "sha256", "sha512"] as const;

/** Goes from the front to an upload, with the bytes as the request's body. */
export const WriteOrder = Schema.Struct({
  /** Where the bytes belong. With none there are no bytes, and the order only asks how far the upload is. */
  offset: optionalKey(Size),
  /** The body's length, if it was declared. */
  bytes: optionalKey(Size),
  ...declared,
  checksum: optionalKey(Schema.Struct({ algorithm: Schema.Literals(CHECKSUMS), digest: Text })),
});
export type WriteOrder = typeof WriteOrder.Type;
export const ORDER_HEADER = "berth-write-order";

export const WriteOutcome = Schema.Struct({ ...Ticket.fields, offset: Size });
export type WriteOutcome = typeof WriteOutcome.Type;
