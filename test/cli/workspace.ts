import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Volume } from "@berth/client";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import type { TestResource } from "../support/api.ts";
import { berth, type CliOptions, type CliResult, type RunningCli, startBerth } from "../support/cli.ts";
import { Server } from "../support/server.ts";

/** A temporary folder, a volume called `name`, and `berth` set up for both. All of it ends with the test. */
export interface Workspace {
  readonly folder: string;
  readonly name: string;
  readonly resource: TestResource;
  readonly volume: Volume;
  readonly env: Record<string, string>;
  at(path: string): string;
  /** A name that ends in a slash is a directory. */
  write(files: Record<string, string | Uint8Array>): void;
  /** `v:` in the command line stands for the volume. */
  run(line: string, options?: CliOptions): Promise<CliResult>;
  start(line: string, options?: CliOptions): RunningCli;
}

export async function workspace(server: Server): Promise<Workspace> {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "berth-cli-")));
  const resource = await server.fresh("volume");
  const volume = resource.sdk().volume();
  const env = { BERTH_URL: server.url, BERTH_TOKEN: await server.mint() };
  const argsOf = (line: string): string[] => line.split(" ").map((word) => word.replace(/^v:/, `${resource.name}:`));
  const withDefaults = (options: CliOptions = {}): CliOptions => ({
    cwd: folder,
    ...options,
    env: { ...env, ...options.env },
  });
  onTestFinished(async () => {
    await volume.close();
    for (const entry of fs.readdirSync(folder, { recursive: true, withFileTypes: true })) {
      if (entry.isDirectory()) fs.chmodSync(join(entry.parentPath, entry.name), 0o700);
    }
    fs.rmSync(folder, { recursive: true });
  });
  return {
    folder,
    name: resource.name,
    resource,
    volume,
    env,
    at: (path) => join(folder, path),
    write(files) {
      for (const [path, content] of Object.entries(files)) {
        fs.mkdirSync(join(folder, path.endsWith("/") ? path : dirname(path)), { recursive: true });
        if (!path.endsWith("/")) fs.writeFileSync(join(folder, path), content);
      }
    },
    run: (line, options) => berth(argsOf(line), withDefaults(options)),
    start(line, options) {
      const running = startBerth(argsOf(line), withDefaults(options));
      onTestFinished(async () => {
        running.child.kill("SIGKILL");
        await running.done;
      });
      return running;
    },
  };
}

/** One server for the tests of a file. */
export function useServer(): () => Server {
  let server: Server;
  beforeAll(async () => {
    server = await Server.start("workerd", { workers: ["filesystem"] });
  });
  afterAll(() => server.stop());
  return () => server;
}

/** All that a copy must keep of each node under `root`: type and mode, time in microseconds, and content. */
export function snapshot(root: string, path = ".", into: Record<string, string> = {}): Record<string, string> {
  const full = join(root, path);
  const stats = fs.lstatSync(full, { bigint: true });
  const content = stats.isFile()
    ? createHash("sha1").update(fs.readFileSync(full)).digest("hex")
    : stats.isSymbolicLink() && fs.readlinkSync(full, "hex");
  into[path] = `${stats.mode.toString(8)} ${stats.mtimeNs / 1000n} ${content}`;
  if (stats.isDirectory()) for (const name of fs.readdirSync(full)) snapshot(root, join(path, name), into);
  return into;
}

export const localPaths = (root: string): string[] =>
  fs.readdirSync(root, { recursive: true, encoding: "utf8" }).sort();

export async function remotePaths(volume: Volume, root = "."): Promise<string[]> {
  return (await Array.fromAsync(volume.walk(root), ({ path }) => path)).sort();
}
