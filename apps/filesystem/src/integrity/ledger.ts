import { Schema } from "effect";

const BUCKETS = 64;

/** For each account and bucket whose sums are not zero: the sum of the amounts, and of each amount times its id. */
export const LedgerState = Schema.Record(
  Schema.String,
  Schema.Tuple([Schema.BigIntFromString, Schema.BigIntFromString]),
);
export type LedgerState = typeof LedgerState.Type;

export interface Imbalance {
  readonly account: string;
  /** Absent if several ids of one bucket are wrong. */
  readonly id: number | undefined;
  readonly amount: number;
}

/**
 * Double-entry sums by id, in a fixed space however many ids there are. One table adds what a row claims and another
 * subtracts what it finds. If one id of a bucket is left over, the weighted sum divided by the plain one is that id.
 */
export class Ledger {
  readonly #sums: Map<string, readonly [bigint, bigint]>;

  constructor(state: LedgerState) {
    this.#sums = new Map(Object.entries(state));
  }

  get state(): LedgerState {
    return Object.fromEntries(this.#sums);
  }

  add(account: string, id: number, amount: number): void {
    const key = `${id % BUCKETS} ${account}`;
    const [plain, weighted] = this.#sums.get(key) ?? [0n, 0n];
    const sums = [plain + BigInt(amount), weighted + BigInt(amount) * BigInt(id)] as const;
    if (sums[0] === 0n && sums[1] === 0n) this.#sums.delete(key);
    else this.#sums.set(key, sums);
  }

  imbalances(): Imbalance[] {
    return [...this.#sums].map(([key, [plain, weighted]]) => {
      const id = plain !== 0n && weighted % plain === 0n ? Number(weighted / plain) : -1;
      const isOneId = id >= 0 && id % BUCKETS === Number.parseInt(key, 10);
      return { account: key.slice(key.indexOf(" ") + 1), id: isOneId ? id : undefined, amount: Number(plain) };
    });
  }
}
