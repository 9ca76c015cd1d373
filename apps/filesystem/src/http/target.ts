import { refuse, type StatusError } from "@berth/protocol/error";
import { quote } from "@berth/protocol/status";
import type { ParsedPath } from "@berth/protocol/volume/path";
import { decodeSegment, type Handle, pathOf, type Session, type Version } from "@berth/runtime";
import { Effect } from "effect";
import { etagOf, type Inode } from "../store/inode.ts";
import { splitPath } from "../tree/access.ts";
import { DirectoryKind, isNodeHandle, type NodeState } from "../tree/kinds.ts";

/** The segments of `/v1/volumes/{name}/files` in a URL's path, the empty first one included. */
const PREFIX_SEGMENTS = 5;
const SELF: ParsedPath = { names: [], trailingSlash: false };

export interface Target {
  readonly start: Handle<NodeState>;
  readonly path: ParsedPath;
}

/** What a URL under `/files` names, relative to the token's root. */
export const targetOf = Effect.fnUntraced(function* (
  session: Session,
  request: Request,
): Effect.fn.Return<Target, StatusError> {
  const { root: start, connection } = session;
  if (!isNodeHandle(start)) return yield* Effect.die("a volume's handle 0 is not on a node");
  const names = yield* Effect.forEach(pathOf(request).split("/").slice(PREFIX_SEGMENTS), (name) =>
    decodeSegment(name, "BAD_PATH"),
  );
  const slashed = names.find((name) => name.includes("/"));
  if (slashed !== undefined) return yield* refuse("BAD_PATH", `the name ${quote(slashed)} holds a slash, sent as %2F`);
  const path = yield* splitPath(`/${names.join("/")}`);
  // A token for one file also answers to the file's name, which a download is then saved under.
  const isOwnName = path.names.length === 1 && path.names[0] === connection.capability.path?.split("/").at(-1);
  return { start, path: isOwnName && !DirectoryKind.is(start) ? SELF : path };
});

export function versionOf(node: Inode): Version {
  return { etag: etagOf(node), modifiedMs: Number(BigInt(node.mtime) / 1_000_000n) };
}
