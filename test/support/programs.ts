import { execFile, spawnSync } from "node:child_process";

/** For `skipIf`. Never true with CI set: there the test fails instead. */
export function lacks(program: string): boolean {
  const isMissing = spawnSync(program, ["--version"]).error !== undefined && !process.env.CI;
  if (isMissing) process.stderr.write(`\nSKIPPING THE TESTS THAT NEED ${program}, which is not on PATH.\n\n`);
  return isMissing;
}

/** Runs a program without any proxy setting, and gives its exit code and all that it printed. */
export function run(program: string, args: string[], cwd: string, env: Record<string, string> = {}) {
  const options = { cwd, env: { PATH: process.env.PATH, HOME: cwd, LANG: "C.UTF-8", ...env } };
  return new Promise<{ code: unknown; output: string }>((resolve) => {
    execFile(program, args, options, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, output: stdout + stderr }),
    );
  });
}
