const REDRAW_MS = 100;

/** One line on standard error that is redrawn in place. It shows only on a terminal. */
export class Progress {
  readonly #shown: boolean;
  #drawnAt = 0;

  constructor(wanted = true) {
    this.#shown = wanted && process.stderr.isTTY === true;
  }

  /** `line` is called only when it is time to redraw. */
  update(line: () => string): void {
    if (!this.#shown || Date.now() - this.#drawnAt < REDRAW_MS) return;
    this.#drawnAt = Date.now();
    process.stderr.write(`\r${line().slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  clear(): void {
    if (this.#drawnAt > 0) process.stderr.write("\r\x1b[K");
    this.#drawnAt = 0;
  }
}
