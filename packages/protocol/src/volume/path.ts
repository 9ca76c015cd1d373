import { type Failure, quote } from "../status.ts";
import { longerThan } from "../text.ts";
import { VOLUME_LIMITS } from "./limits.ts";

export interface ParsedPath {
  /** Empty for the directory itself. */
  readonly names: readonly string[];
  /** A trailing slash asserts that the path names a directory. */
  readonly trailingSlash: boolean;
}

/** Why `name` cannot name an entry, or undefined if it can. Valid names are kept byte for byte. */
export function nameFault(name: string): string | undefined {
  if (name === "") return "a name cannot be empty";
  if (name === "." || name === "..") return `${quote(name)} cannot be a name`;
  if (name.includes("/")) return `the name ${quote(name)} holds a slash`;
  if (name.includes("\0")) return `the name ${quote(name)} holds a NUL`;
  if (!name.isWellFormed()) return `the name ${quote(name)} is not valid Unicode`;
  if (longerThan(name, VOLUME_LIMITS.nameBytes)) {
    return `the name ${quote(name)} is longer than ${VOLUME_LIMITS.nameBytes} bytes`;
  }
  return undefined;
}

/** Splits a path: `.` alone, or names joined by single slashes. One leading and one trailing slash are allowed. */
export function parsePath(path: string): ParsedPath | Failure {
  if (path === "." || path === "/") return { names: [], trailingSlash: false };
  if (longerThan(path, VOLUME_LIMITS.pathBytes)) {
    return { status: "BAD_PATH", message: `the path is longer than ${VOLUME_LIMITS.pathBytes} bytes` };
  }
  const trailingSlash = path.endsWith("/");
  const names = path.slice(path.startsWith("/") ? 1 : 0, trailingSlash ? -1 : undefined).split("/");
  for (const name of names) {
    const fault = nameFault(name);
    if (fault !== undefined) return { status: "BAD_PATH", message: `bad path ${quote(path)}: ${fault}` };
  }
  return { names, trailingSlash };
}
