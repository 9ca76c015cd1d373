import { type IPty, spawn } from "@lydell/node-pty";
import headless from "@xterm/headless";
import { BUNDLED_BERTH } from "../support/cli.ts";
import { until } from "../support/wait.ts";

/** `berth` in a terminal emulator, started by a shell that afterwards prints its exit code and whether the modes were restored. */
export class LocalTerminal implements Disposable {
  readonly xterm: headless.Terminal;
  readonly pty: IPty;

  constructor(args: readonly string[], env: Readonly<Record<string, string>>, cols = 80, rows = 24) {
    const script =
      'was=$(stty -g); "$@"; code=$?; [ "$was" = "$(stty -g)" ] && echo "left $code restored" || echo "left $code raw"';
    this.xterm = new headless.Terminal({ cols, rows, allowProposedApi: true });
    this.pty = spawn("/bin/sh", ["-c", script, "sh", ...BUNDLED_BERTH, ...args], {
      cols,
      rows,
      env: { PATH: process.env.PATH, ...env },
    });
    this.pty.onData((data) => this.xterm.write(data));
    this.xterm.onData((data) => this.pty.write(data));
  }

  get screen(): string {
    const { active } = this.xterm.buffer;
    const line = (row: number): string =>
      active
        .getLine(active.baseY + row)
        ?.translateToString(true)
        .trimEnd() ?? "";
    return Array.from({ length: this.xterm.rows }, (_, row) => line(row)).join("\n");
  }

  type(keys: string): void {
    this.pty.write(keys);
  }

  resize(cols: number, rows: number): void {
    this.xterm.resize(cols, rows);
    this.pty.resize(cols, rows);
  }

  async shows(pattern: RegExp): Promise<void> {
    await until(`the screen shows ${pattern}`, () => pattern.test(this.screen), 40_000).catch((cause: unknown) => {
      throw new Error(`${pattern} is not on the screen:\n${this.screen}`, { cause });
    });
  }

  [Symbol.dispose](): void {
    this.pty.kill();
  }
}
