import { refuse, type StatusError } from "@berth/protocol/error";
import { LIMITS } from "@berth/protocol/limits";
import { quote } from "@berth/protocol/status";
import { type ParsedPath, parsePath } from "@berth/protocol/volume/path";
import { Effect } from "effect";
import type { Target } from "../store/entries.ts";
import { isDirectory, isSymlink } from "../store/inode.ts";

export function checkTransfer(bytes: number): Effect.Effect<void, StatusError> {
  if (bytes <= LIMITS.transferBytes) return Effect.void;
  const advice = "use several calls, a stream or the file routes";
  return refuse("OUT_OF_RANGE", `one call moves at most ${LIMITS.transferBytes} bytes, not ${bytes}; ${advice}`);
}

export function splitPath(path: string): Effect.Effect<ParsedPath, StatusError> {
  const parsed = parsePath(path);
  return "status" in parsed ? refuse(parsed.status, parsed.message) : Effect.succeed(parsed);
}

export const showPath = (names: readonly string[]): string => quote(names.join("/") || ".");

export function notFound(names: readonly string[]): StatusError {
  const isDecomposed = names.some((name) => name !== name.normalize("NFC"));
  const note = isDecomposed ? "; its accents are decomposed (NFD), and names are compared byte for byte" : "";
  return refuse("NOT_FOUND", `${showPath(names)} does not exist${note}`);
}

const SYMLINK_NOTE = "is a symlink, which the server never follows";

export function notDirectory(target: Target, names: readonly string[]): StatusError {
  return isSymlink(target)
    ? refuse("NOT_DIR", `${showPath(names)} ${SYMLINK_NOTE}`, "SYMLINK")
    : refuse("NOT_DIR", `${showPath(names)} is not a directory`);
}

export function notFile(target: Target, names: readonly string[]): StatusError {
  if (isSymlink(target)) return refuse("WRONG_TYPE", `${showPath(names)} ${SYMLINK_NOTE}`, "SYMLINK");
  if (isDirectory(target)) return refuse("NOT_FILE", `${showPath(names)} is a directory`);
  return refuse("WRONG_TYPE", `${showPath(names)} is not a file`);
}

/** `names` lead to the mount point. */
export function beyondMount(names: readonly string[]): StatusError {
  const advice = "Traverse gives a token for the mounted volume";
  return refuse("UNAVAILABLE", `${showPath(names)} is a mount point; ${advice}`, "REMOTE");
}

export function crossDevice(): StatusError {
  return refuse("NOT_SUPPORTED", "the destination is in another volume; copy it instead", "CROSS_DEVICE");
}

export function readOnlyBlob(names: readonly string[]): StatusError {
  return refuse("ACCESS_DENIED", `${showPath(names)} is a linked blob, which is read-only`);
}
