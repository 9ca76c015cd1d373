/** Longer than any holder goes without renewing. */
const LEASE_MS = 180_000;
const POLL_MS = 10;

export interface Lease {
  renew(): void;
  release(): void;
}

/**
 * Counts something that all the objects of an isolate share. An object can be dropped without notice, so a lease
 * runs out by itself; and one object's code must not run in another's context, so waiting is by polling.
 */
export class Budget {
  readonly #expiries = new Map<Lease, number>();

  /** A lease, if fewer than `ceiling` are out. */
  tryTake(ceiling: number): Lease | undefined {
    const expiries = this.#expiries;
    if (expiries.size >= ceiling) for (const [lease, at] of expiries) if (at <= Date.now()) expiries.delete(lease);
    if (expiries.size >= ceiling) return undefined;
    const lease: Lease = {
      renew: () => void (expiries.has(lease) && expiries.set(lease, Date.now() + LEASE_MS)),
      release: () => void expiries.delete(lease),
    };
    expiries.set(lease, Date.now() + LEASE_MS);
    return lease;
  }

  /** Gives undefined if none comes free within `patienceMs`. */
  async take(ceiling: number, patienceMs: number): Promise<Lease | undefined> {
    for (const deadline = Date.now() + patienceMs; ; await new Promise((wake) => setTimeout(wake, POLL_MS))) {
      const lease = this.tryTake(ceiling);
      if (lease !== undefined || Date.now() >= deadline) return lease;
    }
  }
}
