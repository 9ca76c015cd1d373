import { decodeCbor, encodeCbor } from "@berth/protocol/codec";
import type { MouseEvent, ObservedPointer, TouchEvent } from "@berth/protocol/scene/sources";
import { concat } from "@berth/protocol/text";
import { type Sql, splitIntoRows } from "@berth/runtime";
import type { SavedDevice } from "./device.ts";
import type { Origin, SavedInbox } from "./inbox.ts";
import type { Mouse } from "./mouse.ts";
import type { Sighting } from "./observers.ts";
import type { Receivers } from "./receivers.ts";
import type { Router } from "./router.ts";
import type { Touch } from "./touch.ts";

/**
 * How far a snapshot can be trusted. `exact`: nothing has happened since, and it holds everything. The others hold
 * only the streams that receivers have seen open: `complete` all of them, `partial` all but perhaps the latest.
 */
export type Fidelity = "exact" | "complete" | "partial";

interface SavedKind<E, Stream> {
  readonly inboxes: [source: string, inbox: SavedInbox<E>][];
  readonly streams: [id: number, stream: Stream][];
}

/** The stored form of the router. */
export interface Snapshot {
  readonly fidelity: Fidelity;
  readonly bootId: string;
  readonly streamCount: number;
  readonly devices: [handle: string, device: SavedDevice][];
  readonly touch: SavedKind<TouchEvent, Touch>;
  readonly mouse: SavedKind<MouseEvent, Mouse>;
  readonly observers: SavedKind<ObservedPointer, Sighting>;
}

export function snapshotOf(router: Router["Service"], fidelity: Fidelity, bootId: string): Snapshot {
  const exact = fidelity === "exact";
  const save = <E extends Origin, Stream>(
    kind: Receivers<E> & { readonly streams: Map<number, Stream> },
  ): SavedKind<E, Stream> => ({ inboxes: kind.saveInboxes(exact), streams: exact ? [...kind.streams] : [] });
  return {
    fidelity,
    bootId,
    streamCount: router.streamCount,
    devices: exact ? Array.from(router.devices, ([id, device]) => [id, device.save()]) : [],
    touch: save(router.touch),
    mouse: save(router.mouse),
    observers: save(router.observers),
  };
}

export function readSnapshot(sql: Sql["Service"]): Snapshot | undefined {
  const parts = sql.all<{ body: Uint8Array }>("SELECT body FROM checkpoint ORDER BY part");
  // Only `writeSnapshot` writes it.
  return parts.length === 0 ? undefined : (decodeCbor(concat(parts.map(({ body }) => body))) as Snapshot);
}

export function writeSnapshot(sql: Sql["Service"], snapshot: Snapshot): void {
  const parts = splitIntoRows(encodeCbor(snapshot));
  sql.transaction(() => {
    sql.run("DELETE FROM checkpoint WHERE part >= ?", parts.length);
    for (const [part, body] of parts.entries()) sql.run("INSERT OR REPLACE INTO checkpoint VALUES (?, ?)", part, body);
  });
}
