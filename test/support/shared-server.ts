import type { TestProject } from "vitest/node";
import type { ServerAddress } from "./api.ts";
import { HOSTS } from "./hosts.ts";
import { PAUSABLE, Server } from "./server.ts";

declare module "vitest" {
  export interface ProvidedContext {
    server: ServerAddress;
  }
}

/** Starts the server that a contract project's tests share. The project is named after its host. */
export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const host = HOSTS.find((name) => name === project.name);
  if (host === undefined) throw new Error(`${project.name} is not a host`);
  const server = await Server.start(host, PAUSABLE);
  project.provide("server", server.address);
  return async () => {
    await server.stop();
    // No input, however bad, may reach a defect.
    const defects = server.output.split("\n").filter((line) => line.includes('"level":"error"'));
    if (defects.length === 0) return;
    process.exitCode = 1;
    throw new Error(`the ${host} server logged errors:\n${defects.slice(0, 10).join("\n")}`);
  };
}
