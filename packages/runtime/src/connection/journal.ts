import { decodeCbor, encodeCbor, weigh } from "@berth/protocol/codec";
import { refuse, type StatusError } from "@berth/protocol/error";
import type { Ack, HandleEvent, Reply } from "@berth/protocol/frame";
import { LIMITS } from "@berth/protocol/limits";
import { concat } from "@berth/protocol/text";
import { Context, Effect, Layer } from "effect";
import { Sql } from "../storage/sql.ts";
import { splitIntoRows } from "../storage/tables.ts";
import type { Connection } from "./connection.ts";
import { JournalRoom } from "./journal-room.ts";

/** What some calls of a frame came to, by their place in it. A frame that waited has several of these. */
export interface Outcome {
  readonly replies: readonly (readonly [index: number, reply: Reply])[];
  readonly events: readonly HandleEvent[];
}

interface Row {
  readonly n: number;
  readonly seq: number;
  readonly bytes: number;
}

interface Window {
  rows: readonly Row[];
  /** Frames up to here may have lost their replies, but for those in `kept`. */
  floor: number;
  kept: readonly number[];
  ack: Ack;
  /** The highest frame that changed something. */
  lastChange: number;
  /** Outcomes that changed memory only. Their frame may have stored ones too. */
  readonly recent: Map<number, Map<Outcome, number>>;
  /** The sum of the weights in `recent`. */
  recentBytes: number;
}

/** The replies of frames that changed something, kept so that a frame sent again is not applied again. */
export class Journal extends Context.Service<
  Journal,
  {
    /** What is known of frame `seq`. Fails if its replies may have been freed. */
    recall(connection: Connection, seq: number): Effect.Effect<Outcome[], StatusError>;
    /** The same for a connection that has ended. */
    recallEnded(id: string, seq: number): Outcome[];
    /** True if a later frame has changed something. */
    isOvertaken(connection: Connection, seq: number): boolean;
    /** Joins the transaction that made the change. */
    store(connection: Connection, seq: number, outcome: Outcome): void;
    remember(connection: Connection, seq: number, outcome: Outcome): void;
    acknowledge(connection: Connection, ack: Ack): void;
    /** Frees all but frame `except`. */
    discard(connection: Connection, except?: number): void;
  }
