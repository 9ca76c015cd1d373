import { refuse, type StatusError } from "@berth/protocol/error";
import { quote } from "@berth/protocol/status";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { Effect } from "effect";

/** The header's value, which must be one of `choices` in any case. Without the header, the first. */
function choice<const Choice extends string>(
  { headers, method }: Request,
  name: string,
  choices: readonly Choice[],
): Effect.Effect<Choice, StatusError> {
  const given = headers.get(name);
  const found = choices.find((each) => given === null || each.toLowerCase() === given.toLowerCase());
  if (found !== undefined) return Effect.succeed(found);
  return refuse("INVALID_ARGS", `the ${name} of this ${method} is ${choices.join(" or ")}, not ${quote(given ?? "")}`);
}

/** Infinity is the default, and always among the choices. */
export function depthOf(request: Request, ...finite: ("0" | "1")[]): Effect.Effect<number, StatusError> {
  return Effect.map(choice(request, "Depth", ["infinity", ...finite]), (depth) =>
    depth === "infinity" ? Infinity : Number(depth),
  );
}

export function mayOverwrite(request: Request): Effect.Effect<boolean, StatusError> {
  return Effect.map(choice(request, "Overwrite", ["T", "F"]), (flag) => flag === "T");
}

/** When a lock that is taken or refreshed now will lapse. The client's Timeout is a wish. */
export function expiryOf({ headers }: Request): number {
  const wished = Number(/^Second-(\d+)/i.exec(headers.get("timeout") ?? "")?.[1] ?? Infinity);
  return Date.now() + 1000 * Math.max(1, Math.min(wished, VOLUME_LIMITS.webdavLockSeconds));
}

/** Seconds since 1970, or a date of HTTP or RFC 3339, in nanoseconds. Times before 1970 become 1970. */
export function parseTime(text: string): string | undefined {
  const [, minus, seconds, fraction = ""] = /^(-?)(\d{1,10})(?:\.(\d+))?$/.exec(text) ?? [];
  if (seconds !== undefined) return minus ? "0" : String(BigInt(seconds + fraction.padEnd(9, "0").slice(0, 9)));
  const ms = /\d\d:\d\d/.test(text) ? Date.parse(text) : Number.NaN;
  return ms < 1e13 ? String(BigInt(Math.max(0, ms)) * 1_000_000n) : undefined;
}

/** The modification time that rclone and ownCloud's clients send with a PUT. */
export function sentTime({ headers }: Request): Effect.Effect<string | undefined, StatusError> {
  const text = headers.get("x-oc-mtime");
  const time = text === null ? undefined : parseTime(text);
  if (text === null || time !== undefined) return Effect.succeed(time);
  return refuse("INVALID_ARGS", `X-OC-Mtime is a number of seconds since 1970, not ${quote(text)}`);
}
