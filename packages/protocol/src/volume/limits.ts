import { GiB, KiB, MiB } from "../limits.ts";

/** The comments become the rows of docs/limits.md. */
export const VOLUME_LIMITS = {
  /** Bytes of UTF-8 in a name. Past it: BAD_PATH. */
  nameBytes: 255,
  /** Bytes of UTF-8 in a path. Past it: BAD_PATH. */
  pathBytes: 4095,
  /** Bytes in a symlink's target. Past it: BAD_PATH. */
  symlinkBytes: 4095,
  /** Symlinks that the SDK follows in one path. Past it: BAD_PATH, code ELOOP. */
  symlinkHops: 40,
  /** Directories above the destination of a directory that is moved. Past it: BAD_PATH. */
  depth: 4096,
  /** Length of a file, holes included. Past it: FILE_BIG. */
  fileBytes: 1024 * GiB,
  /** Bytes that a volume stores, and its default quota. Past it: NO_SPACE. */
  volumeBytes: 9_000_000_000,
  /** Bytes that ReadFile or WriteFile carries in a frame. Past it: no data, or OUT_OF_RANGE. */
  wholeFileBytes: 512 * KiB,
  /** Entries in one page of a listing. Past it: INVALID_ARGS. */
  pageEntries: 4096,
  /** Bytes in an extended attribute's name. Past it: FILE_BIG. */
  attributeNameBytes: 255,
  /** Bytes in an extended attribute's value. Past it: FILE_BIG. */
  attributeValueBytes: 64 * KiB,
  /** Extended attributes of one node. Past it: NO_SPACE. */
  nodeAttributes: 1024,
  /** Stored bytes that one Allocate reserves, frees or moves, or that a Resize may both keep and drop under a snapshot. Past it: OUT_OF_RANGE, or the snapshot ends. */
  reworkBytes: 64 * MiB,
  /** Open snapshots of one file above 8 KiB. Past it: NO_RESOURCES. */
  fileSnapshots: 32,
  /** Changes that a watcher may be behind. Past it: IO_OVERRUN. */
  watchChanges: 32_768,
  /** Bytes of those changes. Past it: IO_OVERRUN. */
  watchBytes: 8 * MiB,
  /** Characters in a path under a recursively watched directory. Past it: the entry is not reported. */
  watchPathLength: 4095,
  /** Milliseconds that an event stream may be away and still resume, at least. Past it: IO_OVERRUN, HTTP 409. */
  watchResumeMs: 300_000,
  /** Separate ranges that one handle has locked. Past it: NO_RESOURCES. */
  handleLocks: 1024,
  /** Waiting lock requests of one handle. Past it: NO_RESOURCES. */
  handleLockWaits: 64,
  /** Locked ranges and waiting lock requests in a volume. Past it: NO_RESOURCES. */
  volumeLocks: 65_536,
  /** Waiting lock requests on one file or directory. Past it: NO_RESOURCES. */
  nodeLockWaits: 2048,
  /** WebDAV locks in a volume. Past it: NO_RESOURCES. */
  webdavLocks: 4096,
  /** Seconds that a WebDAV lock lasts without a refresh. Past it: the lock gets this long. */
  webdavLockSeconds: 3600,
  /** Bytes of XML in a WebDAV lock's `owner`. Past it: INVALID_ARGS. */
  webdavOwnerBytes: 2 * KiB,
  /** Bytes in a WebDAV request's XML. Past it: HTTP 413. */
  xmlBytes: 1 * MiB,
  /** Elements and attributes in that XML. Past it: INVALID_ARGS. */
  xmlNodes: 4096,
  /** Levels of elements in that XML. Past it: INVALID_ARGS. */
  xmlDepth: 32,
  /** Characters in a namespace or a name in that XML. Past it: INVALID_ARGS. */
  xmlNameLength: 1024,
  /** Conditions in a WebDAV If header. Past it: INVALID_ARGS. */
  ifConditions: 256,
  /** Unread bytes in a pipe. Past it: SHOULD_WAIT. */
  pipeBytes: 64 * KiB,
  /** Grants, revocations and mounts in the debug log. Past it: the oldest is dropped. */
  logRecords: 4096,
  /** Refusals in the debug log. Past it: the oldest is dropped. */
  logRefusals: 256,
  /** Mounts, terminals, stores and scenes attached to one volume. Past it: NO_RESOURCES. */
  attachments: 256,
  /** Attachments that one path crosses, one after another. Past it: BAD_PATH, code ELOOP. */
  mountDepth: 8,
  /** Seconds that a pass through an attachment may last. Past it: INVALID_ARGS. */
  passSeconds: 3600,
  /** Pairs of a token and an attachment that it went through in the last two hours. Past it: NO_RESOURCES. */
  passes: 100_000,
} as const;
