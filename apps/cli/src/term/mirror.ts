import type { WindowSize } from "@berth/client";
import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import serialize from "@xterm/addon-serialize";
import headless from "@xterm/headless";
import { UNFINISHED_BYTES, unfinished } from "./unfinished.ts";

const SCROLLBACK_LINES = 1000;
const UNPARSED_BYTES = 256 * 1024;
/** The private modes that the serializer leaves out: the cursor's visibility, and the mouse's encodings. */
const EXTRA_MODES = [25, 1005, 1006, 1015];

/** A headless copy of one program's screen. */
export class Mirror {
  readonly #xterm: headless.Terminal;
  readonly #serializer = new serialize.SerializeAddon();
  readonly #modes = new Map<number, "h" | "l">();
  #margins = "";
  #unparsed = 0;
  #tail: Buffer = Buffer.alloc(0);

  /** `answer` gets the terminal's answers to the program's queries. */
  constructor({ width, height }: WindowSize, answer: (data: Buffer) => void) {
    const options = {
      cols: width,
      rows: height,
      scrollback: SCROLLBACK_LINES,
      allowProposedApi: true,
      logLevel: "off",
    } as const;
    this.#xterm = new headless.Terminal(options);
    this.#xterm.loadAddon(this.#serializer);
    this.#xterm.onData((text) => answer(Buffer.from(text)));
    const { parser } = this.#xterm;
    // Each handler only takes note, and gives false so that xterm's own runs too.
    for (const final of ["h", "l"] as const) {
      parser.registerCsiHandler({ prefix: "?", final }, (modes) => {
        for (const mode of EXTRA_MODES) if (modes.includes(mode)) this.#modes.set(mode, final);
        return false;
      });
    }
    parser.registerCsiHandler({ final: "r" }, (rows) => {
      this.#margins = rows.some((row) => row !== 0) ? `\x1b[${rows.join(";")}r` : "";
      return false;
    });
    parser.registerEscHandler({ final: "c" }, () => {
      this.#modes.clear();
      this.#margins = "";
      return false;
    });
  }

  get size(): WindowSize {
    return { width: this.#xterm.cols, height: this.#xterm.rows };
  }

  /** Resolves at once, unless much is waiting to be parsed. */
  async write(data: Buffer): Promise<void> {
    this.#tail = unfinished(Buffer.concat([this.#tail, data.subarray(-UNFINISHED_BYTES)]).subarray(-UNFINISHED_BYTES));
    this.#unparsed += data.length;
    this.#xterm.write(data, () => {
      this.#unparsed -= data.length;
    });
    if (this.#unparsed > UNPARSED_BYTES) await this.#parsed();
  }

  resize({ width, height }: WindowSize): void {
    this.#xterm.write("", () => {
      this.#margins = "";
      this.#xterm.resize(width, height);
    });
  }

  /** Bytes that draw the screen on a blank terminal, so that the next output carries on from them. Write nothing meanwhile. */
  async picture(withScrollback: boolean): Promise<Buffer> {
    await this.#parsed();
    const { cursorX, cursorY } = this.#xterm.buffer.active;
    const modes = [...this.#modes].map(([mode, final]) => `\x1b[?${mode}${final}`).join("");
    const margins = this.#margins && `${this.#margins}\x1b[${cursorY + 1};${cursorX + 1}H`;
    const screen = this.#serializer.serialize(withScrollback ? {} : { scrollback: 0 });
    const picture = Buffer.concat([Buffer.from(screen + modes + margins), this.#tail]);
    return withScrollback && picture.length > TERMINAL_LIMITS.snapshotBytes ? this.picture(false) : picture;
  }

  #parsed(): Promise<void> {
    return new Promise((resolve) => this.#xterm.write("", resolve));
  }
}
