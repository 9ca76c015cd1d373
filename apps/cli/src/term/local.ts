import { spawnSync } from "node:child_process";
import { constants } from "node:os";
import { isTerminalReport, type WindowSize } from "@berth/client";
import { InvalidArgumentError } from "commander";

/** Undoes what a program may have switched on: the other screen, margins, mouse, paste and key modes, colours, a hidden cursor. */
const PLAIN_MODES =
  "\x1b7\x1b[?1049l\x1b7\x1b[?6l\x1b[r\x1b8\x1b[?1;9;1000;1002;1003;1004;1006;2004l\x1b[?7;25h\x1b[4l\x1b>\x1b(B\x1b[m";
/** Starts a redraw. The CAN ends a sequence that was cut short. */
export const CLEAR = `\x18${PLAIN_MODES}\x1b[H\x1b[2J`;

const STOP_SIGNALS = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"] as const;

export const ignore = (): void => {};

/** Reads `ctrl-]` or `^a` as the byte that the key sends. */
export function parseControlKey(text: string): number {
  const [, key] = /^(?:ctrl-|c-|\^)([a-z\\\]^_])$/i.exec(text) ?? [];
  if (key === undefined) throw new InvalidArgumentError("Write a control key such as ctrl-] or ctrl-a.");
  return key.toUpperCase().charCodeAt(0) & 0x1f;
}

export const keyName = (key: number): string => `Ctrl-${String.fromCharCode(key | 0x40)}`;

export function localSize(): WindowSize | undefined {
  const { columns: width, rows: height } = process.stdout;
  return width > 0 && height > 0 ? { width, height } : undefined;
}

/** `listener` gets the exit code that a shell would report for the signal. */
export function onStopSignal(listener: (code: number) => void): void {
  for (const signal of STOP_SIGNALS) process.on(signal, () => listener(128 + constants.signals[signal]));
}

/** What is typed here, without the local terminal's answers to queries. */
export async function* localKeys(): AsyncGenerator<Buffer> {
  for await (const keys of process.stdin as AsyncIterable<Buffer>) {
    if (!process.stdin.isTTY || !isTerminalReport(keys.toString("latin1"))) yield keys;
  }
}

/** Makes the local terminal pass bytes untouched, until the returned function is called or the process exits. */
export function takeOverLocalTerminal(): () => void {
  const { stdin, stdout } = process;
  if (stdin.isTTY) {
    stdin.setRawMode(true);
    // Node's raw mode still writes LF as CR LF, which full-screen programs do not expect. Leaving it undoes this too.
    if (process.platform !== "win32") spawnSync("stty", ["-opost"], { stdio: ["inherit", "ignore", "ignore"] });
  }
  const restore = (): void => {
    process.off("exit", restore);
    // A terminal that has gone away cannot be restored.
    stdin.on("error", ignore);
    if (stdout.isTTY) stdout.write(`\x18${PLAIN_MODES}`);
    if (stdin.isTTY) stdin.setRawMode(false);
  };
  process.on("exit", restore);
  return restore;
}
