interface StatusInfo {
  /** Fuchsia's `zx_status_t`. */
  readonly number: number;
  /** The nearest POSIX error, as Node spells it. */
  readonly code: string;
  readonly http: number;
}

const row = (number: number, code: string, http: number): StatusInfo => ({ number, code, http });

export const STATUS = {
  INTERNAL: row(-1, "EIO", 500),
  NOT_SUPPORTED: row(-2, "ENOTSUP", 405),
  NO_RESOURCES: row(-3, "EMFILE", 429),
  INVALID_ARGS: row(-10, "EINVAL", 400),
  BAD_HANDLE: row(-11, "EBADF", 400),
  WRONG_TYPE: row(-12, "EINVAL", 409),
  OUT_OF_RANGE: row(-14, "ERANGE", 400),
  BUFFER_TOO_SMALL: row(-15, "ENOBUFS", 400),
  BAD_STATE: row(-20, "EBUSY", 409),
  TIMED_OUT: row(-21, "ETIMEDOUT", 408),
  SHOULD_WAIT: row(-22, "EAGAIN", 429),
  CANCELED: row(-23, "ECANCELED", 409),
  PEER_CLOSED: row(-24, "EPIPE", 410),
  NOT_FOUND: row(-25, "ENOENT", 404),
  ALREADY_EXISTS: row(-26, "EEXIST", 409),
  ALREADY_BOUND: row(-27, "EADDRINUSE", 409),
  UNAVAILABLE: row(-28, "EBUSY", 409),
  ACCESS_DENIED: row(-30, "EACCES", 403),
  IO: row(-40, "EIO", 502),
  IO_DATA_INTEGRITY: row(-42, "EIO", 422),
  IO_OVERRUN: row(-45, "EOVERFLOW", 409),
  BAD_PATH: row(-50, "ENAMETOOLONG", 400),
  NOT_DIR: row(-51, "ENOTDIR", 409),
  NOT_FILE: row(-52, "EISDIR", 409),
  FILE_BIG: row(-53, "EFBIG", 413),
  NO_SPACE: row(-54, "ENOSPC", 507),
  NOT_EMPTY: row(-55, "ENOTEMPTY", 409),
} as const;

export type Status = keyof typeof STATUS;

/** Causes that a program must tell apart within one status. Each overrides the status's HTTP or POSIX code. */
export const REASON = {
  TOKEN_INVALID: { http: 401 },
  TOKEN_EXPIRED: { http: 401 },
  TOKEN_REVOKED: { http: 401 },
  LEASE_LAPSED: { http: 410, code: "ESTALE" },
  CONNECTION_CLOSED: { http: 410, code: "ESTALE" },
  DESTROYED: { http: 410, code: "ESTALE" },
  TOO_LARGE: { http: 413, code: "E2BIG" },
  PRECONDITION_FAILED: { http: 412, code: "ESTALE" },
  RANGE_NOT_SATISFIABLE: { http: 416 },
  /** Waiting for the lock could never end. */
  DEADLOCK: { code: "EDEADLK" },
  /** A WebDAV lock, or for a LOCK request any lock, is in the way. */
  LOCKED: { http: 423 },
  /** A tus request whose body does not match its Upload-Checksum. */
  CHECKSUM_MISMATCH: { http: 460 },
  /** The path meets a symlink, which only a client follows. */
  SYMLINK: { http: 409, code: "ELOOP" },
  /** The path goes on in another volume, for which Traverse gives a token. */
  REMOTE: { http: 409, code: "EREMOTE" },
  /** A rename or link from one volume to another. */
  CROSS_DEVICE: { http: 502, code: "EXDEV" },
  /** The path crosses too many mounts. */
  MOUNT_LOOP: { http: 409, code: "ELOOP" },
  /** The service is down or not set up; the same request may work later. */
  SERVICE_UNAVAILABLE: { http: 503, code: "EHOSTDOWN" },
} as const satisfies Record<string, Partial<StatusInfo>>;

export type Reason = keyof typeof REASON;

/** An error as it travels: in a reply, an epitaph or a problem document. */
export interface Failure {
  readonly status: Status;
  readonly message: string;
  readonly reason?: Reason;
}

/** The numeric, POSIX and HTTP forms of a failure. */
export function codesOf(failure: Failure): StatusInfo {
  return { ...STATUS.INTERNAL, ...STATUS[failure.status], ...(failure.reason && REASON[failure.reason]) };
}

/** Quotes a user's text for a message: escaped, so that it stays text in a log or terminal, and cut if long. */
export function quote(text: string): string {
  const cut = text.length > 300 ? `${text.slice(0, 300)}…` : text;
  const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(cut).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, escapeUnit);
}
