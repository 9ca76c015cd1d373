export const KiB = 1024;
export const MiB: number = 1024 * KiB;
export const GiB: number = 1024 * MiB;

/** Limits that every service shares. The comments become the rows of docs/limits.md. */
export const LIMITS = {
  /** Bytes in one frame. Past it: OUT_OF_RANGE, HTTP 413. */
  frameBytes: 4 * MiB,
  /** Calls in one frame. Past it: OUT_OF_RANGE, HTTP 413. */
  frameCalls: 4096,
  /** JSON or CBOR values in one frame. Past it: OUT_OF_RANGE, HTTP 413. */
  frameValues: 262_144,
  /** Bytes in the replies to one frame. Past it: the remaining calls get BUFFER_TOO_SMALL and do not run. */
  replyBytes: 12 * MiB,
  /** Steps that one atomic frame takes, each a query, a row, a change or 2 KiB written. Past it: NO_RESOURCES, and the frame changes nothing. */
  atomicSteps: 262_144,
  /** Steps that any other frame takes at a stretch. Past it: the calls so far commit and are answered, and other clients get a turn. */
  turnSteps: 131_072,
  /** Bytes in an argument that is looked up, such as a listing's `after`. Past it: OUT_OF_RANGE. */
  rowBytes: 2_000_000,
  /** Bytes in one Read or Write. Past it: OUT_OF_RANGE. */
  transferBytes: 8192,
  /** Credit outstanding on one stream, in bytes or items. Past it: the credit is cut to the limit. */
  streamCredit: 4 * MiB,
  /** Open handles of one connection. Past it: NO_RESOURCES. */
  connectionHandles: 4096,
  /** Open handles of one object. Past it: NO_RESOURCES. */
  objectHandles: 32_768,
  /** Handles, and also waiting calls, that a connection may have however full its object is. Past it: NO_RESOURCES while the object is full. */
  connectionReserve: 8,
  /** Failed handles whose failure a connection remembers. Past it: the oldest answers BAD_HANDLE. */
  failedHandles: 256,
  /** Connections to one object, and as many requests and frames without one that are under way. Past it: NO_RESOURCES. */
  objectConnections: 4096,
  /** Connections of one token to one object, and as many such requests and frames. Past it: NO_RESOURCES. */
  tokenConnections: 2048,
  /** POSTs that wait on one connection. Past it: NO_RESOURCES, HTTP 429. */
  connectionPolls: 256,
  /** WebSockets on one object. Past it: the oldest with no token, or else with no connection, is closed. */
  objectSockets: 8192,
  /** Waiting calls and streams of one connection, where a call counts once more for each KiB of its arguments. Past it: NO_RESOURCES. */
  connectionWaits: 4096,
  /** Waiting calls and streams of one object, counted alike. Past it: NO_RESOURCES. */
  objectWaits: 32_768,
  /** Bytes of unanswered frames above 16 KiB that came by POST or with no connection, in one isolate; one token gets three quarters. Past it: NO_RESOURCES, HTTP 429. */
  pendingFrameBytes: 24 * MiB,
  /** Frames queued behind a call that has left the object. Past it: the socket is closed, or HTTP 429. */
  queuedFrames: 256,
  /** Bytes of those queued frames. Past it: the socket is closed, or HTTP 429. */
  queuedBytes: 16 * MiB,
  /** Unacknowledged frames whose replies stay stored. Past it: resending the oldest is BAD_STATE. */
  storedFrames: 256,
  /** Bytes of those stored replies, and as many of those that are kept for a waiting call. Past it: resending the oldest is BAD_STATE. */
  storedReplyBytes: 32 * MiB,
  /** Bytes of stored replies in one object. Past it: the connections with the most lose theirs, and resending those frames is BAD_STATE. */
  objectReplyBytes: 512 * MiB,
  /** Bytes of unacknowledged replies to calls that change only memory, such as Inject. Past it: resending the oldest is CANCELED. */
  rememberedReplyBytes: 1 * MiB,
  /** Bytes of such replies in one object. Past it: a connection remembers only its latest frame. */
  objectRememberedBytes: 8 * MiB,
  /** Bytes of replies that a socket is sent with no `ack` in return. Past it: the socket is closed. */
  unackedReplyBytes: 64 * MiB,
  /** Bytes of events and streams that a socket is sent with no frame in return. Past it: the socket is closed. */
  unheardBytes: 32 * MiB,
  /** Unacknowledged numbered events of one connection. Past it: the handle that sends more ends with IO_OVERRUN. */
  storedEvents: 4096,
  /** Shortest lease, in milliseconds. Past it: INVALID_ARGS. */
  minLeaseMs: 500,
  /** Longest lease, in milliseconds. Past it: INVALID_ARGS. */
  maxLeaseMs: 3_600_000,
  /** Milliseconds that an ended connection's id is remembered, at least. Past it: the id is unknown. */
  rememberMs: 86_400_000,
  /** Milliseconds that one POST waits for a hanging call. Past it: the reply says `pending`. */
  pollMs: 25_000,
  /** Milliseconds that a socket may stay open without a token. Past it: the socket is closed. */
  authenticateMs: 10_000,
  /** Bytes in the JSON body of a request other than a frame. Past it: OUT_OF_RANGE, HTTP 413. */
  smallBodyBytes: 64 * KiB,
  /** Bytes of larger frames and files that one isolate holds for HTTP at once; one token gets three quarters. Past it: a wait of up to 10 s, then HTTP 503. */
  bodyBytes: 48 * MiB,
  /** Milliseconds that the body of a frame or file may send nothing, at least. Past it: TIMED_OUT. */
  bodyStallMs: 60_000,
  /** Milliseconds that the reader of a download may take nothing. Past it: the response breaks off. */
  downloadStallMs: 120_000,
  /** Characters in a token's `jti` or `sub`. Past it: ACCESS_DENIED, or INVALID_ARGS when deriving. */
  claimLength: 256,
  /** Characters in a token. Past it: ACCESS_DENIED, HTTP 401. */
  tokenLength: 8192,
  /** Ancestors of a derived token. Past it: NO_RESOURCES. */
  tokenAncestors: 32,
  /** Unexpired derived tokens of one resource. Past it: NO_RESOURCES. */
  grants: 100_000,
  /** Seconds that a token in a URL's query may have left to live. Past it: ACCESS_DENIED, HTTP 401. */
  downloadSeconds: 3600,
  /** Bytes of UTF-8 in the name of a volume, terminal, store or scene. Past it: INVALID_ARGS. */
  resourceNameBytes: 255,
} as const;

export const DEFAULT_LEASE_MS = 60_000;

/** The text messages that keep a socket's lease without waking its object. */
export const PING = "ping";
export const PONG = "pong";

/** A browser offers the subprotocols `berth.v1` and `bearer.TOKEN`. */
export const SUBPROTOCOL = "berth.v1";
export const BEARER_SUBPROTOCOL = "bearer.";
