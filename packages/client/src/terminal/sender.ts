import type { ArgsOf, ResultOf } from "@berth/protocol/method";
import { PIECE_OVERHEAD } from "@berth/protocol/terminal/limits";
import type { Terminal } from "@berth/protocol/terminal/terminal";
import { concat, randomId, toUtf8 } from "@berth/protocol/text";

/** Asking later than the piece itself keeps a keystroke to one message. */
const ASK_DELAY_MS = 100;

export interface Outlet {
  readonly pieceBytes: number;
  /** How much may be on its way since the terminal last said that it had room. */
  readonly window: number;
  send(piece: ArgsOf<Terminal, "Send">): void;
  settle(args: ArgsOf<Terminal, "Settle">): Promise<ResultOf<Terminal, "Settle">>;
}

interface Waiter {
  isDone(): boolean;
  resolve(): void;
  reject(error: unknown): void;
}

const newSource = (): number => Number.parseInt(randomId().slice(0, 8), 16) + 1;

/** One direction of a terminal's bytes. It keeps each piece, and sends it again, until the terminal releases it. */
export class Sender {
  source = newSource();
  readonly #outlet: Outlet;
  /** Written, but not cut into pieces yet. */
  #loose: Uint8Array[] = [];
  #pieces: { readonly offset: number; readonly data: Uint8Array }[] = [];
  /** The first of the pieces that is not sent. */
  #next = 0;
  #offsets = { released: 0, sent: 0, cut: 0, written: 0 };
  #inFlight = 0;
  /** Replaced whenever answers to earlier questions stop counting. */
  #asking = { room: false, stored: false };
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isPumpDue = false;
  #hurryTo = 0;
  #waiters: Waiter[] = [];
  #refusal: unknown;

  constructor(outlet: Outlet) {
    this.#outlet = outlet;
  }

  /** Resolves once there is room for more. */
  async write(content: string | Uint8Array): Promise<void> {
    const data = typeof content === "string" ? toUtf8(content) : new Uint8Array(content);
    for (let at = 0; at < data.length; at += this.#outlet.pieceBytes) {
      this.#loose.push(data.subarray(at, at + this.#outlet.pieceBytes));
    }
    this.#offsets.written += data.length;
    if (!this.#isPumpDue) queueMicrotask(() => this.#pump());
    this.#isPumpDue = true;
    const hasRoom = (): boolean => this.#offsets.written - this.#offsets.sent <= this.#outlet.pieceBytes;
    if (!hasRoom()) await this.#until(hasRoom);
  }

  /** Resolves, with the offset reached, once all that is written by now is stored. A piece ends at that offset. */
  async flush(): Promise<number> {
    const { written } = this.#offsets;
    while (this.#loose.length > 0) this.#cut();
    this.#hurryTo = written;
    this.#pump();
    if (this.#offsets.sent >= written && this.#offsets.released < written) this.#ask("stored");
    if (this.#offsets.released < written) await this.#until(() => this.#offsets.released >= written);
    const refusal = this.#refusal;
    this.#refusal = undefined;
    if (refusal !== undefined) throw refusal;
    return written;
  }

  /** Pieces may have been lost: asks how far the terminal has come. */
  resume(): void {
    this.#asking = { room: false, stored: false };
    if (this.#pieces.length > 0) this.#ask("room");
  }

  /** The terminal threw a piece away. The next `flush` reports it. */
  refused(error: unknown): void {
    this.#refusal = error;
  }

  /** Gives up all that is not stored. What is written later starts afresh. */
  abandon(error: unknown): void {
    const waiters = this.#waiters.splice(0);
    if (this.#offsets.released < this.#offsets.written) this.#refusal = waiters.length === 0 ? error : undefined;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.source = newSource();
    this.#loose = [];
    this.#pieces = [];
    this.#next = this.#inFlight = this.#hurryTo = 0;
    this.#offsets = { released: 0, sent: 0, cut: 0, written: 0 };
    this.#asking = { room: false, stored: false };
    for (const { reject } of waiters) reject(error);
  }

  #until(isDone: () => boolean): Promise<void> {
    return new Promise((resolve, reject) => this.#waiters.push({ isDone, resolve, reject }));
  }

  #cut(): void {
    let [count, bytes] = [0, 0];
    for (const { length } of this.#loose) {
      if (bytes + length > this.#outlet.pieceBytes) break;
      bytes += length;
      count++;
    }
    const parts = this.#loose.splice(0, count);
    this.#pieces.push({ offset: this.#offsets.cut, data: count === 1 && parts[0] ? parts[0] : concat(parts) });
    this.#offsets.cut += bytes;
  }

  #pump(): void {
    const { window } = this.#outlet;
    const offsets = this.#offsets;
    this.#isPumpDue = false;
    while (this.#inFlight < window) {
      if (this.#next === this.#pieces.length && this.#loose.length > 0) this.#cut();
      const piece = this.#pieces[this.#next];
      if (piece === undefined) break;
      this.#outlet.send({ source: this.source, offset: piece.offset, data: piece.data });
      this.#next++;
      this.#inFlight += piece.data.length + PIECE_OVERHEAD;
      offsets.sent = piece.offset + piece.data.length;
      if (this.#inFlight >= window / 2 && !this.#asking.room) this.#ask("room");
      if (offsets.sent === this.#hurryTo) this.#ask("stored");
    }
    if (this.#inFlight >= window / 2 && !this.#asking.room) this.#ask("room");
    if (offsets.released < offsets.sent && !this.#asking.stored) {
      this.#timer ??= setTimeout(() => {
        this.#timer = undefined;
        if (offsets.released < offsets.sent && !this.#asking.stored) this.#ask("stored");
      }, ASK_DELAY_MS);
    }
    if (this.#waiters.length > 0)
      this.#waiters = this.#waiters.filter(({ isDone, resolve }) => !isDone() || void resolve());
  }

  #ask(question: "room" | "stored"): void {
    const [asking, inFlight, offsets] = [this.#asking, this.#inFlight, this.#offsets];
    const { released: kept, sent } = offsets;
    const stored = question === "stored";
    asking[question] = true;
    const hurry = stored && kept < this.#hurryTo && this.#hurryTo <= sent;
    this.#outlet.settle({ source: this.source, kept, sent, stored, hurry }).then(
      ({ accepted, released }) => {
        if (asking !== this.#asking) return;
        asking[question] = false;
        offsets.released = Math.max(offsets.released, Math.min(released, offsets.sent));
        if (accepted < sent) {
          offsets.sent = Math.max(accepted, offsets.released);
          this.#inFlight = 0;
          this.#asking = { room: false, stored: false };
        } else if (!stored) this.#inFlight -= inFlight;
        this.#pieces.splice(0, this.#indexOf(offsets.released));
        this.#next = this.#indexOf(offsets.sent);
        this.#pump();
      },
      (error: unknown) => asking === this.#asking && this.abandon(error),
    );
  }

  #indexOf(offset: number): number {
    const index = this.#pieces.findIndex((piece) => piece.offset >= offset);
    return index < 0 ? this.#pieces.length : index;
  }
}
