import { concat } from "@berth/protocol/text";
import { asBody } from "./bytes.ts";

export type BodyFields = Pick<RequestInit, "body" | "credentials"> & {
  readonly headers?: Readonly<Record<string, string>>;
  readonly duplex?: "half";
};

/** What a request needs to carry `parts`, with their length declared. */
export function bodyOf(parts: readonly Uint8Array[]): BodyFields {
  return { body: parts.length === 1 && parts[0] ? asBody(parts[0]) : concat(parts) };
}
