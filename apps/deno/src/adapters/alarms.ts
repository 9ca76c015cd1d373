import type { DatabaseSync } from "node:sqlite";
import { formatResource } from "@berth/protocol/resource";
import { type Address, type AlarmPort, describeDefect, log } from "@berth/runtime";

const RETRY_MS = 5000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * Every object's alarm, in one table, so that a start need not open each object to find them. An alarm is stored
 * before the change that asks for it and removed only after it has run, so a crash can add a ring but not lose one.
 */
export class Alarms {
  readonly #database: DatabaseSync;
  readonly #ring: (address: Address) => Promise<void>;
  readonly #pending = new Map<string, { readonly at: number; readonly timer: ReturnType<typeof setTimeout> }>();
  readonly #ringing = new Map<string, Promise<void>>();
  #stopped = false;

  constructor(database: DatabaseSync, ring: (address: Address) => Promise<void>) {
    this.#database = database;
    this.#ring = ring;
    database.exec(
      "CREATE TABLE IF NOT EXISTS alarms (kind TEXT, name TEXT, at REAL, PRIMARY KEY (kind, name)) WITHOUT ROWID",
    );
    for (const { kind, name, at } of database.prepare("SELECT * FROM alarms").all()) {
      this.#schedule({ kind: String(kind), name: String(name) }, Number(at));
    }
  }

  portOf(address: Address): AlarmPort {
    return {
      get: () => this.#pending.get(formatResource(address))?.at,
      set: (at) => {
        this.#database.prepare("INSERT OR REPLACE INTO alarms VALUES (?, ?, ?)").run(address.kind, address.name, at);
        this.#schedule(address, at);
      },
    };
  }

  stop(): void {
    this.#stopped = true;
    for (const { timer } of this.#pending.values()) clearTimeout(timer);
  }

  #schedule(address: Address, at: number): void {
    const key = formatResource(address);
    clearTimeout(this.#pending.get(key)?.timer);
    const due = (): void => {
      if (this.#stopped) return;
      if (Date.now() < at) this.#schedule(address, at);
      // As on Workers, an object's alarms never overlap.
      else
        this.#ringing.set(
          key,
          (this.#ringing.get(key) ?? Promise.resolve()).then(() => this.#run(address, key)),
        );
    };
    const delay = Math.max(0, Math.min(at - Date.now(), LONGEST_TIMER_MS));
    this.#pending.set(key, { at, timer: setTimeout(due, delay) });
  }

  async #run(address: Address, key: string): Promise<void> {
    if ((this.#pending.get(key)?.at ?? Infinity) > Date.now()) return;
    clearTimeout(this.#pending.get(key)?.timer);
    this.#pending.delete(key);
    try {
      await this.#ring(address);
      if (this.#pending.has(key) || this.#stopped) return;
      this.#ringing.delete(key);
      this.#database.prepare("DELETE FROM alarms WHERE kind = ? AND name = ?").run(address.kind, address.name);
    } catch (defect) {
      log("error", "alarm failed", { ...address, defect: describeDefect(defect) });
      this.#schedule(address, Date.now() + RETRY_MS);
    }
  }
}