>()("berth/Journal") {
  static readonly layer: Layer.Layer<Journal, never, Sql> = Layer.effect(
    Journal,
    Effect.map(Sql, (sql) => {
      const windows = new Map<string, Window>();
      const room = new JournalRoom(sql);
      let allRecentBytes = 0;

      const countRecent = (window: Window, bytes: number): void => {
        window.recentBytes += bytes;
        allRecentBytes += bytes;
      };
      const forgetRecent = (window: Window, seq: number): void => {
        for (const bytes of window.recent.get(seq)?.values() ?? []) countRecent(window, -bytes);
        window.recent.delete(seq);
      };
      const unload = (id: string): void => {
        allRecentBytes -= windows.get(id)?.recentBytes ?? 0;
        windows.delete(id);
      };

      const load = (id: string): Pick<Window, "rows" | "floor" | "kept"> => {
        const query =
          "SELECT n, seq, floor, kept, length(body) AS bytes FROM berth_frames WHERE connection = ? ORDER BY n";
        const rows = sql.all<Row & { floor: number; kept: string }>(query, id);
        const { floor, kept } = rows.at(-1) ?? { floor: 0, kept: "[]" };
        return { rows, floor, kept: JSON.parse(kept) };
      };

      const windowOf = (connection: Connection): Window => {
        let window = windows.get(connection.id);
        if (window === undefined) {
          const { rows, floor, kept } = load(connection.id);
          const lastChange = Math.max(floor, ...rows.map((row) => row.seq));
          window = { rows, floor, kept, ack: {}, lastChange, recent: new Map(), recentBytes: 0 };
          if (connection.ended === undefined) windows.set(connection.id, window);
        }
        return window;
      };

      const read = (id: string, seq: number): Outcome[] => {
        const query = "SELECT more, body FROM berth_frames WHERE connection = ? AND seq = ? ORDER BY n";
        const outcomes: Outcome[] = [];
        const parts: Uint8Array[] = [];
        for (const { more, body } of sql.all<{ more: number; body: Uint8Array }>(query, id, seq)) {
          parts.push(body);
          if (!more) outcomes.push(decodeCbor(concat(parts.splice(0))) as Outcome);
        }
        return outcomes;
      };

      /** Moves the floor as far as the client allows, and further if the window would be over its bounds. */
      const slide = (
        connection: Connection,
        window: Window,
        seq: number,
        bytes: number,
      ): Pick<Window, "floor" | "kept"> => {
        const waiting = [...connection.links].flatMap((link) => link.waitingFrames());
        const wanted = new Set([seq, ...waiting, ...(window.ack.keep ?? [])]);
        const stillHeld = new Set(window.ack.seq === undefined ? window.kept.slice(-LIMITS.storedFrames) : []);
        // Frames that are kept have as much room again, and no more.
        let keptBytes = 0;
        for (const row of window.rows.toReversed()) {
          if (row.seq === seq || !(wanted.has(row.seq) || stillHeld.has(row.seq))) continue;
          keptBytes += row.bytes;
          if (keptBytes > LIMITS.storedReplyBytes) for (const set of [wanted, stillHeld]) set.delete(row.seq);
        }
        let floor = Math.max(window.floor, Math.min(window.ack.seq ?? 0, seq - 1));
        const free = window.rows.filter((row) => !wanted.has(row.seq)).sort((a, b) => b.seq - a.seq);
        let total = bytes;
        for (const [index, row] of free.entries()) {
          total += row.bytes;
          if (index + 1 >= LIMITS.storedFrames || total > LIMITS.storedReplyBytes) floor = Math.max(floor, row.seq);
        }
        // A kept frame stays kept until an `ack` that covers it lets it go.
        const held = new Set(window.kept);
        const candidates = new Set([...stillHeld, ...wanted]);
        return {
          floor,
          kept: [...candidates].filter((kept) => kept <= floor && (kept > window.floor || held.has(kept))),
        };
      };

      const write = (connection: Connection, seq: number, outcome: Outcome): void => {
        const window = windowOf(connection);
        const { rows: before, floor: oldFloor, kept: oldKept, lastChange } = window;
        sql.onRollback(() => Object.assign(window, { rows: before, floor: oldFloor, kept: oldKept, lastChange }));
        const body = encodeCbor(outcome);
        const { floor, kept } = slide(connection, window, seq, body.length);
        const rows: Row[] = [];
        for (const row of before) {
          if (row.seq > floor || kept.includes(row.seq)) rows.push(row);
          else sql.run("DELETE FROM berth_frames WHERE connection = ? AND n = ?", connection.id, row.n);
        }
        const parts = splitIntoRows(body);
        for (const [index, part] of parts.entries()) {
          const n = (before.at(-1)?.n ?? 0) + index + 1;
          const values = [connection.id, n, seq, floor, JSON.stringify(kept), Number(index + 1 < parts.length), part];
          sql.run("INSERT INTO berth_frames VALUES (?, ?, ?, ?, ?, ?, ?)", ...values);
          rows.push({ n, seq, bytes: part.length });
        }
        Object.assign(window, { rows, floor, kept, lastChange: Math.max(lastChange, seq) });
        for (const id of room.make(body.length)) {
          const emptied = windows.get(id);
          if (emptied === undefined) continue;
          const old = { rows: emptied.rows, floor: emptied.floor, kept: emptied.kept };
          sql.onRollback(() => Object.assign(emptied, old));
          Object.assign(emptied, load(id));
        }
      };

      return Journal.of({
        recall: (connection, seq) =>
          Effect.suspend(() => {
            const window = windowOf(connection);
            const recent = [...(window.recent.get(seq)?.keys() ?? [])];
            if (seq <= window.floor && !window.kept.includes(seq)) {
              const cause =
                "it was acknowledged, or its replies were dropped to keep within the limits on stored replies";
              return refuse("BAD_STATE", `frame ${seq} is too old to be answered again: ${cause}`);
            }
            const stored = window.rows.some((row) => row.seq === seq) ? read(connection.id, seq) : [];
            return Effect.succeed([...stored, ...recent]);
          }),
        recallEnded: read,
        isOvertaken: (connection, seq) => seq < windowOf(connection).lastChange,
        store(connection, seq, outcome) {
          let undone = false;
          sql.onRollback(() => {
            undone = true;
          });
          // At the commit, so that it is one with the handles' rows even in a light transaction.
          sql.beforeCommit(() => undone || write(connection, seq, outcome));
        },
        remember(connection, seq, outcome) {
          const window = windowOf(connection);
          sql.afterCommit(() => {
            if (connection.ended !== undefined) return;
            window.lastChange = Math.max(window.lastChange, seq);
            const [outcomes, bytes] = [window.recent.get(seq) ?? new Map<Outcome, number>(), weigh(outcome)];
            countRecent(window, bytes - (outcomes.get(outcome) ?? 0));
            window.recent.set(seq, outcomes.set(outcome, bytes));
            for (const oldest of window.recent.keys()) {
              const fits =
                window.recent.size <= LIMITS.storedFrames && window.recentBytes <= LIMITS.rememberedReplyBytes;
              if (fits && allRecentBytes <= LIMITS.objectRememberedBytes) break;
              if (oldest !== seq) forgetRecent(window, oldest);
            }
          });
        },
        acknowledge(connection, ack) {
          const window = windowOf(connection);
          if (ack.seq === undefined || ack.seq < (window.ack.seq ?? 0)) return;
          window.ack = ack;
          for (const seq of window.recent.keys())
            if (seq <= ack.seq && !ack.keep?.includes(seq)) forgetRecent(window, seq);
        },
        discard({ id }, except) {
          sql.run("DELETE FROM berth_frames WHERE connection = ? AND seq != ?", id, except ?? 0);
          sql.afterCommit(() => unload(id));
        },
      });
    }),
  );
}
