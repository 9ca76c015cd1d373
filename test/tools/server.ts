import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { Server } from "../support/server.ts";

/** Starts a server for the file. The adapters lie wholly in the SDK, so one host is enough. */
export function useServer() {
  let server: Server;
  beforeAll(async () => {
    server = await Server.start("deno");
  });
  afterAll(() => server.stop());
  return async function fresh() {
    const resource = await server.fresh("volume");
    const berth = resource.sdk();
    onTestFinished(() => berth.close());
    const env = { BERTH_URL: server.url, BERTH_TOKEN: resource.token };
    return { resource, env, volume: berth.volume(), other: berth.volume() };
  };
}

export function scratch(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "berth-tools-")));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}
