import { fromUtf8, toUtf8 } from "../text.ts";

/** The events of a packed watcher. Each one's index is its number on the wire. */
export const WATCH_EVENTS = ["DELETED", "ADDED", "REMOVED", "EXISTING", "IDLE"] as const;

export interface WatchRecord {
  readonly event: (typeof WATCH_EVENTS)[number];
  readonly name: string;
}

/** The event (u8), the name's length (u8), and the name. */
export function packWatchRecord({ event, name }: WatchRecord): Uint8Array {
  const nameBytes = toUtf8(name);
  return Uint8Array.of(WATCH_EVENTS.indexOf(event), nameBytes.length, ...nameBytes);
}

/** Reads the `events` of OnEvents. Throws a RangeError if a record is cut short or of an unknown kind. */
export function unpackWatchRecords(packed: Uint8Array): WatchRecord[] {
  const records: WatchRecord[] = [];
  for (let at = 0; at < packed.length; ) {
    const event = WATCH_EVENTS[packed[at] ?? -1];
    const end = at + 2 + (packed[at + 1] ?? 0);
    if (event === undefined || end > packed.length) throw new RangeError(`the watch record at byte ${at} is malformed`);
    records.push({ event, name: fromUtf8(packed.subarray(at + 2, end)) });
    at = end;
  }
  return records;
}
