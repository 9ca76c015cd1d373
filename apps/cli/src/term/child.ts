import { accessSync, constants, readSync, writeSync } from "node:fs";
import type { Socket } from "node:net";
import { delimiter, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { WindowSize } from "@berth/client";
import { type IPty, spawn } from "@lydell/node-pty";

/** Whoever types can read the environment, and these would give them more than their link does. */
const SECRETS = /^BERTH_(TOKEN|\w*SECRET\w*)$/;
/** They describe the terminal that `berth` runs in, and not the new one. */
const STALE = /^(TMUX|TMUX_PANE|STY|WINDOW|WINDOWID|TERMCAP|COLUMNS|LINES)$/;
const KILL_AFTER_MS = 3000;
const LAST_READS = 256;

/** What node-pty has, beyond its declared type, everywhere but on Windows. */
type UnixPty = IPty & { readonly fd: number; readonly _socket: Socket };
const isUnix = (pty: IPty): pty is UnixPty => "fd" in pty && process.platform !== "win32";

/** Fails before anything is shared, because a fork would report it only on the shared screen. */
export function checkCommand(file: string): void {
  if (process.platform === "win32") return;
  const folders = file.includes("/") ? ["."] : (process.env.PATH ?? "").split(delimiter);
  const isRunnable = (folder: string): boolean => {
    try {
      accessSync(resolve(folder, file), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  };
  if (!folders.some(isRunnable)) throw new Error(`cannot run ${JSON.stringify(file)}: there is no such command`);
}

/** A process on a pseudo-terminal, as bytes, with backpressure both ways. */
export class Child {
  /** Its exit code, or 128 plus its signal. It settles after the last output. */
  readonly exited: Promise<number>;
  readonly #pty: IPty;
  #isOpen = true;
  #hasExited = false;
  #writing: Promise<void> = Promise.resolve();

  constructor([file = "", ...args]: readonly string[], { width, height }: WindowSize, output: (data: Buffer) => void) {
    const env = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !SECRETS.test(name) && !STALE.test(name)),
    );
    const pty = spawn(file, args, { name: "xterm-256color", cols: width, rows: height, env });
    this.#pty = pty;
    if (isUnix(pty)) this.#keepEveryByte(pty, output);
    pty.onData((text) => output(Buffer.from(text, isUnix(pty) ? "latin1" : "utf8")));
    this.exited = new Promise((resolve) => {
      pty.onExit(({ exitCode, signal }) => {
        this.#isOpen = false;
        this.#hasExited = true;
        resolve(signal ? 128 + signal : exitCode);
      });
    });
  }

  /** Resolves once the process's terminal has taken all of it. */
  write(data: Uint8Array): Promise<void> {
    this.#writing = this.#writing.then(() => this.#write(data));
    return this.#writing;
  }

  setPaused(paused: boolean): void {
    if (paused) this.#pty.pause();
    else this.#pty.resume();
  }

  resize({ width, height }: WindowSize): void {
    if (this.#isOpen) this.#pty.resize(width, height);
  }

  /** SIGHUP, and SIGKILL if that does not end it. */
  hangUp(): void {
    if (this.#hasExited) return;
    this.#pty.kill();
    setTimeout(() => this.#hasExited || this.#pty.kill("SIGKILL"), KILL_AFTER_MS).unref();
  }

  async #write(data: Uint8Array): Promise<void> {
    const pty = this.#pty;
    if (!isUnix(pty)) return pty.write(Buffer.from(data).toString());
    // node-pty's own write has no backpressure.
    for (let at = 0; at < data.length && this.#isOpen; ) {
      try {
        at += writeSync(pty.fd, data, at);
      } catch (error) {
        if (!(error instanceof Error && "code" in error && error.code === "EAGAIN")) return;
        await sleep(5);
      }
    }
  }

  #keepEveryByte({ fd, _socket: socket }: UnixPty, output: (data: Buffer) => void): void {
    // Latin-1 maps bytes one to one. Spawning with no encoding would too, but would turn off UTF-8 line editing.
    socket.setEncoding("latin1");
    // node-pty closes the terminal soon after the process exits, with whatever a paused reader has left in it.
    const destroy = socket.destroy.bind(socket);
    socket.destroy = (error?: Error): Socket => {
      if (!this.#isOpen) return destroy(error);
      this.#isOpen = false;
      while (socket.read() !== null);
      try {
        for (let reads = 0, length = 1; reads < LAST_READS && length > 0; reads++) {
          const buffer = Buffer.allocUnsafe(4096);
          length = readSync(fd, buffer);
          output(buffer.subarray(0, length));
        }
      } catch {
        // EIO or EAGAIN: it is empty.
      }
      return destroy(error);
    };
  }
}
