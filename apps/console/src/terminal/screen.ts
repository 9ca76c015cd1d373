import { isTerminalReport, type Terminal, type WindowSize } from "@berth/client";
import { FitAddon } from "@xterm/addon-fit";
import { Terminal as Xterm } from "@xterm/xterm";
import { isAwaited } from "../shell/focus.ts";
import { coalesce } from "../ui/tasks.ts";

const THEME = { background: "#11151c", foreground: "#dbe1ea", cursor: "#7dd3c8", selectionBackground: "#33415c" };
const RESIZE_MS = 80;

/** Draws a terminal, always at the terminal's own size. Someone who may type also makes that size their own. */
export class Screen {
  readonly #terminal: Terminal;
  readonly #xterm: Xterm;
  readonly #fit = new FitAddon();
  readonly #element: HTMLElement;
  readonly #observer = new ResizeObserver(coalesce(RESIZE_MS, () => this.#claimSize()));
  #mayType = false;

  constructor(terminal: Terminal, element: HTMLElement) {
    this.#terminal = terminal;
    this.#element = element;
    const fontFamily = getComputedStyle(element).fontFamily;
    const xterm = new Xterm({
      fontFamily,
      fontSize: 13,
      lineHeight: 1.15,
      scrollback: 5000,
      theme: THEME,
      disableStdin: true,
    });
    this.#xterm = xterm;
    xterm.loadAddon(this.#fit);
    xterm.open(element);
    // The host answers the program's queries, so this screen's own answers would be typed twice.
    xterm.onData((text) => isTerminalReport(text) || this.#type(text));
    xterm.onBinary((text) => this.#type(Uint8Array.from(text, (char) => char.charCodeAt(0))));
    xterm.attachCustomKeyEventHandler((event) => this.#takes(event));
    xterm.onCursorMove(coalesce(RESIZE_MS, () => this.#revealCursor()));
    this.#observer.observe(element);
  }

  set mayType(mayType: boolean) {
    if (mayType === this.#mayType) return;
    this.#mayType = mayType;
    this.#xterm.options.disableStdin = !mayType;
    // Only from the tree, where the terminal was just chosen: never away from somebody's typing.
    if (mayType && (document.activeElement?.matches("body, .tree") || isAwaited(this.#element))) this.#xterm.focus();
    this.#claimSize();
  }

  /** Shows one program's output, until it exits. */
  async show(): Promise<void> {
    const reader = this.#terminal.view().getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      const event = next.value;
      if (event.type === "redraw") this.#xterm.reset();
      if ("size" in event) this.#resize(event.size);
      if ("data" in event) await new Promise<void>((resolve) => this.#xterm.write(event.data, resolve));
    }
  }

  close(): void {
    this.#mayType = false;
    this.#observer.disconnect();
    this.#xterm.dispose();
  }

  /** Tab belongs to the program, so Shift+Escape is the keyboard's way out. */
  #takes(event: KeyboardEvent): boolean {
    if (event.key !== "Escape" || !event.shiftKey) return this.#mayType || !["Tab", "F6"].includes(event.key);
    this.#element.closest(".pane")?.querySelector<HTMLElement>(".people")?.focus();
    return false;
  }

  /** For a screen that is taller than this window, as a watcher's may be. */
  #revealCursor(): void {
    const { scrollHeight, clientHeight } = this.#element;
    if (this.#mayType || scrollHeight <= clientHeight) return;
    this.#element.scrollTop =
      ((this.#xterm.buffer.active.cursorY + 1) / this.#xterm.rows) * scrollHeight - clientHeight;
  }

  #resize({ width, height }: WindowSize): void {
    if (width > 0 && height > 0) this.#xterm.resize(width, height);
  }

  /** A refusal reaches the terminal's `onError`, and a lost terminal its `onEnd`. */
  #type(keys: string | Uint8Array): void {
    if (!this.#mayType) return;
    this.#claimSize();
    this.#terminal.write(keys).catch(() => {});
  }

  #claimSize(): void {
    const room = this.#mayType && this.#element.clientWidth > 0 ? this.#fit.proposeDimensions() : undefined;
    if (!room?.cols || (room.cols === this.#xterm.cols && room.rows === this.#xterm.rows)) return;
    this.#terminal.resize({ width: room.cols, height: room.rows }).catch(() => {});
  }
}
