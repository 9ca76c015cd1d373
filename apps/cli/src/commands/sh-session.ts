import { createInterface } from "node:readline";
import type { Bash, ExecResult } from "just-bash";
import { printable } from "../support/output.ts";

const INTERRUPTED = 130;

export function show({ stdout, stderr }: ExecResult): void {
  process.stdout.write(stdout);
  process.stderr.write(stderr);
}

/** True if more lines could still make a whole command of the script. */
function isUnfinished(bash: Bash, script: string): boolean {
  if (/(\\|\||&&)$/.test(script)) return true;
  const delimiter = /(?<!<)<<-?\s*["']?([A-Za-z_]\w*)/.exec(script)?.[1];
  if (delimiter !== undefined && !script.split("\n").some((line) => line.trim() === delimiter)) return true;
  try {
    bash.transform(script);
    return false;
  } catch (error) {
    return /EOF|end of|unterminated|Expected/.test(String(error));
  }
}

/** Reads and runs commands until `exit` or the end of input. The directory and variables carry over. */
export async function converse(bash: Bash, name: string): Promise<number> {
  const lines = createInterface({ input: process.stdin, output: process.stdout });
  let [env, script, status] = [bash.getEnv(), "", 0];
  let running: AbortController | undefined;
  let isClosed = false;
  const prompt = (): void => {
    if (isClosed) return;
    lines.setPrompt(script === "" ? `${printable(`${name}:${env.PWD}`)}$ ` : "> ");
    lines.prompt();
  };
  lines.on("close", () => {
    isClosed = true;
  });
  lines.on("SIGINT", () => {
    if (running !== undefined) return running.abort();
    script = "";
    lines.write(null, { ctrl: true, name: "e" });
    lines.write(null, { ctrl: true, name: "u" });
    process.stdout.write("^C\n");
    prompt();
  });

  prompt();
  for await (const line of lines) {
    script += line;
    const exit = /^\s*exit(?:\s+(\d+))?\s*$/.exec(script);
    if (exit !== null) {
      status = Number(exit[1] ?? status) & 0xff;
      break;
    }
    if (isUnfinished(bash, script)) script += "\n";
    else if (script.trim() === "") script = "";
    else {
      running = new AbortController();
      const { signal } = running;
      try {
        // The subshell sets `$?`, which no run of just-bash inherits.
        const result = await bash.exec(`(exit ${status}); ${script}`, {
          env,
          replaceEnv: true,
          cwd: env.PWD,
          rawScript: true,
          signal,
        });
        show(result);
        [env, status] = [result.env, signal.aborted ? INTERRUPTED : result.exitCode];
      } catch (error) {
        process.stderr.write(`bash: ${printable(error instanceof Error ? error.message : String(error))}\n`);
        status = 1;
      }
      [script, running] = ["", undefined];
    }
    prompt();
  }
  lines.close();
  return status;
}
