import { KiB } from "@berth/protocol/limits";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { free, Sql } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";

/** Large enough that rows are a small part of the bill, small enough that rewriting one for 4 KiB is quick. */
export const BLOCK_BYTES: number = 64 * KiB;

/** A block's key is its content's id above 24 bits of index. SQLite computes it, because it can pass 2^53. */
export const INDEX_BITS = 24;
const INDEXES = 2 ** INDEX_BITS;
export const FIRST_KEY = `(CAST(? AS INTEGER) << ${INDEX_BITS})`;
export const BLOCK_KEY = `(${FIRST_KEY} + CAST(? AS INTEGER))`;
const SPAN = `key >= ${BLOCK_KEY} AND key < ${BLOCK_KEY}`;

/**
 * A large truncation leaves its blocks to be deleted later, and notes in `cuts` the index at which they start. A
 * block's `epoch` is the last cut that was pending when it was inserted, so a cut hides only the blocks older than it.
 */
export const IS_CUT = `EXISTS (
  SELECT 1 FROM cuts WHERE content = key >> ${INDEX_BITS} AND id > epoch AND start <= key % ${INDEXES}
)`;
const LIVE_SPAN = `${SPAN} AND NOT ${IS_CUT}`;
const LIVE_BLOCK = `SELECT data FROM blocks WHERE key = ${BLOCK_KEY} AND NOT ${IS_CUT}`;
const INSERT = `
  INSERT OR REPLACE INTO blocks VALUES (${BLOCK_KEY}, (SELECT coalesce(max(id), 0) FROM cuts WHERE content = ?), ?)`;

const REWORK_BLOCKS = VOLUME_LIMITS.reworkBytes / BLOCK_BYTES;

function isZero(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== 0) return false;
  return true;
}

/** `data` laid over a copy of `base` at `offset`. */
export function overlay(base: Uint8Array | null | undefined, offset: number, data: Uint8Array): Uint8Array {
  const merged = new Uint8Array(Math.max(base?.length ?? 0, offset + data.length));
  if (base) merged.set(base);
  merged.set(data, offset);
  return merged;
}

/** The indexes of the blocks that a range touches. */
export function indexesOf(offset: number, length: number): number[] {
  const first = Math.floor(offset / BLOCK_BYTES);
  const count = length === 0 ? 0 : Math.ceil((offset + length) / BLOCK_BYTES) - first;
  return Array.from({ length: count }, (_, step) => first + step);
}

/** `indexes` gives the blocks that are about to change, or undefined if they are too many to list. */
type ChangeListener = (content: number, indexes: () => readonly number[] | undefined) => void;

/**
 * The content of large files. A block that is missing, or the part past a short block's end, reads as zeros.
 * Unless it says otherwise, a change gives how many more bytes are stored.
 */
export class Blocks extends Context.Service<
  Blocks,
  {
    /** With a `base`, a block that `content` lacks is read from there. */
    read(content: number, offset: number, length: number, base?: number): Uint8Array;
    /** As `read`, over whatever `bytes` holds. */
    readInto(content: number, offset: number, bytes: Uint8Array): Uint8Array;
    write(content: number, offset: number, data: Uint8Array): number;
    /**
     * Drops the bytes from `length` on, and gives how many were stored. Given `later`, an id above all before it, the
     * rows are only hidden, and left to `trim`.
     */
    cut(content: number, length: number, later?: number): number;
    /** Goes over at most `limit` blocks that a cut may hide. Gives the rows that it spent, which is 0 if no cut is left. */
    trim(limit: number): number;
    /** The indexes of the stored blocks between two offsets, or undefined if they are too many for one call to rework. */
    stored(content: number, from: number, to: number): number[] | undefined;
    /** Stores zeros wherever the range has a hole. */
    reserve(content: number, offset: number, length: number): number;
    /** Makes the range a hole. As with `shift`, `stored` must be able to list it. */
    punch(content: number, offset: number, length: number): number;
    /** Moves all from `offset` on by `distance`, into a hole. Both are whole blocks. */
    shift(content: number, offset: number, distance: number): number;
    /** Gives `content` a copy of one block of `base`, unless it has its own. A hole is copied as an empty block. */
    share(base: number, content: number, index: number): number;
    /** Looks for a byte other than zero in the first and last blocks past `size`. */
    hasDataPast(content: number, size: number): boolean;
    beforeChange(listener: ChangeListener): void;
    /** Deletes at most `limit` blocks, and gives how many it found. */
    purge(content: number, limit: number): number;
  }
