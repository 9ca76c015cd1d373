import type { Entry } from "./attributes.ts";
import { nodeTypeOf } from "./dirents.ts";

/** One entry of a packed listing. The order is part of the wire format. */
type PackedEntry = readonly [
  name: string,
  type: number,
  id: string,
  size: number,
  linkCount: number,
  etag: string,
  modificationTime: string,
  changeTime: string | null,
  creationTime: string | null,
  accessTime: string | null,
  mode: number | null,
  uid: number | null,
  gid: number | null,
];

export const PACKED_LISTING =
  "A JSON array of [name, d_type, id, size, linkCount, etag, modificationTime, changeTime, creationTime, " +
  "accessTime, mode, uid, gid], with null for a time that equals modificationTime, and for what is not set.";

export function unpackListing(packed: string): Entry[] {
  const rows: PackedEntry[] = JSON.parse(packed);
  return rows.map((row) => {
    const type = nodeTypeOf(row[1]);
    const stat = {
      type,
      id: row[2],
      size: row[3],
      linkCount: row[4],
      etag: row[5],
      modificationTime: row[6],
      changeTime: row[7] ?? row[6],
      creationTime: row[8] ?? row[6],
      accessTime: row[9] ?? row[6],
      mode: row[10] ?? undefined,
      uid: row[11] ?? undefined,
      gid: row[12] ?? undefined,
    };
    return { name: row[0], type, stat };
  });
}
