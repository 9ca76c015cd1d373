import { refuse, type StatusError } from "@berth/protocol/error";
import { MiB } from "@berth/protocol/limits";
import { holds, RIGHT } from "@berth/protocol/rights";
import { validator } from "@berth/protocol/schema";
import { Directory } from "@berth/protocol/volume/directory";
import {
  type Capability,
  json,
  NARROW_BYTES,
  type Room,
  requireRights,
  type Session,
  Sessions,
  serveContent,
  takeRoom,
} from "@berth/runtime";
import { Effect } from "effect";
import { BlobReader } from "../mounts/blob-reader.ts";
import { Blocks } from "../store/blocks.ts";
import { type Inode, isDirectory, isFile } from "../store/inode.ts";
import { notFile } from "../tree/access.ts";
import { holdVersion } from "../tree/contents.ts";
import { Paths } from "../tree/paths.ts";
import { Guard, type GuardNeeds } from "../webdav/guard.ts";
import { mediaTypeOf, notThere, type Target, targetOf, versionOf } from "./target.ts";

const PIECE_BYTES = 1 * MiB;
const decodePage = validator(Directory.methods.List.args, "query");

function headersFor(request: Request, name: string): Record<string, string> {
  const headers = {
    "content-type": mediaTypeOf(name),
    "cache-control": "private, no-cache, no-transform",
  };
  if (!new URL(request.url).searchParams.has("download")) return headers;
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return { ...headers, "content-disposition": `attachment; filename*=UTF-8''${encoded}` };
}

const listing = Effect.fnUntraced(function* (
  request: Request,
  { start, path }: Target,
): Effect.fn.Return<Response, StatusError, Paths> {
  const query = new URL(request.url).searchParams;
  const limit = query.get("limit");
  const page = yield* decodePage({ after: query.get("after") ?? "", ...(limit !== null && { limit: Number(limit) }) });
  return json(yield* (yield* Paths).list(start, path, page));
});

/**
 * The body is of one version: a file that is replaced or removed meanwhile is still sent whole, and one that is
 * written in place breaks the response off.
 */
const download = Effect.fnUntraced(function* (
  request: Request,
  session: Session,
  { start, path }: Target,
  file: Inode,
): Effect.fn.Return<Response, StatusError, BlobReader | Blocks> {
  const { reader, blocks } = yield* Effect.all({ reader: BlobReader, blocks: Blocks });
  if (!isFile(file)) return yield* notFile(file, path.names);
  yield* requireRights(start.rights, RIGHT.READ_BYTES, "reading a file");
  const version = yield* session.open(holdVersion(file));
  let room: Room | undefined;
  // A response holds two pieces: one that is being sent, and the next.
  const read = Effect.fnUntraced(function* (offset: number, length: number, spare?: Uint8Array) {
    room ??= yield* takeRoom(request, 2 * Math.min(length, PIECE_BYTES), 2 * Math.min(length, NARROW_BYTES));
    room.renew();
    yield* session.transact(Effect.void);
    if (version.state.overwritten) return yield* refuse("BAD_STATE", "the file was written to while it was being sent");
    const count = Math.min(length, room.bytes / 2);
    if (file.content !== null && spare?.length === count) return blocks.readInto(file.content, offset, spare);
    return yield* reader.read(file, offset, count);
  });
  const { etag, modifiedMs } = versionOf(file);
  return yield* serveContent(request, {
    etag,
    modifiedMs: holds(start.rights, RIGHT.GET_ATTRIBUTES) ? modifiedMs : undefined,
    size: file.size,
    headers: headersFor(request, path.names.at(-1) ?? session.connection.capability.path?.split("/").at(-1) ?? ""),
    read,
    release() {
      room?.release();
      session.close();
    },
  });
});

export const getFile = Effect.fnUntraced(function* (
  request: Request,
  capability: Capability,
): Effect.fn.Return<Response, StatusError, Sessions | BlobReader | Blocks | GuardNeeds> {
  const session = yield* (yield* Sessions).open(capability);
  const close = Effect.sync(session.close);
  const respond = Effect.gen(function* () {
    const target = yield* targetOf(session, request);
    const node = yield* (yield* Paths).find(target.start, target.path);
    if (request.headers.has("if")) yield* (yield* Guard.of(request, session, target)).checkIf();
    return yield* isDirectory(node)
      ? Effect.ensuring(listing(request, target), close)
      : download(request, session, target, node);
  });
  return yield* notThere(Effect.onError(respond, () => close));
});
