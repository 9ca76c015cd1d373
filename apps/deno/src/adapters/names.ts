import { createHash } from "node:crypto";
import { join } from "node:path";

/** Escapes all but lower-case letters, digits and `-`, so that keys differ on a disk that ignores case. */
function fileNameOf(text: string): string {
  const escapeChar = (char: string): string => `%${char.charCodeAt(0).toString(16)}`;
  return encodeURIComponent(text).replace(/%..|[^a-z0-9-]/g, (part) =>
    part.length > 1 ? part.toLowerCase() : escapeChar(part),
  );
}

/** A name too long for a file is spread over directories, each marked with a `+`. */
const LONGEST_NAME = 200;
const partsOf = (name: string): string[] =>
  name.length <= LONGEST_NAME ? [name] : [`${name.slice(0, LONGEST_NAME)}+`, ...partsOf(name.slice(LONGEST_NAME))];

/** Where the slash-separated `key` lies under `root`. No part of it has a dot, so it cannot leave `root`. */
export function pathFor(root: string, key: string): string {
  return join(root, ...key.split("/").flatMap((segment) => partsOf(fileNameOf(segment))));
}

/** SQLite opens no path above 512 bytes, so a long name is cut and made unique again by its hash. */
export function databaseFileFor(name: string): string {
  const escaped = fileNameOf(name);
  if (escaped.length <= 100) return `${escaped}.sqlite`;
  return `${escaped.slice(0, 35)}+${createHash("sha256").update(name).digest("hex")}.sqlite`;
}
