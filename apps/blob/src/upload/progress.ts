import { DIGEST_BYTES, SEGMENT_BYTES } from "@berth/protocol/blobs/merkle";
import { MiB } from "@berth/protocol/limits";
import { Size } from "@berth/protocol/schema";
import { concat } from "@berth/protocol/text";
import { Cells, Chores, type Migration, Ports, Sql } from "@berth/runtime";
import { Context, Effect, Layer, Schema } from "effect";
import { inBucket, keyOf } from "../bucket/segments.ts";

export const UPLOAD_MIGRATIONS: readonly Migration[] = [
  [
    // The Merkle state: a segment is one block of level 1, so these digests are all that a resumed upload needs.
    "CREATE TABLE segments (number INTEGER PRIMARY KEY, digest BLOB NOT NULL)",
    // Bytes after the last whole segment, by position in the blob.
    "CREATE TABLE tail (at INTEGER PRIMARY KEY, data BLOB NOT NULL)",
  ],
];

const ROW_BYTES = 1 * MiB;
/** A write joins the row before it up to this size, so that tiny requests do not make a row each. */
const JOIN_BYTES = 16_384;
/** A stopped upload refuses calls that were on their way for this long, and then its database is erased. */
const LINGER_MS = 5000;
const DELETE_KEYS = 1000;

const Phase = Schema.Literals(["open", "complete", "stopped"]);
const startOf = (offset: number): number => offset - (offset % SEGMENT_BYTES);

/**
 * How far an upload is. Rows past `offset` are on trial: they count once `commit` passes them, and `rollBack`
 * removes them. That is how a request with a checksum applies whole or not at all.
 */
export class Progress extends Context.Service<
  Progress,
  {
    offset(): number;
    /** "complete" once every byte is committed; "stopped" once the store has let the upload go. */
    phase(): typeof Phase.Type;
    addSegment(index: number, digest: Uint8Array): void;
    addTail(at: number, data: Uint8Array): void;
    /** Copies in what has come of the segment that holds position `end`, up to there. */
    copyTail(end: number, segment: Uint8Array): void;
    commit(offset: number, isComplete: boolean): void;
    /** Also removes from the bucket the segments on trial, and the `strays` that never got a row. */
    rollBack(strays?: readonly string[]): Promise<void>;
    manifest(): Uint8Array;
    stop(): void;
  }
>()("berth/blob/Progress") {
  static readonly layer: Layer.Layer<Progress, never, Ports | Sql | Cells | Chores> = Layer.effect(
    Progress,
    Effect.gen(function* () {
      const { bucket, address } = yield* Ports;
      const sql = yield* Sql;
      const cells = yield* Cells;
      const chores = yield* Chores;
      const offset = cells.make("offset", Size, 0);
      const phase = cells.make<typeof Phase.Type>("phase", Phase, "open");

      const put = (at: number, data: Uint8Array): void =>
        sql.run("INSERT OR REPLACE INTO tail VALUES (?, ?)", at, data);

      return Progress.of({
        offset: offset.get,
        phase: phase.get,
        addSegment(index, digest) {
          const start = index * SEGMENT_BYTES;
          sql.run("INSERT OR REPLACE INTO segments VALUES (?, ?)", index, digest);
          sql.run("DELETE FROM tail WHERE at >= ? AND at < ?", Math.max(start, offset.get()), start + SEGMENT_BYTES);
        },
        addTail(at, data) {
          for (let done = 0; done < data.length; done += ROW_BYTES)
            put(at + done, data.subarray(done, done + ROW_BYTES));
        },
        copyTail(end, segment) {
          const start = startOf(end);
          const query = "SELECT at, data FROM tail WHERE at >= ? AND at < ?";
          for (const { at, data } of sql.all<{ at: number; data: Uint8Array }>(query, start, end)) {
            segment.set(data, at - start);
          }
        },
        commit: (next, isComplete) =>
          sql.transaction(() => {
            if (startOf(next) > offset.get()) sql.run("DELETE FROM tail WHERE at < ?", startOf(next));
            offset.set(next);
            if (isComplete) phase.set("complete");
            const query = "SELECT at FROM tail WHERE at < ? ORDER BY at DESC LIMIT 2";
            const [last, before] = sql.all<{ at: number }>(query, next);
            if (isComplete || last === undefined || before === undefined || next - before.at > JOIN_BYTES) return;
            const rows = sql.all<{ data: Uint8Array }>(
              "SELECT data FROM tail WHERE at IN (?, ?) ORDER BY at",
              before.at,
              last.at,
            );
            sql.run("DELETE FROM tail WHERE at = ?", last.at);
            put(before.at, concat(rows.map(({ data }) => data)));
          }),
        async rollBack(strays = []) {
          const first = Math.floor(offset.get() / SEGMENT_BYTES);
          const query = "SELECT number, digest FROM segments WHERE number >= ?";
          const rows = sql.all<{ number: number; digest: Uint8Array }>(query, first);
          const keys = [...rows.map(({ number, digest }) => keyOf(address.name, number, digest)), ...strays];
          sql.run("DELETE FROM tail WHERE at >= ?", offset.get());
          for (let at = 0; at < keys.length; at += DELETE_KEYS) {
            await inBucket(() => bucket.delete(keys.slice(at, at + DELETE_KEYS)));
          }
          if (rows.length > 0) sql.run("DELETE FROM segments WHERE number >= ?", first);
        },
        manifest() {
          const rows = sql.all<{ digest: Uint8Array }>("SELECT digest FROM segments ORDER BY number");
          const manifest = concat(rows.map(({ digest }) => digest));
          if (manifest.length === Math.ceil(offset.get() / SEGMENT_BYTES) * DIGEST_BYTES) return manifest;
          throw new Error(`an upload of ${offset.get()} bytes has ${rows.length} segments`);
        },
        stop: () =>
          sql.transaction(() => {
            for (const table of ["segments", "tail"]) sql.run(`DELETE FROM ${table}`);
            phase.set("stopped");
            chores.request(Date.now() + LINGER_MS);
          }),
      });
    }),
  );
}
