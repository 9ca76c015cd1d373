import { quote } from "@berth/protocol/status";
import { UsageError } from "./errors.ts";

export interface Remote {
  readonly volume: string;
  /** `.` for the root. */
  readonly path: string;
}

/** As with scp, a colon before any slash makes a path remote; `./a:b` is local. So is a Windows drive. */
export function isRemote(text: string): boolean {
  return /^[^/:]+:/.test(text) && !(process.platform === "win32" && /^[a-z]:/i.test(text));
}

export function parseRemote(text: string): Remote {
  if (!isRemote(text)) throw new UsageError(`${quote(text)} is not a remote path; write VOLUME:path, such as demo:src`);
  const colon = text.indexOf(":");
  return { volume: text.slice(0, colon), path: text.slice(colon + 1) || "." };
}

/** For commands that take no local path, so that a bare name can be a volume. */
export function parseVolume(text: string): Remote {
  return parseRemote(text.includes(":") ? text : `${text}:`);
}
