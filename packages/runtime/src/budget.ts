/** Longer than any holder goes without renewing. */
const LEASE_MS = 180_000;
const POLL_MS = 10;
/** The part of a ceiling that one holder may take, so that others always find room. */
const HOLDER_SHARE = 3 / 4;

export interface Lease {
  renew(): void;
  release(): void;
}

export interface Demand {
  /** Default: 1. */
  readonly amount?: number;
  readonly holder?: string;
}

/**
 * Counts something that all the objects of an isolate share. An object can be dropped without notice, so a lease
 * runs out by itself; and one object's code must not run in another's context, so waiting is by polling.
 */
export class Budget {
  readonly #expiries = new Map<Lease, number>();
  readonly #byHolder = new Map<string | undefined, number>();
  #total = 0;

  /** A lease, if with it no more than `ceiling` is out. */
  tryTake(ceiling: number, { amount = 1, holder }: Demand = {}): Lease | undefined {
    const expiries = this.#expiries;
    const fits = (): boolean =>
      this.#total + amount <= ceiling &&
      (holder === undefined || (this.#byHolder.get(holder) ?? 0) + amount <= ceiling * HOLDER_SHARE);
    if (!fits()) for (const [lease, at] of expiries) if (at <= Date.now()) lease.release();
    if (!fits()) return undefined;
    const lease: Lease = {
      renew: () => void (expiries.has(lease) && expiries.set(lease, Date.now() + LEASE_MS)),
      release: () => void (expiries.delete(lease) && this.#count(holder, -amount)),
    };
    expiries.set(lease, Date.now() + LEASE_MS);
    this.#count(holder, amount);
    return lease;
  }

  /** Gives undefined if none comes free within `patienceMs`. */
  async take(ceiling: number, patienceMs: number, demand?: Demand): Promise<Lease | undefined> {
    for (const deadline = Date.now() + patienceMs; ; await new Promise((wake) => setTimeout(wake, POLL_MS))) {
      const lease = this.tryTake(ceiling, demand);
      if (lease !== undefined || Date.now() >= deadline) return lease;
    }
  }

  #count(holder: string | undefined, change: number): void {
    const held = (this.#byHolder.get(holder) ?? 0) + change;
    if (held > 0) this.#byHolder.set(holder, held);
    else this.#byHolder.delete(holder);
    this.#total += change;
  }
}
