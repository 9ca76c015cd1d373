import { quote } from "@berth/protocol/status";
import { fromUtf8, longerThan } from "@berth/protocol/text";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { BerthError } from "../error.ts";

export type PathLike = string | Uint8Array | URL;

/** Linux's numbers and libuv's words. */
const ERRORS = {
  EPERM: [1, "operation not permitted"],
  ENOENT: [2, "no such file or directory"],
  EIO: [5, "i/o error"],
  E2BIG: [7, "argument list too long"],
  EBADF: [9, "bad file descriptor"],
  EAGAIN: [11, "resource temporarily unavailable"],
  EACCES: [13, "permission denied"],
  EBUSY: [16, "resource busy or locked"],
  EEXIST: [17, "file already exists"],
  EXDEV: [18, "cross-device link not permitted"],
  ENOTDIR: [20, "not a directory"],
  EISDIR: [21, "illegal operation on a directory"],
  EINVAL: [22, "invalid argument"],
  EMFILE: [24, "too many open files"],
  EFBIG: [27, "file too large"],
  ENOSPC: [28, "no space left on device"],
  EPIPE: [32, "broken pipe"],
  ERANGE: [34, "result too large"],
  ENAMETOOLONG: [36, "name too long"],
  ENOTEMPTY: [39, "directory not empty"],
  ELOOP: [40, "too many symbolic links encountered"],
  EOVERFLOW: [75, "value too large for defined data type"],
  ENOTSUP: [95, "operation not supported"],
  ETIMEDOUT: [110, "connection timed out"],
  EHOSTDOWN: [112, "host is down"],
  ESTALE: [116, "stale file handle"],
  ECANCELED: [125, "operation canceled"],
} as const;

type Code = keyof typeof ERRORS;
const isCode = (code: string): code is Code => Object.hasOwn(ERRORS, code);

/** Node's words say all that there is to say of these. For the rest, the server's message is added. */
const PLAIN: readonly Code[] = ["ENOENT", "EEXIST", "ENOTDIR", "EISDIR", "ENOTEMPTY"];

interface Call {
  readonly syscall: string;
  readonly path?: string;
  readonly dest?: string;
}

/** A system error as Node makes it. If the server refused, `cause` is the `BerthError`. */
export interface FsError extends Error, Call {
  readonly code: string;
  readonly errno: number;
}

/** Thrown within `attempt`, which adds the call. */
export class Refusal extends Error {
  readonly code: Code;

  constructor(code: Code) {
    super(code);
    this.code = code;
  }
}

export function systemError(code: Code, call: Call, cause?: BerthError): FsError {
  const [number, words] = ERRORS[code];
  const paths = [call.path, call.dest].flatMap((path) => (path === undefined ? [] : ` '${path}'`)).join(" ->");
  const detail = cause === undefined || PLAIN.includes(code) ? "" : ` (${cause.message})`;
  const error = new Error(`${code}: ${words}, ${call.syscall}${paths}${detail}`, cause && { cause });
  return Object.assign(error, { errno: -number, code }, call);
}

/** To the protocol's Rename and Link, a name that is too long is one more invalid argument. */
function codeOf({ code }: BerthError, { path = "", dest = "" }: Call): Code {
  const isTooLong = (name: string): boolean => longerThan(name, VOLUME_LIMITS.nameBytes);
  if (code === "EINVAL" && `${path}/${dest}`.split("/").some(isTooLong)) return "ENAMETOOLONG";
  return isCode(code) ? code : "EIO";
}

/** Runs one system call, and gives its failure Node's shape. */
export async function attempt<A>(call: Call, run: () => Promise<A>): Promise<A> {
  try {
    if (call.dest === "" || call.path === "") throw new Refusal("ENOENT");
    return await run();
  } catch (error) {
    if (error instanceof Refusal) throw systemError(error.code, call);
    throw error instanceof BerthError ? systemError(codeOf(error, call), call, error) : error;
  }
}

/** `attempt`, for a call with one path. */
export async function onPath<A>(syscall: string, given: PathLike, run: (path: string) => Promise<A>): Promise<A> {
  const path = pathOf(given);
  return attempt({ syscall, path }, () => run(path));
}

/** `attempt`, for a call with two. */
export async function onPaths<A>(
  syscall: string,
  [from, to]: readonly [PathLike, PathLike],
  run: (path: string, dest: string) => Promise<A>,
): Promise<A> {
  const [path, dest] = [pathOf(from), pathOf(to)];
  return attempt({ syscall, path, dest }, () => run(path, dest));
}

export const hasCode = (error: unknown, ...codes: string[]): boolean =>
  error instanceof Error && "code" in error && codes.includes(String(error.code));

export const badArgument = (message: string, code = "ERR_INVALID_ARG_VALUE"): TypeError =>
  Object.assign(new TypeError(message), { code });

export function checkAborted(signal: AbortSignal | undefined): void {
  if (!signal?.aborted) return;
  const error = new Error("The operation was aborted", { cause: signal.reason });
  throw Object.assign(error, { name: "AbortError", code: "ABORT_ERR" });
}

export function pathOf(path: PathLike): string {
  if (path instanceof URL && path.protocol !== "file:")
    throw badArgument("a path's URL must have the scheme file:", "ERR_INVALID_URL_SCHEME");
  const text =
    path instanceof URL ? decodeURIComponent(path.pathname) : path instanceof Uint8Array ? fromUtf8(path) : path;
  if (typeof text !== "string") throw badArgument("a path is a string, bytes or a URL", "ERR_INVALID_ARG_TYPE");
  if (text.includes("\0")) throw badArgument(`the path ${quote(text)} holds a NUL`);
  return text;
}
