import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bundleConsole } from "@berth/infra/console";
import { Api, type ServerAddress } from "./api.ts";
import { HOST_COMMANDS, type Host } from "./hosts.ts";
import { freePort, isFree, until } from "./wait.ts";
import { wrappedDenoHost } from "./wrapped.ts";

export interface ServerOptions {
  /** Settings such as BERTH_SECRET. */
  readonly env?: Readonly<Record<string, string>>;
  /** On workerd, only these apps; the first is public. An absolute path names a Worker elsewhere. */
  readonly workers?: readonly string[];
  /** Used, and not removed, instead of a new temporary directory. */
  readonly stateDir?: string;
  /** The path of a module through which each service is passed. See `wrapped.ts`. */
  readonly wrapper?: string;
}

/** For a server that has `paused` resources. */
export const PAUSABLE: ServerOptions = { wrapper: join(import.meta.dirname, "paused-clock.ts") };

let bundled: Promise<unknown> | undefined;

/** A real Berth in a process group of its own, which a test can kill and start again. */
export class Server extends Api implements AsyncDisposable {
  readonly stateDir: string;
  /** All that the server has printed. */
  output = "";
  #options: ServerOptions;
  #child: ChildProcess | undefined;
  readonly #denoMains = new Map<string, Promise<string>>();

  private constructor(address: ServerAddress, options: ServerOptions) {
    super(address);
    this.#options = options;
    this.stateDir = options.stateDir ?? mkdtempSync(join(tmpdir(), "berth-test-"));
  }

  static async start(host: Host, options: ServerOptions = {}): Promise<Server> {
    const [url, controlUrl] = [`http://127.0.0.1:${await freePort()}`, `http://127.0.0.1:${await freePort()}`];
    const secret = options.env?.BERTH_SECRET ?? "a-secret-for-tests-only-0123456789";
    bundled ??= bundleConsole();
    await bundled;
    const server = new Server({ host, url, controlUrl, secret }, options);
    await server.restart();
    return server;
  }

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  /** SIGKILL to the whole group. */
  async kill(): Promise<void> {
    const child = this.#child;
    this.#child = undefined;
    if (child?.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
    process.kill(-child.pid, "SIGKILL");
    await once(child, "close");
    // workerd is a process of its own, and may hold its port and its databases' locks a moment longer.
    await until("the port is free", () => isFree(Number(new URL(this.url).port)));
  }

  /** Kills the server if it runs, and starts it on the same port and state, with any changed options. */
  async restart(changes: ServerOptions = {}): Promise<void> {
    await this.kill();
    this.#options = { ...this.#options, ...changes };
    const { workers, wrapper } = this.#options;
    const env = {
      BERTH_PORT: new URL(this.url).port,
      BERTH_STATE_DIR: this.stateDir,
      BERTH_SECRET: this.secret,
      BERTH_LOG: "warn",
      NODE_COMPILE_CACHE: join(import.meta.dirname, "../../node_modules/.cache/node"),
      TEST_CONTROL_PORT: new URL(this.address.controlUrl).port,
      ...(workers && { TEST_WORKERS: workers.join(",") }),
      ...(wrapper && { TEST_WRAPPER: wrapper }),
      ...(wrapper && this.host === "deno" && { TEST_DENO_MAIN: await this.#denoMainFor(wrapper) }),
      ...this.#options.env,
    };
    const [command = "", ...args] = HOST_COMMANDS[this.host](env);
    const child = spawn(command, args, { env: { ...process.env, ...env }, detached: true });
    this.#child = child;
    let hasEnded = false;
    // Unlike the exit, this comes after the last of its output.
    child.once("close", () => {
      hasEnded = true;
    });
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => {
        this.output += chunk;
        if (process.env.TEST_SERVER_LOG) process.stderr.write(chunk);
      });
    }
    await until("the server is ready", async () => hasEnded || (await fetch(this.address.controlUrl)).ok, 115_000);
    if (hasEnded) throw new Error(`the server did not start:\n${this.output}`);
  }

  /** A quicker `restart`: of the Workers host only workerd, which holds all the state, gets the SIGKILL. */
  async crash(): Promise<void> {
    if (this.host === "deno") return this.restart();
    const response = await fetch(`${this.address.controlUrl}/crash`);
    if (!response.ok) throw new Error(`workerd did not come back: ${await response.text()}`);
  }

  async stop(): Promise<void> {
    await this.kill();
    if (this.#options.stateDir === undefined) rmSync(this.stateDir, { recursive: true, force: true });
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.stop();
  }

  /** Built once, so that a restart runs the same code even if a source has changed. */
  #denoMainFor(wrapper: string): Promise<string> {
    const main = this.#denoMains.get(wrapper) ?? wrappedDenoHost(wrapper);
    this.#denoMains.set(wrapper, main);
    return main;
  }
}
