import type { Program, Terminal, ViewEvent } from "@berth/client";

/** Reads a terminal's view in the background. `text` has one character a byte. */
export class Watcher {
  text = "";
  readonly events: ViewEvent[] = [];
  /** Settles when the view ends, with the error if it failed. */
  readonly done: Promise<unknown>;
  /** While it is pending, nothing more is read. */
  gate: Promise<void> | undefined;

  constructor(terminal: Terminal) {
    this.done = this.#read(terminal).catch((error: unknown) => error);
  }

  get gaps(): number {
    return this.events.filter((event) => event.type === "redraw" && event.gap).length;
  }

  async #read(terminal: Terminal): Promise<void> {
    for await (const event of terminal.view()) {
      if (event.type !== "output") this.events.push(event);
      if (event.type === "redraw") this.text = "";
      if ("data" in event) this.text += Buffer.from(event.data).toString("latin1");
      await this.gate;
    }
  }
}

/** Reads a program's input in the background, and with `echo` writes it back. */
export function keysOf(program: Program, echo = false): { text: string } {
  const keys = { text: "" };
  const write = (data: Uint8Array): Promise<void> | undefined => {
    keys.text += Buffer.from(data).toString("latin1");
    return echo ? program.write(data) : undefined;
  };
  program.input.pipeTo(new WritableStream({ write })).catch(() => {});
  return keys;
}

/** What `seq 1 count` prints on a terminal. */
export const numbers = (count: number): string =>
  Array.from({ length: count }, (_, index) => `${index + 1}\r\n`).join("");
