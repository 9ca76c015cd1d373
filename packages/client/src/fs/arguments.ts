import { quote } from "@berth/protocol/status";
import type { OpenFlag } from "@berth/protocol/volume/directory";
import type { Attributes } from "../volume/stats.ts";
import type { Volume } from "../volume/volume.ts";
import { constants } from "./constants.ts";
import { badArgument, Refusal } from "./errors.ts";

const { O_APPEND, O_CREAT, O_EXCL, O_RDWR, O_TRUNC, O_WRONLY } = constants;
const UMASK = 0o022;

export type Mode = number | string;
/** A `Date`, or seconds since 1970. */
export type TimeLike = Date | number | string;

export function modeOf(mode: Mode): number {
  const bits = typeof mode === "string" && /^[0-7]+$/.test(mode) ? Number.parseInt(mode, 8) : mode;
  if (typeof bits !== "number" || !Number.isInteger(bits) || bits < 0) throw badArgument("a mode is an octal number");
  return bits & 0o7777;
}

/** The attributes of a node that is created with `mode`. */
export const creating = (mode: Mode | undefined): Attributes =>
  mode === undefined ? {} : { mode: modeOf(mode) & ~UMASK };

export function timesOf(atime: TimeLike, mtime: TimeLike): Attributes {
  const [access, modification] = [atime, mtime].map((time) => Number(time) * (time instanceof Date ? 1 : 1000));
  if (!Number.isFinite(access) || !Number.isFinite(modification))
    throw badArgument("a time is a Date or a number of seconds", "ERR_INVALID_ARG_TYPE");
  return { atime: access, mtime: modification };
}

/** -1 leaves one as it is. */
export const ownerOf = (uid: number, gid: number): Attributes => ({
  uid: uid < 0 ? undefined : uid,
  gid: gid < 0 ? undefined : gid,
});

/** The O_ bits for a string such as `"w+"`. Every write is synchronous, so `s` adds nothing. */
export function flagBits(flags: string | number): number {
  if (typeof flags === "number") return flags;
  if (!/^(rs?|sr|wx?|xw|a[xs]?|[xs]a)\+?$/.test(flags))
    throw badArgument(`${quote(flags)} is not a way to open a file`);
  const access = flags.includes("+") ? O_RDWR : flags.includes("r") ? 0 : O_WRONLY;
  const effect = flags.includes("w") ? O_CREAT | O_TRUNC : flags.includes("a") ? O_CREAT | O_APPEND : 0;
  return access | effect | (flags.includes("x") ? O_EXCL : 0);
}

export function openFlags(bits: number): OpenFlag[] {
  const writes = (bits & (O_WRONLY | O_RDWR)) !== 0;
  const flags: [unknown, OpenFlag][] = [
    [!(bits & O_WRONLY), "PERM_READ_BYTES"],
    [writes, "PERM_WRITE_BYTES"],
    [bits & O_CREAT, bits & O_EXCL ? "FLAG_MUST_CREATE" : "FLAG_MAYBE_CREATE"],
    [writes && bits & O_TRUNC, "FILE_TRUNCATE"],
    [bits & O_APPEND, "FILE_APPEND"],
  ];
  return flags.filter(([isWanted]) => isWanted).map(([, flag]) => flag);
}

/** A slash at the end asserts a directory, which the SDK's own paths do not. */
export async function checkSlash(volume: Volume, path: string): Promise<void> {
  if (/\/\.?$/.test(path) && (await volume.stat(path)).type !== "directory") throw new Refusal("ENOTDIR");
}

export const join = (directory: string, name: string): string =>
  directory === "" || directory === "." ? name : `${directory.replace(/\/$/, "")}/${name}`;