>()("berth/filesystem/Blocks") {
  static readonly layer: Layer.Layer<Blocks, never, Sql> = Layer.effect(
    Blocks,
    Effect.map(Sql, (sql) => {
      const listeners: ChangeListener[] = [];
      const announce: ChangeListener = (content, indexes) => {
        for (const listener of listeners) listener(content, indexes);
      };

      const get = (content: number, index: number): Uint8Array | undefined =>
        sql.get<{ data: Uint8Array }>(LIVE_BLOCK, content, index)?.data;

      /** Replaces the block `old` with `data`, or with a hole. */
      const put = (
        content: number,
        index: number,
        old: Uint8Array | undefined,
        data: Uint8Array | undefined,
      ): number => {
        announce(content, () => [index]);
        if (data === undefined) sql.run(`DELETE FROM blocks WHERE key = ${BLOCK_KEY}`, content, index);
        // An UPDATE of the same length rewrites only the pages that differ.
        else if (old !== undefined)
          sql.run(`UPDATE blocks SET data = ? WHERE key = ${BLOCK_KEY}`, data, content, index);
        else sql.run(INSERT, content, index, content, data);
        return (data?.length ?? 0) - (old?.length ?? 0);
      };

      const spanOf = (content: number, from: number, to: number): number[] => [
        content,
        Math.floor(from / BLOCK_BYTES),
        content,
        Math.min(INDEXES, Math.ceil(to / BLOCK_BYTES)),
      ];

      const stored = (content: number, from: number, to: number): number[] | undefined => {
        const query = `SELECT key % ${INDEXES} AS at FROM blocks WHERE ${LIVE_SPAN} ORDER BY key LIMIT ?`;
        const rows = sql.all<{ at: number }>(query, ...spanOf(content, from, to), REWORK_BLOCKS + 1);
        return rows.length > REWORK_BLOCKS ? undefined : rows.map(({ at }) => at);
      };

      const sum = (indexes: readonly number[] | undefined, change: (index: number) => number): number => {
        if (indexes === undefined) throw new RangeError("too many blocks for one call");
        return indexes.reduce((growth, index) => growth + change(index), 0);
      };

      /** The stored blocks of a range, in order, with where each starts in it and the part of it that lies within. */
      const partsOf = (content: number, offset: number, length: number): { start: number; part: Uint8Array }[] => {
        const query = `SELECT key % ${INDEXES} AS at, data FROM blocks WHERE ${LIVE_SPAN} ORDER BY key`;
        const rows = sql.all<{ at: number; data: Uint8Array }>(query, ...spanOf(content, offset, offset + length));
        return rows.map(({ at, data }) => {
          const start = at * BLOCK_BYTES - offset;
          return { start, part: data.subarray(Math.max(0, -start), length - start) };
        });
      };

      const read = (content: number, offset: number, length: number, base?: number): Uint8Array => {
        const bytes = base === undefined ? new Uint8Array(length) : read(base, offset, length);
        for (const { start, part } of partsOf(content, offset, length)) {
          if (base !== undefined) bytes.fill(0, Math.max(0, start), start + BLOCK_BYTES);
          bytes.set(part, Math.max(0, start));
        }
        return bytes;
      };

      return Blocks.of({
        read,
        readInto(content, offset, bytes) {
          let filled = 0;
          for (const { start, part } of partsOf(content, offset, bytes.length)) {
            const at = Math.max(0, start);
            bytes.fill(0, filled, at).set(part, at);
            filled = at + part.length;
            // Left to the collector, a download's blocks set off a full collection every few dozen MiB.
            free(part);
          }
          return bytes.fill(0, filled);
        },
        stored,
        beforeChange: (listener) => void listeners.push(listener),
        write: (content, offset, data) =>
          sum(indexesOf(offset, data.length), (index) => {
            const start = index * BLOCK_BYTES - offset;
            const [within, piece] = [Math.max(0, -start), data.subarray(Math.max(0, start), start + BLOCK_BYTES)];
            const old = get(content, index);
            if (old === undefined && isZero(piece)) return 0;
            const covers = within === 0 && piece.length >= (old?.length ?? 0);
            return put(content, index, old, covers ? piece : overlay(old, within, piece));
          }),
        cut(content, length, later) {
          const whole = Math.ceil(length / BLOCK_BYTES) * BLOCK_BYTES;
          announce(content, () => stored(content, whole, Infinity));
          const span = spanOf(content, whole, Infinity);
          const dropped = sql.get<{ bytes: number }>(
            `SELECT total(length(data)) AS bytes FROM blocks WHERE ${LIVE_SPAN}`,
            ...span,
          );
          if (later === undefined) sql.run(`DELETE FROM blocks WHERE ${LIVE_SPAN}`, ...span);
          else sql.run("INSERT INTO cuts VALUES (?, ?, ?)", content, later, whole / BLOCK_BYTES);
          const [index, kept] = [Math.floor(length / BLOCK_BYTES), length % BLOCK_BYTES];
          const edge = kept === 0 ? undefined : get(content, index);
          const trimmed =
            edge !== undefined && edge.length > kept ? -put(content, index, edge, edge.subarray(0, kept)) : 0;
          return (dropped?.bytes ?? 0) + trimmed;
        },
        trim(limit) {
          const cut = sql.get<{ content: number; id: number; start: number }>("SELECT * FROM cuts LIMIT 1");
          if (cut === undefined) return 0;
          const { content, id, start } = cut;
          const query = `SELECT key % ${INDEXES} AS at FROM blocks WHERE ${SPAN} ORDER BY key LIMIT ?`;
          const rows = sql.all<{ at: number }>(query, content, start, content, INDEXES, limit + 1);
          const end = rows[limit]?.at ?? INDEXES;
          sql.run(`DELETE FROM blocks WHERE ${SPAN} AND epoch < ?`, content, start, content, end, id);
          if (end === INDEXES) sql.run("DELETE FROM cuts WHERE content = ? AND id = ?", content, id);
          else sql.run("UPDATE cuts SET start = ? WHERE content = ? AND id = ?", end, content, id);
          return rows.length + 1;
        },
        reserve: (content, offset, length) =>
          sum(indexesOf(offset, length), (index) => {
            const [old, end] = [get(content, index), Math.min(BLOCK_BYTES, offset + length - index * BLOCK_BYTES)];
            return (old?.length ?? 0) >= end ? 0 : put(content, index, old, overlay(old, end, new Uint8Array(0)));
          }),
        punch: (content, offset, length) =>
          sum(stored(content, offset, offset + length), (index) => {
            const old = get(content, index) ?? new Uint8Array(0);
            const [from, to] = [Math.max(0, offset - index * BLOCK_BYTES), offset + length - index * BLOCK_BYTES];
            if (to < old.length) return put(content, index, old, old.slice().fill(0, from, to));
            return put(content, index, old, from === 0 ? undefined : old.subarray(0, from));
          }),
        shift(content, offset, distance) {
          const indexes = stored(content, offset, Infinity);
          return sum(distance > 0 ? indexes?.reverse() : indexes, (index) => {
            const [block, to] = [get(content, index), index + distance / BLOCK_BYTES];
            // Only reserved zeros can lie so far past the end.
            return put(content, index, block, undefined) + (to < INDEXES ? put(content, to, undefined, block) : 0);
          });
        },
        share(base, content, index) {
          sql.touch();
          const block = `coalesce((${LIVE_BLOCK}), x'')`;
          const query = `INSERT OR IGNORE INTO blocks VALUES (${BLOCK_KEY}, 0, ${block}) RETURNING length(data) AS bytes`;
          return sql.get<{ bytes: number }>(query, content, index, base, index)?.bytes ?? 0;
        },
        hasDataPast: (content, size) =>
          ["ASC", "DESC"].some((order) => {
            const query = `SELECT key % ${INDEXES} AS at, data FROM blocks WHERE ${LIVE_SPAN} ORDER BY key ${order} LIMIT 1`;
            const block = sql.get<{ at: number; data: Uint8Array }>(query, ...spanOf(content, size, Infinity));
            return block !== undefined && !isZero(block.data.subarray(Math.max(0, size - block.at * BLOCK_BYTES)));
          }),
        purge(content, limit) {
          sql.touch();
          const query = `DELETE FROM blocks WHERE key IN (SELECT key FROM blocks WHERE ${SPAN} LIMIT ?) RETURNING 1`;
          return sql.all(query, content, 0, content, INDEXES, limit).length;
        },
      });
    }),
  );
}
