import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { BerthError } from "@berth/client";
import { quote } from "@berth/protocol/status";
import type { Command } from "commander";
import { parseDuration } from "../support/arguments.ts";
import { withBerth } from "../support/client.ts";
import { examples, print, printable } from "../support/output.ts";
import { parseRemote } from "../support/remote.ts";

/** How long a command has to end by itself once its lock is lost. */
const GRACE_MS = 5000;
const PASSED_ON = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

interface LockFlags {
  readonly shared?: true;
  readonly nonblock?: true;
  readonly timeout?: number;
  readonly lease?: number;
}

/** Gives the exit code as a shell would. The command is stopped if `lost` aborts. */
async function run([file = "", ...args]: readonly string[], lost: AbortSignal): Promise<number> {
  const child = spawn(file, args, { stdio: "inherit" });
  const passOn = (signal: NodeJS.Signals): void => void child.kill(signal);
  const stop = (): void => {
    process.stderr.write(
      `berth: the lock was lost, so the command is being stopped: ${printable(lost.reason.message)}\n`,
    );
    child.kill("SIGTERM");
    setTimeout(() => child.kill("SIGKILL"), GRACE_MS).unref();
  };
  for (const signal of PASSED_ON) process.on(signal, passOn);
  lost.addEventListener("abort", stop);
  try {
    await once(child, "exit");
    return child.signalCode === null ? (child.exitCode ?? 1) : 128 + constants.signals[child.signalCode];
  } catch (error) {
    const isMissing = error instanceof Error && "code" in error && error.code === "ENOENT";
    process.stderr.write(
      `berth: cannot run ${quote(file)}: ${isMissing ? "no such command" : printable(String(error))}\n`,
    );
    return isMissing ? 127 : 126;
  } finally {
    lost.removeEventListener("abort", stop);
    for (const signal of PASSED_ON) process.off(signal, passOn);
  }
}

export function registerLock(program: Command): void {
  program
    .command("lock")
    .description("run a command while holding a lock on a file or directory")
    .argument("<VOLUME:path>", "a missing file is created")
    .argument("<command...>")
    .option("-s, --shared", "take a read lock, which others may hold too")
    .option("-n, --nonblock", "fail instead of waiting")
    .option("-w, --timeout <time>", "fail after waiting this long", parseDuration)
    .option("--lease <time>", "how long the lock outlives a dead holder (default: 60s)", parseDuration)
    .addHelpText(
      "after",
      examples("berth lock demo:deploy.lock -- ./deploy.sh", "berth lock -s -w 30s demo:src -- make"),
    )
    .action((target: string, words: string[], { shared, nonblock, timeout, lease }: LockFlags, command: Command) => {
      const { volume, path } = parseRemote(target);
      // Leaving the line on a signal keeps others from waiting out this process's lease.
      const waiting = new AbortController();
      const interrupt = (signal: NodeJS.Signals): void => waiting.abort(signal);
      const timedOut = new BerthError({
        status: "TIMED_OUT",
        message: `${quote(target)} was still locked after ${timeout} s`,
      });
      if (timeout !== undefined)
        setTimeout(() => waiting.abort(timedOut), Math.min(timeout * 1000, 2 ** 31 - 1)).unref();
      return withBerth(
        command,
        async (berth) => {
          for (const signal of PASSED_ON) process.once(signal, interrupt);
          const lock = await berth
            .volume(volume)
            .lock(path, { shared, wait: !nonblock, signal: waiting.signal })
            .catch((error: unknown) => PASSED_ON.find((signal) => signal === error) ?? Promise.reject(error));
          if (typeof lock === "string") {
            process.exitCode = 128 + constants.signals[lock];
            return;
          }
          const code = await run(words, lock.signal);
          process.exitCode = lock.signal.aborted ? 1 : code;
        },
        { leaseMs: lease && Math.round(lease * 1000) },
      );
    });
}

export function registerLocks(program: Command): void {
  program
    .command("locks")
    .description("list who holds and awaits locks at or under a path")
    .argument("<VOLUME:path>")
    .addHelpText("after", examples("berth locks demo:"))
    .action((target: string, _, command: Command) =>
      withBerth(command, async (berth) => {
        const { volume, path } = parseRemote(target);
        for await (const lock of berth.volume(volume).locks(path)) {
          const bytes = `${lock.offset}-${lock.length === 0 ? "" : lock.offset + lock.length - 1}`;
          const columns = [lock.waiting ? "waiting" : "held", lock.type, bytes, lock.sub ?? "-", lock.path];
          print(command, lock, columns.map(printable).join("\t"));
        }
      }),
    );
}
