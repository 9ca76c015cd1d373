import { LIMITS } from "@berth/protocol/limits";
import type { Transactions } from "../storage/transactions.ts";

/** The sum reads every row, so it is taken only after each such share of the limit has been written. */
const SHARE = 1 / 128;
/** The `seq` of a row that holds no replies, only the floor. */
const NO_FRAME = -1;

interface Holder {
  readonly id: string;
  readonly bytes: number;
  readonly n: number;
  readonly floor: number;
}

/** Keeps the stored replies of all of an object's connections, ended ones too, within one limit. */
export class JournalRoom {
  readonly #sql: Transactions;
  /** What earlier lives of the object wrote is unknown, so the first write takes the sum. */
  #unchecked = Infinity;

  constructor(sql: Transactions) {
    this.#sql = sql;
  }

  /** Call after writing `bytes`. Gives the connections that have lost their replies: those that held the most. */
  make(bytes: number): string[] {
    this.#unchecked += bytes;
    if (this.#unchecked < LIMITS.objectReplyBytes * SHARE) return [];
    this.#unchecked = 0;
    const holders = this.#sql.all<Holder>(
      `SELECT connection AS id, sum(length(body)) AS bytes, max(n) AS n, max(max(seq), max(floor)) AS floor
       FROM berth_frames GROUP BY connection ORDER BY bytes DESC`,
    );
    let total = holders.reduce((sum, holder) => sum + holder.bytes, 0);
    const emptied: string[] = [];
    for (const { id, bytes: held, n, floor } of holders) {
      if (total <= LIMITS.objectReplyBytes) break;
      this.#sql.run("DELETE FROM berth_frames WHERE connection = ?", id);
      // The floor stays, so that a resend is refused and not applied again.
      this.#sql.run("INSERT INTO berth_frames VALUES (?, ?, ?, ?, '[]', 0, x'')", id, n + 1, NO_FRAME, floor);
      total -= held;
      emptied.push(id);
    }
    return emptied;
  }
}
