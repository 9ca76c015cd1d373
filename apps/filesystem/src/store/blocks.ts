import { KiB } from "@berth/protocol/limits";
import { Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";

/** Large enough that rows are a small part of the bill, small enough that rewriting one for 4 KiB is quick. */
export const BLOCK_BYTES = 64 * KiB;

/** A block's key is its content's id above 24 bits of index. SQLite computes it, because it can pass 2^53. */
const INDEX_BITS = 24;
const INDEXES = 2 ** INDEX_BITS;
export const FIRST_KEY = `(CAST(? AS INTEGER) << ${INDEX_BITS})`;
const BLOCK_KEY = `(${FIRST_KEY} + CAST(? AS INTEGER))`;
const SPAN = `key >= ${BLOCK_KEY} AND key < ${BLOCK_KEY}`;

const isZero = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === 0);

/** `data` laid over a copy of `base` at `offset`. */
export function overlay(base: Uint8Array | null | undefined, offset: number, data: Uint8Array): Uint8Array {
  const merged = new Uint8Array(Math.max(base?.length ?? 0, offset + data.length));
  if (base) merged.set(base);
  merged.set(data, offset);
  return merged;
}

/** The content of large files. A block that is missing, or the part past a short block's end, reads as zeros. */
export class Blocks extends Context.Service<
  Blocks,
  {
    read(content: number, offset: number, length: number): Uint8Array;
    /** Gives how many more bytes are stored. Nothing is stored at or past `end`, so no block there is read. */
    write(content: number, offset: number, data: Uint8Array, end: number): number;
    /** Drops the bytes from `length` on, and gives how many were stored. */
    cut(content: number, length: number): number;
    /** Deletes at most `limit` blocks, and gives how many it found. */
    purge(content: number, limit: number): number;
  }
>()("berth/filesystem/Blocks") {
  static readonly layer: Layer.Layer<Blocks, never, Sql> = Layer.effect(
    Blocks,
    Effect.map(Sql, (sql) => {
      const get = (content: number, index: number): Uint8Array | undefined =>
        sql.get<{ data: Uint8Array }>(`SELECT data FROM blocks WHERE key = ${BLOCK_KEY}`, content, index)?.data;

      const put = (content: number, index: number, data: Uint8Array, exists: boolean): void => {
        // An UPDATE of the same length rewrites only the pages that differ.
        if (exists) sql.run(`UPDATE blocks SET data = ? WHERE key = ${BLOCK_KEY}`, data, content, index);
        else sql.run(`INSERT INTO blocks VALUES (${BLOCK_KEY}, ?)`, content, index, data);
      };

      return Blocks.of({
        read(content, offset, length) {
          const bytes = new Uint8Array(length);
          const [first, last] = [Math.floor(offset / BLOCK_BYTES), Math.ceil((offset + length) / BLOCK_BYTES)];
          const query = `SELECT key % ${INDEXES} AS at, data FROM blocks WHERE ${SPAN}`;
          for (const { at, data } of sql.all<{ at: number; data: Uint8Array }>(query, content, first, content, last)) {
            const start = at * BLOCK_BYTES - offset;
            bytes.set(data.subarray(Math.max(0, -start), length - start), Math.max(0, start));
          }
          return bytes;
        },
        write(content, offset, data, end) {
          let growth = 0;
          for (let done = 0; done < data.length; ) {
            const index = Math.floor((offset + done) / BLOCK_BYTES);
            const within = (offset + done) % BLOCK_BYTES;
            const piece = data.subarray(done, done + BLOCK_BYTES - within);
            done += piece.length;
            const old = index * BLOCK_BYTES < end ? get(content, index) : undefined;
            if (old === undefined && isZero(piece)) continue;
            const block = within === 0 && piece.length >= (old?.length ?? 0) ? piece : overlay(old, within, piece);
            put(content, index, block, old !== undefined);
            growth += block.length - (old?.length ?? 0);
          }
          return growth;
        },
        cut(content, length) {
          const span = [content, Math.ceil(length / BLOCK_BYTES), content, INDEXES];
          const dropped = sql.get<{ bytes: number }>(
            `SELECT total(length(data)) AS bytes FROM blocks WHERE ${SPAN}`,
            ...span,
          );
          sql.run(`DELETE FROM blocks WHERE ${SPAN}`, ...span);
          const [index, kept] = [Math.floor(length / BLOCK_BYTES), length % BLOCK_BYTES];
          const edge = kept === 0 ? undefined : get(content, index);
          const trimmed = Math.max(0, (edge?.length ?? 0) - kept);
          if (edge !== undefined && trimmed > 0) put(content, index, edge.subarray(0, kept), true);
          return (dropped?.bytes ?? 0) + trimmed;
        },
        purge(content, limit) {
          sql.touch();
          const query = `DELETE FROM blocks WHERE key IN (SELECT key FROM blocks WHERE ${SPAN} LIMIT ?) RETURNING 1`;
          return sql.all(query, content, 0, content, INDEXES, limit).length;
        },
      });
    }),
  );
}
