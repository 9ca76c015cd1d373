import { GiB, KiB, MiB } from "../limits.ts";

/** The comments become the rows of docs/limits.md. */
export const BLOBS_LIMITS = {
  /** Bytes in one blob. Past it: FILE_BIG, HTTP 413. */
  blobBytes: 100 * GiB,
  /** Bytes in a blob that is kept in the store's own database. Past it: the blob goes to the bucket. */
  inlineBytes: 64 * KiB,
  /** Bytes of a store's blobs and unfinished uploads, until SetQuota says otherwise. Past it: NO_SPACE, HTTP 507. */
  defaultQuotaBytes: 1024 * GiB,
  /** Blobs in one store. Past it: NO_SPACE, HTTP 507. */
  storeBlobs: 10_000_000,
  /** Unfinished uploads of one store. Past it: NO_RESOURCES, HTTP 429. */
  storeUploads: 10_000,
  /** Downloads from the bucket that one isolate sends at once; one token gets three quarters. Past it: a wait of up to 10 s, then HTTP 503. */
  downloads: 128,
  /** Seconds that an upload may lie unused, until SetUploadExpiry says otherwise. Past it: it is removed. */
  defaultUploadSeconds: 86_400,
  /** Milliseconds that an upload's request may send nothing. Past it: TIMED_OUT; what had arrived stays stored. */
  uploadStallMs: 60_000,
  /** Characters of Upload-Metadata. Past it: OUT_OF_RANGE, HTTP 413. */
  metadataLength: 8 * KiB,
  /** Bytes in a writer's ring. Past it: Write is BAD_STATE, and BytesReady is OUT_OF_RANGE. */
  ringBytes: 8 * MiB,
  /** Separate pieces in a ring that is written out of order. Past it: NO_RESOURCES. */
  ringPieces: 1024,
  /** Bytes in one Read of a blob or one Write to a ring. Past it: OUT_OF_RANGE. */
  vmoTransferBytes: 1 * MiB,
  /** Blobs in one page of a listing. Past it: INVALID_ARGS. */
  pageBlobs: 4096,
} as const;
