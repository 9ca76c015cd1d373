import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { stripVTControlCharacters } from "node:util";
import { stage, type Worker } from "../workers.ts";
import { wrangler } from "../wrangler.ts";

export interface Outcome {
  readonly ok: boolean;
  readonly stdout: string;
  /** Wrangler's complaint, on one line. */
  readonly complaint: string;
}

/** The record that `wrangler deploy` writes to WRANGLER_OUTPUT_FILE_PATH. */
export interface DeployRecord {
  readonly type: string;
  /** Null if nothing was uploaded. */
  readonly version_id?: string | null;
  readonly targets?: readonly string[];
  readonly bundle_size?: { readonly raw_bytes: number; readonly gzip_bytes: number };
}

function complaintIn(stderr: string): string {
  const plain = stripVTControlCharacters(stderr);
  const [error = ""] = plain.slice(Math.max(0, plain.indexOf("[ERROR]"))).split("If you think this is a bug");
  return error.replace("[ERROR]", "").replace(/\s+/g, " ").trim();
}

/** Runs Wrangler in a folder of its own, where it finds no configuration or `.env` of the user's project. */
export class WranglerSession {
  readonly #directory = mkdtempSync(join(tmpdir(), "berth-deploy-"));

  async run(args: readonly string[], env: NodeJS.ProcessEnv = {}): Promise<Outcome> {
    const launch = await wrangler(this.#directory);
    const child = spawn(launch.command, [...launch.args, ...args], {
      cwd: launch.cwd,
      env: { ...launch.env, ...env },
      stdio: ["ignore", "pipe", "pipe"],
    });
    const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
    return { ok: code === 0, stdout, complaint: complaintIn(stderr) || `Wrangler ended with code ${code}` };
  }

  /** `wrangler deploy`. The secrets go up with the code, so that no version is ever live without them. */
  async deploy(worker: Worker, flags: readonly string[], secrets?: Record<string, string>): Promise<DeployRecord> {
    const records = join(this.#directory, `${worker.app}.ndjson`);
    rmSync(records, { force: true });
    const args = ["deploy", "--config", stage(worker, this.#directory), ...flags];
    if (secrets !== undefined) {
      // The file holds only names: Wrangler takes their values from the environment.
      const names = join(this.#directory, "secrets.env");
      const lines = Object.keys(secrets).map((name) => `${name}=\n`);
      writeFileSync(names, lines.join(""));
      args.push("--secrets-file", names);
    }
    const { ok, complaint } = await this.run(args, { ...secrets, WRANGLER_OUTPUT_FILE_PATH: records });
    const lines = ok && existsSync(records) ? readFileSync(records, "utf8").trim().split("\n") : [];
    const record = lines.map((line): DeployRecord => JSON.parse(line)).find(({ type }) => type === "deploy");
    if (record === undefined) throw new Error(`${worker.config.name}: ${complaint}`);
    return record;
  }

  close(): void {
    rmSync(this.#directory, { recursive: true, force: true });
  }
}
