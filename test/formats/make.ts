// Makes the fixture of a new format: `pnpm fixture 2`. One that has been released must never be made again.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { Server } from "../support/server.ts";
import { FIXTURES, save } from "./fixture.ts";
import { PARTS } from "./parts/index.ts";

const [name = ""] = process.argv.slice(2);
const fixture = join(FIXTURES, name);
if (!/^\d+$/.test(name) || existsSync(fixture)) {
  console.error(`usage: pnpm fixture N, with a number that is not yet in ${FIXTURES}`);
  process.exit(2);
}

{
  await using server = await Server.start("deno");
  const facts: Record<string, unknown> = {};
  for (const [part, { make }] of Object.entries(PARTS)) facts[part] = await make(server);
  await server.kill();
  save(server.stateDir, fixture, facts);
}
console.log(`made ${fixture}`);
// The clients that were left open would try to reconnect.
process.exit(0);
