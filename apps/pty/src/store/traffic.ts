import { decodeCbor, encodeCbor } from "@berth/protocol/codec";
import type { WindowSize } from "@berth/protocol/terminal/device";
import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { after, type Entry, Log } from "./log.ts";
import { Marks } from "./marks.ts";

/**
 * Positions that each wake skips. A reader may have seen entries that a restart has lost, so their positions are
 * never used again. No log gets this far ahead of its checkpoint.
 */
const SKIPPED_POSITIONS = 2 ** 28;
const OUTPUT = -1;

type StoredEntry = [
  position: number,
  data: Uint8Array,
  source: number,
  offset: number,
  end: number,
  at: number,
  size: WindowSize | null,
];

/** The stored format. Only `entries` adds to earlier checkpoints; the rest replaces them. */
interface Checkpoint {
  readonly logs: [id: number, head: number, tail: number, entries: StoredEntry[]][];
  readonly typists: [number, number][];
  readonly programs: [number, number][];
  readonly oldestSize: WindowSize;
}

const pack = ({ position, data, source, offset, end, at, size }: Entry): StoredEntry => [
  position,
  data,
  source,
  offset,
  end,
  at,
  size ?? null,
];

/** The bytes on their way through a terminal: the output, each client's input, and how far each sender has come. */
export class Traffic {
  readonly typists = new Marks();
  readonly programs = new Marks();
  /** The window's size where the scrollback begins. */
  oldestSize: WindowSize = { width: 0, height: 0 };
  /** The end of the output that was stored before this wake. */
  readonly wokeAt: number;
  readonly #logs = new Map<number, Log>();
  /** Each log's head at the last checkpoint. */
  readonly #stored = new WeakMap<Log, number>();
  /** A new input log starts past every earlier one, whose entries older checkpoints may still hold. */
  #highestInput = 1;

  constructor(checkpoints: readonly Uint8Array[]) {
    for (const body of checkpoints) this.#apply(decodeCbor(body) as Checkpoint); // Only `checkpoint` writes them.
    this.wokeAt = this.output.head;
    for (const log of this.#logs.values()) log.head += SKIPPED_POSITIONS;
  }

  get output(): Log {
    return this.#log(OUTPUT);
  }

  /** False if a checkpoint must come first: the output is far past the last, as it is after a wake. */
  get mayRunAhead(): boolean {
    return this.output.head - (this.#stored.get(this.output) ?? -Infinity) < SKIPPED_POSITIONS / 2;
  }

  input(client: number): Log {
    return this.#log(client);
  }

  dropInputs(matches: (client: number) => boolean): void {
    for (const [id, log] of this.#logs) {
      if (id === OUTPUT || !matches(id)) continue;
      this.#highestInput = Math.max(this.#highestInput, log.head);
      this.#logs.delete(id);
    }
  }

  /** Cuts the output to the scrollback, and in any case up to `position`. */
  trimOutput(position = 0): void {
    const { output } = this;
    for (let oldest = output.at(0); oldest !== undefined; oldest = output.at(0)) {
      if (after(oldest) > position && output.backlog() <= TERMINAL_LIMITS.scrollbackBytes) return;
      this.programs.release(oldest.source, oldest.end);
      this.oldestSize = oldest.size ?? this.oldestSize;
      output.trim(after(oldest));
    }
  }

  /** What has changed since the last checkpoint, or with `whole` everything. */
  checkpoint(whole: boolean): Uint8Array {
    const logs = [...this.#logs].map(([id, log]): Checkpoint["logs"][number] => {
      const entries = [...log.from(whole ? 0 : (this.#stored.get(log) ?? 0))].map(pack);
      this.#stored.set(log, log.head);
      return [id, log.head, log.tail, entries];
    });
    const { typists, programs, oldestSize } = this;
    return encodeCbor({ logs, typists: typists.store(), programs: programs.store(), oldestSize } satisfies Checkpoint);
  }

  #log(id: number): Log {
    let log = this.#logs.get(id);
    if (log === undefined) {
      log = new Log();
      if (id !== OUTPUT) log.head = log.tail = this.#highestInput;
      this.#logs.set(id, log);
    }
    return log;
  }

  #apply({ logs, typists, programs, oldestSize }: Checkpoint): void {
    const kept = new Set(logs.map(([id]) => id));
    for (const id of this.#logs.keys()) if (!kept.has(id)) this.#logs.delete(id);
    for (const [id, head, tail, entries] of logs) {
      const log = this.#log(id);
      for (const [position, data, source, offset, end, at, size] of entries) {
        log.push({ position, data, source, offset, end, at, size: size ?? undefined });
      }
      log.head = head;
      log.trim(tail);
      this.#stored.set(log, head);
    }
    this.typists.restore(typists);
    this.programs.restore(programs);
    this.oldestSize = oldestSize;
  }
}
