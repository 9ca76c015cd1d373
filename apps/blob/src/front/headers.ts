import type { StoredBlob } from "@berth/protocol/blobs/store";
import { ROOT_HEADER } from "@berth/protocol/blobs/tus";
import { json, pathOf } from "@berth/runtime";

/** The path of the request's store. Locations are paths alone, so they hold behind any gateway or proxy. */
export const storePath = (request: Request): string => pathOf(request).split("/", 4).join("/");

export const rootInPath = (request: Request): string | undefined => pathOf(request).split("/")[4];

/** `If-None-Match: *` asks that known content be refused, before any of it is read. */
export const wantsAbsent = (request: Request): boolean => request.headers.get("if-none-match")?.trim() === "*";

export function created(request: Request, { root, size }: StoredBlob): Response {
  const headers = { location: `${storePath(request)}/${root}`, etag: `"${root}"`, [ROOT_HEADER]: root };
  return json({ root, size }, { status: 201, headers });
}
