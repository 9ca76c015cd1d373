import { Schema } from "effect";
import { Close, GetMetrics, method, type Protocol } from "../method.ts";
import { Bytes, Size } from "../schema.ts";
import { BLOBS_LIMITS } from "./limits.ts";
import { ROOT_PATTERN } from "./root.ts";

const { optionalKey } = Schema;

export const MerkleRoot = Schema.String.check(
  Schema.isPattern(ROOT_PATTERN, { message: "Expected a Merkle root of 64 hex digits" }),
);

/** What an upload comes to. */
export const StoredBlob = Schema.Struct({ root: MerkleRoot, size: Size });
export type StoredBlob = typeof StoredBlob.Type;

export const BlobInfo = Schema.Struct({ ...StoredBlob.fields, createdMs: Size });
export type BlobInfo = typeof BlobInfo.Type;

const byRoot = { args: { blobHash: MerkleRoot }, errors: { NOT_FOUND: "the store has no such blob" } } as const;
const admin = { rights: ["ADMIN"], mutates: true } as const;

export const BlobStore = {
  name: "BlobStore",
  doc:
    "A store of immutable blobs, named by Merkle root: BlobCreator and BlobReader in one. Under a token whose " +
    "`path` is a root, any other root is ACCESS_DENIED, as are the calls that concern the whole store.",
  methods: {
    Close,
    GetMetrics,
    Create: method({
      doc: "Opens a writer for the blob whose root is `hash`. With `allowExisting`, it replaces a stored copy.",
      args: { hash: MerkleRoot, allowExisting: optionalKey(Schema.Boolean) },
      rights: ["WRITE_BYTES"],
      opens: ["BlobWriter"],
      errors: { ALREADY_EXISTS: "the store has the blob, so no byte need be sent" },
    }),
    NeedsOverwrite: method({
      doc: "Tells an uploader whether the store has the blob. The answer for one that it has is always false.",
      ...byRoot,
      result: { needsOverwrite: Schema.Boolean },
      rights: ["WRITE_BYTES"],
    }),
    GetVmo: method({
      doc: "Opens a blob for reading. The handle stays good if the blob is deleted or replaced.",
      ...byRoot,
      result: { size: Size },
      rights: ["READ_BYTES"],
      opens: ["BlobVmo"],
    }),
    Stat: method({ doc: "A blob's size and age.", ...byRoot, result: BlobInfo.fields, rights: ["READ_BYTES"] }),
    List: method({
      doc: "One page of blobs, in the order of their roots. Pass `next` as `after` for the following page.",
      args: {
        after: optionalKey(Schema.String),
        limit: optionalKey(Schema.Int.check(Schema.isBetween({ minimum: 1, maximum: BLOBS_LIMITS.pageBlobs }))),
      },
      result: { blobs: Schema.Array(BlobInfo), next: optionalKey(Schema.String) },
      rights: ["ENUMERATE"],
    }),
    Delete: method({
      doc: "Removes a blob. Reads that have begun go on to their end.",
      args: byRoot.args,
      rights: ["MODIFY_DIRECTORY"],
      mutates: true,
      errors: { ...byRoot.errors, UNAVAILABLE: "a volume links the blob" },
    }),
    GetUsage: method({
      doc: "What the store holds. `usedBytes` and the `reservedBytes` of unfinished uploads count against the quota.",
      result: {
        blobs: Size,
        usedBytes: Size,
        uploads: Size,
        reservedBytes: Size,
        quotaBytes: Size,
        uploadExpirySeconds: Size,
      },
      rights: ["ENUMERATE"],
    }),
    SetQuota: method({ doc: "Sets how many bytes the store may hold.", args: { bytes: Size }, ...admin }),
    SetUploadExpiry: method({
      doc: "Sets how long an upload may lie unused before it is removed. It applies from each upload's next use.",
      args: { seconds: Schema.Int.check(Schema.isBetween({ minimum: 1, maximum: 365 * 86_400 })) },
      ...admin,
    }),
    Destroy: method({
      doc: "Removes every blob and upload, and ends every connection. Revocations stay.",
      args: { force: optionalKey(Schema.Boolean) },
      ...admin,
      errors: { UNAVAILABLE: "a volume links one of the blobs, and `force` is not set" },
    }),
  },
  events: {},
} satisfies Protocol;

export const BlobVmo = {
  name: "BlobVmo",
  doc: "The content of one blob.",
  methods: {
    Close,
    Read: method({
      doc: "Reads `count` bytes at `offset`, verified against the root. A short read is the end.",
      args: { offset: Size, count: Size },
      result: { data: Bytes },
      leaves: true,
      errors: { OUT_OF_RANGE: "`count` is above 1 MiB", IO_DATA_INTEGRITY: "the stored bytes are damaged or missing" },
    }),
  },
  events: {},
} satisfies Protocol;
