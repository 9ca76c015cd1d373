import { refuse, type StatusError } from "@berth/protocol/error";
import { quote } from "@berth/protocol/status";
import { Effect } from "effect";

export interface ByteRange {
  readonly offset: number;
  readonly length: number;
}

/**
 * The range that a Range header asks of `size` bytes, or undefined for all of them. As RFC 9110 allows, another
 * unit or several ranges get the whole content.
 */
export function parseRange(header: string | null, size: number): Effect.Effect<ByteRange | undefined, StatusError> {
  const spec = /^\s*bytes\s*=(.*)$/is.exec(header ?? "")?.[1];
  if (header === null || spec === undefined || spec.includes(",")) return Effect.undefined;
  const [, first = "", last = ""] = /^\s*(\d*)-(\d*)\s*$/.exec(spec) ?? [];
  const unsatisfiable = (cause: string): StatusError =>
    refuse("OUT_OF_RANGE", `the range ${quote(header)} ${cause}`, "RANGE_NOT_SATISFIABLE");
  if (first === "" && last === "")
    return unsatisfiable("is malformed; write bytes=FIRST-LAST, bytes=FIRST- or bytes=-COUNT");
  if (first !== "" && last !== "" && Number(last) < Number(first)) return unsatisfiable("ends before it starts");
  if (first === "" && size === 0 && Number(last) > 0) return Effect.undefined;
  const offset = first === "" ? Math.max(0, size - Number(last)) : Number(first);
  const end = first === "" || last === "" ? size : Math.min(size, Number(last) + 1);
  return offset < end
    ? Effect.succeed({ offset, length: end - offset })
    : unsatisfiable(`lies outside the ${size} bytes`);
}
