import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import type { Launch } from "@berth/infra/wrangler";
import type { Command } from "commander";
import { printBanner } from "./banner.ts";
import { claimPort, LOOPBACK } from "./port.ts";
import { type DevState, prepareState } from "./state.ts";

/** How to start one kind of server. It must end on SIGTERM. Its standard input closes if this process dies. */
export type DevHost = (port: number, state: DevState) => Promise<Launch>;

const START_SECONDS = 180;
const STOP_MS = 15_000;
const POLL_MS = 100;
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Berth logs no token, but Wrangler's proxy names the whole URL of a request that fails. */
function withoutTokens(line: string): string {
  return line.replace(/(https?:\/\/[^\s?]*)\?\S+/g, "$1?...").replace(/eyJ[\w-]+\.[\w-]+\.[\w-]*/g, "[token]");
}

const isRunning = (child: ChildProcess): boolean => child.exitCode === null && child.signalCode === null;

/** False if the server ended first. */
async function becomesHealthy(url: string, child: ChildProcess): Promise<boolean> {
  const deadline = AbortSignal.timeout(START_SECONDS * 1000);
  for (let last = "no answer"; isRunning(child); await sleep(POLL_MS)) {
    if (deadline.aborted) throw new Error(`the server was not ready after ${START_SECONDS} s: ${last}`);
    const answer = await fetch(`${url}/health`, { signal: deadline }).catch(() => undefined);
    last = (await answer?.text().catch(() => undefined)) ?? last;
    if (answer?.ok) return true;
  }
  return false;
}

/** Runs the server, in this process group, until a signal asks it to stop. Its log goes to standard error. */
async function supervise(launch: Launch, url: string, onReady: () => Promise<void>): Promise<void> {
  const child = spawn(launch.command, launch.args, { cwd: launch.cwd, env: launch.env });
  const exited = once(child, "exit");
  await Promise.race([once(child, "spawn"), exited]);
  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input }).on("line", (line) => line.trim() && process.stderr.write(`${withoutTokens(line)}\n`));
  }
  let isStopping = false;
  const stop = (): void => {
    if (isStopping) return;
    isStopping = true;
    child.kill("SIGTERM");
    setTimeout(() => child.kill("SIGKILL"), STOP_MS).unref();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    if (await becomesHealthy(url, child)) await onReady();
    const [code, signal] = await exited;
    await sleep(POLL_MS); // Lets its last lines through, and a signal to the whole group reach this process too.
    if (!isStopping) throw new Error(`the server stopped by itself (${signal ?? `exit code ${code}`})`);
  } finally {
    stop();
    await exited;
    for (const stream of child.stdio) stream?.destroy();
  }
}

/** What `berth dev` does on any host: takes the port and the state directory, serves, and says when it is ready. */
export async function serve(command: Command, host: DevHost, wantedPort?: string): Promise<void> {
  const port = await claimPort(wantedPort);
  const url = `http://${LOOPBACK}:${port}`;
  const state = await prepareState();
  try {
    await supervise(await host(port, state), url, () => {
      state.publish(url);
      return printBanner(command, url, state);
    });
  } finally {
    state.release();
  }
}
