import { setTimeout as sleep } from "node:timers/promises";
import { type Berth, BerthError, connect } from "@berth/client";
import type { FaultyLink } from "../support/proxy.ts";
import { Random } from "./random.ts";

/** Long enough that nothing ends by time alone, even on a machine that is overloaded. */
export const PATIENCE_MS = 180_000;

/** Some clients of one service, and the promises that they hold it to. */
export interface Workload {
  /** One for each client. Each is called again and again, and does one operation, or gives false if it got nowhere. */
  readonly steps: readonly (() => Promise<unknown>)[];
  /** Called once the steps and the faults have ended. */
  verify(): Promise<void>;
}

export function together(parts: readonly Workload[]): Workload {
  return {
    steps: parts.flatMap(({ steps }) => steps),
    verify: async () => void (await Promise.all(parts.map((part) => part.verify()))),
  };
}

export class Violation extends Error {
  override readonly name = "Violation";
}

export function check(holds: boolean, broken: string): asserts holds {
  if (!holds) throw new Violation(broken);
}

export const isSame = (a: Uint8Array, b: Uint8Array): boolean => Buffer.compare(a, b) === 0;

export const hasStatus = (error: unknown, ...statuses: string[]): boolean =>
  error instanceof BerthError && statuses.includes(error.status);

export class Tally extends Map<string, number> {
  add(name: string, count = 1): void {
    this.set(name, (this.get(name) ?? 0) + count);
  }
}

/** What the workloads of one run share. The first violation, or error that nobody expects, ends it. */
export class Trial implements AsyncDisposable {
  /** Makes the names of this run's resources its own. */
  readonly id: string = crypto.randomUUID().slice(0, 8);
  /** Failures of which a client was told, and which the contract allows. */
  readonly refusals = new Tally();
  /** Whether there is time for checks that must outwait the product's own timers. */
  readonly isLong: boolean;
  isOver = false;
  readonly #seed: number;
  readonly #token: string;
  readonly #links: readonly FaultyLink[];
  readonly #clients: Berth[] = [];
  readonly #failure = Promise.withResolvers<never>();

  constructor(seed: number, token: string, links: readonly FaultyLink[], isLong: boolean) {
    this.#seed = seed;
    this.#token = token;
    this.#links = links;
    this.isLong = isLong;
    this.#failure.promise.catch(() => {});
  }

  random(label: string): Random {
    return new Random(this.#seed, label);
  }

  /** A new client, which reaches the server over one of the faulty links. */
  client(): Berth {
    const url = this.#links[this.#clients.length % this.#links.length]?.url;
    const berth = connect({ url, token: this.#token, retryMs: PATIENCE_MS, leaseMs: PATIENCE_MS });
    this.#clients.push(berth);
    return berth;
  }

  /** Runs beside the rest. If it fails, so does the trial. */
  background(name: string, work: () => Promise<unknown>): Promise<unknown> {
    return work().catch((cause: unknown) => {
      const text = cause instanceof BerthError ? `${cause.status}: ${cause.message}` : (cause as Error).message;
      this.#failure.reject(new Violation(`${name}: ${text}`, { cause }));
    });
  }

  /** Waits for `work`, but no longer than until the trial fails. */
  unlessFailed<A>(work: Promise<A>): Promise<A> {
    return Promise.race([this.#failure.promise, work]);
  }

  /** A pause that paces a client. No check depends on it. */
  rest(ms: number): Promise<void> {
    return sleep(ms);
  }

  async eventually(holds: () => boolean | Promise<boolean>, broken: () => string): Promise<void> {
    for (const deadline = Date.now() + PATIENCE_MS; !(await holds()); await sleep(10)) {
      check(Date.now() < deadline && !this.isOver, broken());
    }
  }

  /** For a call that needs a second object or the bucket, and so may be answered with "try again". */
  async insisting<A>(name: string, call: () => Promise<A>): Promise<A> {
    for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(20)) {
      try {
        return await call();
      } catch (error) {
        const isPassing = error instanceof BerthError && error.reason === "SERVICE_UNAVAILABLE";
        if (!isPassing || this.isOver || Date.now() > deadline) throw error;
        this.refusals.add(name);
      }
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.isOver = true;
    const closed = Promise.allSettled(this.#clients.map((berth) => berth.close()));
    await Promise.race([closed, sleep(5000, undefined, { ref: false })]);
  }
}
