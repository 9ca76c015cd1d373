import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";

/** The command line that runs `berth` from the checkout. */
export const BERTH: readonly [string, string] = [
  process.execPath,
  resolve(import.meta.dirname, "../../apps/cli/src/main.ts"),
];

/** The same bundled, which starts sooner. It cannot run `dev` or `deploy`, which find the Workers by their own path. */
export const BUNDLED_BERTH: readonly [string, string] = [
  process.execPath,
  resolve(import.meta.dirname, "../../apps/cli/node_modules/.cache/berth/main.mjs"),
];

/** Spares each start the stripping and compiling of the same source. */
const NODE_COMPILE_CACHE = resolve(import.meta.dirname, "../../node_modules/.cache/node");

export interface CliOptions {
  readonly env?: Readonly<Record<string, string | undefined>>;
  readonly cwd?: string;
  readonly input?: string | Uint8Array;
}

export interface CliResult {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunningCli {
  readonly child: ChildProcessWithoutNullStreams;
  /** What it has printed so far. */
  readonly output: { stdout: string; stderr: string };
  readonly done: Promise<CliResult>;
}

/** Starts `berth` with none of the BERTH_ settings of the test's own environment. */
export function startBerth(args: readonly string[], { env, cwd }: CliOptions = {}): RunningCli {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("BERTH_"));
  const [node, script] = args[0] === "dev" || args[0] === "deploy" ? BERTH : BUNDLED_BERTH;
  const child = spawn(node, [script, ...args], {
    cwd,
    env: { NODE_COMPILE_CACHE, ...Object.fromEntries(inherited), ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  return { child, output, done: once(child, "close").then(([code]) => ({ code, ...output })) };
}

export function berth(args: readonly string[], options: CliOptions = {}): Promise<CliResult> {
  const { child, done } = startBerth(args, options);
  child.stdin.on("error", () => {}).end(options.input);
  return done;
}
