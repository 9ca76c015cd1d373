import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Api } from "../support/api.ts";
import { BERTH } from "../support/cli.ts";
import { until } from "../support/wait.ts";

/** The test's own environment, without its BERTH_ settings. */
export const CLEAN_ENV: NodeJS.ProcessEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith("BERTH_")),
);

/** Wrangler is started many times, and most of a start is compiling it. */
export const COMPILE_CACHE = { NODE_COMPILE_CACHE: join(import.meta.dirname, "../node_modules/.cache/compiled") };

export function temporaryFolder(): { readonly path: string } & Disposable {
  const path = mkdtempSync(join(tmpdir(), "berth ship é-"));
  return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true }) };
}

export interface DevOptions {
  readonly cwd: string;
  /** Default: the checkout's `berth dev --port 0`. */
  readonly command?: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
}

/** A real `berth dev`, in a process group of its own, with its state in `cwd`. */
export class DevServer implements AsyncDisposable {
  readonly child: ChildProcess;
  readonly stateDir: string;
  readonly closed: Promise<unknown[]>;
  stdout = "";
  stderr = "";
  readonly #secret: string | undefined;

  constructor({ cwd, command = [...BERTH, "dev", "--port", "0"], env }: DevOptions) {
    const [program = "", ...args] = command;
    this.stateDir = join(cwd, ".berth");
    this.#secret = env?.BERTH_SECRET;
    this.child = spawn(program, args, {
      cwd,
      env: { ...CLEAN_ENV, ...COMPILE_CACHE, BERTH_STATE_DIR: this.stateDir, ...env },
      detached: true,
    });
    this.closed = once(this.child, "close");
    for (const name of ["stdout", "stderr"] as const) {
      this.child[name]?.on("data", (chunk) => {
        this[name] += chunk;
      });
    }
  }

  /** Waits for the banner. */
  async ready(): Promise<Api> {
    const printed = (): string | undefined => /ready at (http:\S+)\s/.exec(this.stdout)?.[1];
    await until("berth dev is ready", () => printed() ?? this.child.exitCode !== null, 170_000);
    const url = printed();
    if (url === undefined) throw new Error(`berth dev did not start:\n${this.stderr}`);
    const secret = this.#secret ?? readFileSync(join(this.stateDir, "secret"), "utf8").trim();
    return new Api({ host: "workerd", url, controlUrl: "", secret });
  }

  /** The living processes of its session, which holds all that it started. */
  processes(): { pgid: number; args: string }[] {
    const rows = execFileSync("ps", ["-eww", "-o", "sess=,pgid=,stat=,args="], { encoding: "utf8" }).split("\n");
    return rows.flatMap((row) => {
      const [session, pgid, state = "", ...args] = row.trim().split(/\s+/);
      const isOurs = Number(session) === this.child.pid || Number(pgid) === this.child.pid;
      return isOurs && !state.startsWith("Z") ? [{ pgid: Number(pgid), args: args.join(" ") }] : [];
    });
  }

  /** Signals the whole group, as a terminal does, and waits until it is gone. */
  async signal(signal: NodeJS.Signals): Promise<void> {
    if (this.child.pid !== undefined && this.processes().length > 0) process.kill(-this.child.pid, signal);
    await this.closed;
    await until("its processes have ended", () => this.processes().length === 0);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.signal("SIGKILL");
  }
}
