import { fromUtf8 } from "@berth/protocol/text";
import type { Entry, MutableAttributes, Page, Stat } from "@berth/protocol/volume/attributes";
import { NODE_TYPE, NODE_TYPE_NAMES, type NodeType } from "@berth/protocol/volume/dirents";

export type EntryType = Lowercase<NodeType>;

export interface Stats {
  readonly type: EntryType;
  /** Never reused within a volume. */
  readonly id: string;
  readonly size: number;
  readonly linkCount: number;
  /** Changes whenever the content does. */
  readonly etag: string;
  readonly mtimeNs: bigint;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
  readonly atimeMs: number;
  readonly birthtimeMs: number;
  /** `mode`, `uid` and `gid` are absent until someone sets them. */
  readonly mode?: number;
  readonly uid?: number;
  readonly gid?: number;
  /** Where a symlink points, as text and as it is stored. */
  readonly target?: string;
  readonly targetBytes?: Uint8Array;
  /** The resource that is attached here, such as `terminal:demo`. A linked blob also has its `root`. */
  readonly attached?: { readonly res: string; readonly root?: string };
}

export interface DirectoryEntry {
  readonly name: string;
  readonly type: EntryType;
  /** Of the entry itself, not of what a symlink points to. Absent without GET_ATTRIBUTES. */
  readonly stats?: Stats;
}

/** A `Date`, milliseconds as a number, or nanoseconds as a bigint. */
export type Time = Date | number | bigint;

export interface Attributes {
  readonly mode?: number;
  readonly uid?: number;
  readonly gid?: number;
  readonly mtime?: Time;
  readonly atime?: Time;
  readonly birthtime?: Time;
}

const typeOf = (type: NodeType): EntryType => type.toLowerCase() as EntryType;
const msOf = (ns: string): number => Number(ns.slice(0, -6)) + Number(ns.slice(-6)) / 1e6;

export function statsOf(stat: Stat): Stats {
  const { id, size, linkCount, etag, mode, uid, gid, target } = stat;
  const mtimeMs = msOf(stat.modificationTime);
  // A file's times are mostly one and the same.
  const ms = (ns: string): number => (ns === stat.modificationTime ? mtimeMs : msOf(ns));
  return {
    type: typeOf(stat.type),
    id,
    size,
    linkCount,
    etag,
    mtimeNs: BigInt(stat.modificationTime),
    mtimeMs,
    ctimeMs: ms(stat.changeTime),
    atimeMs: ms(stat.accessTime),
    birthtimeMs: ms(stat.creationTime),
    mode,
    uid,
    gid,
    target: target && fromUtf8(target),
    targetBytes: target,
    attached: stat.attached,
  };
}

/** One element of a `PackedListing`'s `stats`. */
type PackedStat = readonly [
  type: number,
  id: number,
  size: number,
  linkCount: number,
  version: number,
  modificationTime: string,
  mode?: number | null,
  changeTime?: string | null,
  creationTime?: string | null,
  accessTime?: string | null,
  uid?: number | null,
  gid?: number | null,
];

const TYPE_OF_NUMBER = new Map<number, EntryType>(NODE_TYPE_NAMES.map((type) => [NODE_TYPE[type], typeOf(type)]));

/** Neighbours were often written together, and parsing a time is the dearest part of an entry. */
let lastTime = { text: "0", ns: 0n, ms: 0 };

function unpackStats(row: PackedStat): Stats {
  if (row[5] !== lastTime.text) lastTime = { text: row[5], ns: BigInt(row[5]), ms: msOf(row[5]) };
  const { ns: mtimeNs, ms: mtimeMs } = lastTime;
  return {
    type: TYPE_OF_NUMBER.get(row[0]) ?? "file",
    id: `${row[1]}`,
    size: row[2],
    linkCount: row[3],
    etag: `${row[1]}-${row[4]}`,
    mtimeNs,
    mtimeMs,
    ctimeMs: row[7] ? msOf(row[7]) : mtimeMs,
    atimeMs: row[9] ? msOf(row[9]) : mtimeMs,
    birthtimeMs: row[8] ? msOf(row[8]) : mtimeMs,
    mode: row[6] ?? undefined,
    uid: row[10] ?? undefined,
    gid: row[11] ?? undefined,
    target: undefined,
    targetBytes: undefined,
    attached: undefined,
  };
}

export function entryOf({ name, type, stat }: Entry): DirectoryEntry {
  return { name, type: typeOf(type), stats: stat && statsOf(stat) };
}

export function entriesOf({ entries, packed }: Page): DirectoryEntry[] {
  if (packed === undefined) return entries.map(entryOf);
  const names = packed.names.split("/");
  const rows: PackedStat[] = JSON.parse(packed.stats);
  return rows.map((row, at) => {
    const stats = unpackStats(row);
    return { name: names[at] ?? "", type: stats.type, stats };
  });
}

/** Times before 1970 cannot be stored, and become 1970. */
function nsOf(time: Time | undefined): string | undefined {
  if (time === undefined) return undefined;
  const ns = typeof time === "bigint" ? time : BigInt(Math.round(Number(time) * 1000)) * 1000n;
  return String(ns < 0n ? 0n : ns);
}

/** Undefined if no attribute is given. */
export function wireAttributes({ mode, uid, gid, mtime, atime, birthtime }: Attributes): MutableAttributes | undefined {
  if ((mode ?? uid ?? gid ?? mtime ?? atime ?? birthtime) === undefined) return undefined;
  return { mode, uid, gid, modificationTime: nsOf(mtime), accessTime: nsOf(atime), creationTime: nsOf(birthtime) };
}
