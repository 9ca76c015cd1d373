import type { Program, WindowSize } from "@berth/client";
import { PIECE_OVERHEAD, TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import { Child } from "./child.ts";
import { CLEAR, ignore } from "./local.ts";
import { Mirror } from "./mirror.ts";

const QUEUE_BYTES = 32 * 1024;
/** A snapshot is of use only while the scrollback reaches back to it. */
const SNAPSHOT_AFTER_BYTES = TERMINAL_LIMITS.scrollbackBytes / 4;
const SNAPSHOT_AFTER_MS = 500;
/** Unanswered queries past this many are dropped, because the program is not reading the answers. */
const ANSWERS = 64;

/** A process as a client of the terminal. While it is not shown it keeps running, and only its mirror sees it. */
export class Hosted {
  readonly program: Program;
  readonly child: Child;
  readonly #mirror: Mirror;
  readonly #echo: (data: Buffer) => void;
  #isShown: boolean;
  #queue: Buffer[] = [];
  #queued = 0;
  #due = { redraw: false, snapshot: false };
  #sinceSnapshot = 0;
  #snapshotTimer: NodeJS.Timeout | undefined;
  #answers = 0;
  #pumping: Promise<void> | undefined;
  #stopWaiting = ignore;

  /** `echo` gets what viewers get. */
  constructor(program: Program, command: readonly string[], size: WindowSize, echo: (data: Buffer) => void) {
    this.program = program;
    this.#echo = echo;
    this.#isShown = program.id === 0;
    this.#mirror = new Mirror(size, (answer) => {
      if (this.#answers >= ANSWERS) return;
      this.#answers++;
      void this.child.write(answer).then(() => this.#answers--);
    });
    this.child = new Child(command, size, (data) => {
      this.#queue.push(data);
      this.#queued += data.length;
      if (this.#queued > QUEUE_BYTES) this.child.setPaused(true);
      this.#wake();
    });
  }

  /** Feeds the process its keys, until the client is over. */
  async listen(): Promise<void> {
    for await (const keys of this.program.input) await this.child.write(keys);
  }

  show(isShown: boolean): void {
    if (isShown === this.#isShown) return;
    this.#isShown = this.#due.redraw = isShown;
    if (isShown) this.#wake();
    else this.#stopWaiting();
  }

  resize(size: WindowSize): void {
    const { width, height } = this.#mirror.size;
    if (size.width === width && size.height === height) return;
    this.#mirror.resize(size);
    this.child.resize(size);
  }

  /** Call after the process has exited. Resolves once its output is stored, or it is no longer shown. */
  async drain(): Promise<void> {
    clearTimeout(this.#snapshotTimer);
    this.#due.snapshot = this.#sinceSnapshot >= SNAPSHOT_AFTER_BYTES;
    this.#wake();
    await this.#pumping;
    if (this.#isShown) await this.#whileShown(this.program.flush());
  }

  #wake(): void {
    this.#pumping ??= Promise.resolve().then(() => this.#pump());
  }

  async #pump(): Promise<void> {
    while (this.#due.redraw || this.#due.snapshot || this.#queue.length > 0) {
      const { redraw, snapshot } = this.#due;
      this.#due = { redraw: false, snapshot: false };
      if (redraw) await this.#send(Buffer.concat([Buffer.from(CLEAR), await this.#mirror.picture(false)]));
      if (snapshot) await this.#snapshot();
      const data = Buffer.concat(this.#queue.splice(0));
      this.#queued = 0;
      this.child.setPaused(false);
      if (data.length > 0) await Promise.all([this.#send(data), this.#mirror.write(data)]);
    }
    this.#pumping = undefined;
  }

  async #send(data: Buffer): Promise<void> {
    if (!this.#isShown || this.#due.redraw) return;
    this.#echo(data);
    this.#sinceSnapshot += data.length + PIECE_OVERHEAD;
    if (this.#sinceSnapshot >= SNAPSHOT_AFTER_BYTES) {
      this.#snapshotTimer ??= setTimeout(() => {
        this.#due.snapshot = true;
        this.#wake();
      }, SNAPSHOT_AFTER_MS);
    }
    await this.#whileShown(this.program.write(data));
  }

  async #snapshot(): Promise<void> {
    const picture = await this.#mirror.picture(true);
    this.#snapshotTimer = undefined;
    if (!this.#isShown || this.#due.redraw) return;
    this.#sinceSnapshot = 0;
    this.program.snapshot(picture, this.#mirror.size).catch(ignore);
  }

  /** A client that is not active gets no room, and one that has failed is noticed by `listen`. */
  #whileShown(work: Promise<void>): Promise<void> {
    return new Promise((resolve) => {
      this.#stopWaiting = resolve;
      work.then(resolve, () => resolve());
    });
  }
}
