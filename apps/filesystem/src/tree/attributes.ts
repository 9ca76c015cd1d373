import { refuse, type StatusError } from "@berth/protocol/error";
import { namesOf, RIGHT, type Rights } from "@berth/protocol/rights";
import type { AttributesQuery, MutableAttributes, NodeAttributes, Stat } from "@berth/protocol/volume/attributes";
import { nodeTypeOf } from "@berth/protocol/volume/dirents";
import { Effect } from "effect";
import {
  blobOf,
  changed,
  etagOf,
  type Inode,
  isConnector,
  isDirectory,
  isSymlink,
  type NodeFacts,
  nowNs,
} from "../store/inode.ts";

const FILE_ABILITIES = 0x36;
const DIRECTORY_ABILITIES = 0x1f0;
const CONNECTOR_ABILITIES = 0x31;
const SYMLINK_ABILITIES = 0x30;
const DAY_NS = 86_400_000_000_000n;

export function abilitiesOf(node: NodeFacts): Rights {
  if (isConnector(node)) return CONNECTOR_ABILITIES;
  if (blobOf(node) !== undefined) return FILE_ABILITIES & ~RIGHT.WRITE_BYTES;
  return isDirectory(node) ? DIRECTORY_ABILITIES : isSymlink(node) ? SYMLINK_ABILITIES : FILE_ABILITIES;
}

/** Without a `query`, every attribute that the node has. */
export function attributesOf(node: NodeFacts, query: AttributesQuery | undefined): NodeAttributes {
  const ask = <A>(name: AttributesQuery[number], value: A | null): A | undefined =>
    query === undefined || query.includes(name) ? (value ?? undefined) : undefined;
  return {
    mutableAttributes: {
      creationTime: ask("CREATION_TIME", node.btime),
      modificationTime: ask("MODIFICATION_TIME", node.mtime),
      accessTime: ask("ACCESS_TIME", node.atime),
      mode: ask("MODE", node.mode),
      uid: ask("UID", node.uid),
      gid: ask("GID", node.gid),
      rdev: ask("RDEV", node.rdev),
    },
    immutableAttributes: {
      protocols: ask("PROTOCOLS", [nodeTypeOf(node.type)]),
      abilities: ask("ABILITIES", namesOf(abilitiesOf(node))),
      contentSize: ask("CONTENT_SIZE", node.size),
      storageSize: ask("STORAGE_SIZE", node.stored),
      linkCount: ask("LINK_COUNT", node.links),
      id: ask("ID", String(node.id)),
      changeTime: ask("CHANGE_TIME", node.ctime),
    },
  };
}

function attachedOf(node: NodeFacts): Stat["attached"] {
  if (node.attached === null) return undefined;
  const blob = blobOf(node);
  return blob === undefined ? { res: node.attached } : { res: blob.res, root: blob.root };
}

export function statOf(node: Inode): Stat {
  return {
    type: nodeTypeOf(node.type),
    id: String(node.id),
    size: node.size,
    linkCount: node.links,
    modificationTime: node.mtime,
    changeTime: node.ctime,
    creationTime: node.btime,
    accessTime: node.atime,
    etag: etagOf(node),
    mode: node.mode ?? undefined,
    uid: node.uid ?? undefined,
    gid: node.gid ?? undefined,
    target: isSymlink(node) ? (node.data ?? new Uint8Array(0)) : undefined,
    attached: attachedOf(node),
  };
}

/** The node after a read, as Linux's `relatime` has it. Most reads leave it as it is. */
export function accessed(node: Inode): Inode {
  const [atime, now] = [BigInt(node.atime), nowNs()];
  const isStale = atime <= BigInt(node.mtime) || atime <= BigInt(node.ctime) || BigInt(now) - atime > DAY_NS;
  return isStale ? { ...node, atime: now } : node;
}

export function withAttributes(node: Inode, update: MutableAttributes): Effect.Effect<Inode, StatusError> {
  const unsupported = (["casefold", "selinuxContext", "wrappingKeyId"] as const).find(
    (name) => update[name] !== undefined,
  );
  if (unsupported !== undefined) return refuse("NOT_SUPPORTED", `a volume does not keep the attribute ${unsupported}`);
  return Effect.succeed(
    changed(node, {
      btime: update.creationTime ?? node.btime,
      mtime: update.modificationTime ?? node.mtime,
      atime: update.accessTime ?? node.atime,
      mode: update.mode ?? node.mode,
      uid: update.uid ?? node.uid,
      gid: update.gid ?? node.gid,
      rdev: update.rdev ?? node.rdev,
    }),
  );
}
