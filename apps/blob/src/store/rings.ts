import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import { SEGMENT_BYTES } from "@berth/protocol/blobs/merkle";
import { refuse, type StatusError } from "@berth/protocol/error";
import { KiB } from "@berth/protocol/limits";
import { concat } from "@berth/protocol/text";
import { Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import type { Upload } from "./uploads.ts";

const { ringBytes, ringPieces, vmoTransferBytes } = BLOBS_LIMITS;
/** A write joins the row before it up to this size, so that tiny writes do not make a row each. */
const JOIN_BYTES = 32 * KiB;

interface Extent {
  readonly at: number;
  readonly length: number;
}

/**
 * The bytes in writers' rings. They are rows, so an acknowledged Write survives anything; those that BytesReady has
 * taken stay until their segment is whole and in the bucket.
 */
export class Rings extends Context.Service<
  Rings,
  {
    write(upload: Upload, offset: number, data: Uint8Array): Effect.Effect<void, StatusError>;
    /** The first position from `from` that has not been written, or `to` if that comes first. */
    writtenUntil(id: string, from: number, to: number): number;
    /** Fills `target` with the bytes from position `from`. */
    copy(id: string, from: number, target: Uint8Array): Uint8Array;
    /** Lets go of the segments before position `ready`, which are in the bucket. */
    trim(id: string, ready: number): void;
    /** Forgets what was written but not taken, so that another writer can start from there. */
    rewind(upload: Upload): void;
  }
>()("berth/blob/Rings") {
  static readonly layer: Layer.Layer<Rings, never, Sql> = Layer.effect(
    Rings,
    Effect.map(Sql, (sql) => {
      const lastBefore = (id: string, position: number): Extent | undefined =>
        sql.get("SELECT at, length FROM ring WHERE upload = ? AND at < ? ORDER BY at DESC LIMIT 1", id, position);
      const dataAt = (id: string, at: number): Uint8Array =>
        sql.get<{ data: Uint8Array }>("SELECT data FROM ring WHERE upload = ? AND at = ?", id, at)?.data ??
        new Uint8Array(0);
      const put = (id: string, at: number, data: Uint8Array): void =>
        sql.run("INSERT OR REPLACE INTO ring VALUES (?, ?, ?, ?)", id, at, data.length, data);
      /** The rows that may hold something of the range. */
      const extents = (id: string, from: number, to: number): Extent[] => {
        const first = lastBefore(id, from + 1)?.at ?? from;
        return sql.all(
          "SELECT at, length FROM ring WHERE upload = ? AND at >= ? AND at < ? ORDER BY at",
          id,
          first,
          to,
        );
      };

      return Rings.of({
        write: Effect.fnUntraced(function* ({ id, ready, size }, offset, data) {
          if (offset >= ringBytes) return yield* refuse("OUT_OF_RANGE", `the ring has ${ringBytes} bytes`);
          if (data.length > vmoTransferBytes) {
            return yield* refuse("OUT_OF_RANGE", `one Write takes at most ${vmoTransferBytes} bytes`);
          }
          if (data.length === 0) return;
          const at = ready + ((offset - (ready % ringBytes) + ringBytes) % ringBytes);
          const before = lastBefore(id, at + data.length);
          const beforeEnd = before === undefined ? ready : before.at + before.length;
          if (beforeEnd > at || at + data.length > ready + ringBytes) {
            const range = `${data.length} bytes at ring offset ${offset}`;
            return yield* refuse("BAD_STATE", `${range} cover a range that BytesReady has not released yet`);
          }
          // BytesReady can never take bytes past the blob's end, and the quota does not cover them.
          const kept = data.subarray(0, Math.max(0, (size ?? 0) - at));
          if (kept.length === 0) return;
          if (beforeEnd === at && before !== undefined && before.length + kept.length <= JOIN_BYTES) {
            return put(id, before.at, concat([dataAt(id, before.at), kept]));
          }
          if (beforeEnd < at && extents(id, ready, ready + ringBytes).length >= ringPieces) {
            return yield* refuse("NO_RESOURCES", `a ring holds at most ${ringPieces} pieces that are out of order`);
          }
          put(id, at, kept);
        }),
        writtenUntil(id, from, to) {
          let end = from;
          for (const { at, length } of extents(id, from, to)) if (at <= end) end = Math.max(end, at + length);
          return Math.min(end, to);
        },
        copy(id, from, target) {
          const to = from + target.length;
          for (const { at } of extents(id, from, to)) {
            target.set(dataAt(id, at).subarray(Math.max(0, from - at), to - at), Math.max(0, at - from));
          }
          return target;
        },
        trim(id, ready) {
          const kept = ready - (ready % SEGMENT_BYTES);
          sql.run("DELETE FROM ring WHERE upload = ? AND at < ? AND at + length <= ?", id, kept, kept);
        },
        rewind({ id, ready }) {
          sql.run("DELETE FROM ring WHERE upload = ? AND at >= ?", id, ready);
          const last = lastBefore(id, ready);
          if (last && last.at + last.length > ready) put(id, last.at, dataAt(id, last.at).subarray(0, ready - last.at));
        },
      });
    }),
  );
}
