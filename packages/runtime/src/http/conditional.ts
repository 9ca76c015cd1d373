import { refuse, type StatusError } from "@berth/protocol/error";
import { Effect } from "effect";

/** A version of a resource. `etag` has no quotes. */
export interface Version {
  readonly etag: string;
  readonly modifiedMs?: number;
}

/** Takes a tag without its quotes too, because shells eat them. */
function lists(header: string, version: Version | undefined, weak: boolean): boolean {
  if (version === undefined) return false;
  const tags = header.split(",").map((tag) => tag.trim());
  return tags.some((tag) => tag === "*" || (weak ? tag.replace(/^W\//, "") : tag).replaceAll('"', "") === version.etag);
}

/** Undefined if there is no such header, no valid date in it, or no time to compare. */
function modifiedSince(header: string | null, version: Version | undefined): boolean | undefined {
  const date = Date.parse(header ?? "");
  if (Number.isNaN(date) || version?.modifiedMs === undefined) return undefined;
  return Math.floor(version.modifiedMs / 1000) * 1000 > date;
}

/** Evaluates the preconditions in the order of RFC 9110. Gives false if a GET or HEAD should answer 304. */
export function checkPreconditions(
  request: Request,
  version: Version | undefined,
): Effect.Effect<boolean, StatusError> {
  const { headers, method } = request;
  const failed = (header: string): StatusError => {
    const state = version === undefined ? "nothing is there" : `the ETag is now "${version.etag}"`;
    return refuse("BAD_STATE", `${header} does not hold: ${state}`, "PRECONDITION_FAILED");
  };
  const [ifMatch, ifNoneMatch] = [headers.get("if-match"), headers.get("if-none-match")];
  if (ifMatch !== null && !lists(ifMatch, version, false)) return failed("If-Match");
  if (ifMatch === null && modifiedSince(headers.get("if-unmodified-since"), version))
    return failed("If-Unmodified-Since");
  const isRead = method === "GET" || method === "HEAD";
  if (ifNoneMatch === null)
    return Effect.succeed(!isRead || modifiedSince(headers.get("if-modified-since"), version) !== false);
  if (!lists(ifNoneMatch, version, true)) return Effect.succeed(true);
  return isRead ? Effect.succeed(false) : failed("If-None-Match");
}

/** The Range header, unless If-Range says that the client holds another version. A date never proves that it does not. */
export function rangeHeaderFor(request: Request, version: Version): string | null {
  const ifRange = request.headers.get("if-range");
  return ifRange === null || ifRange.trim() === `"${version.etag}"` ? request.headers.get("range") : null;
}
