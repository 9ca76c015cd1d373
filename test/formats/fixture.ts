// A fixture is the Deno host's state directory, with each database as SQL and each of the bucket's objects gzipped.
import { globSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { gunzipSync, gzipSync } from "node:zlib";
import { RESOURCE_KINDS, resourcePath } from "@berth/protocol/resource";
import type { Host } from "../support/hosts.ts";
import { Server } from "../support/server.ts";
import { LOAD_HEADER, type Load } from "./loader.ts";
import { FAR_FUTURE } from "./part.ts";

export const FIXTURES: string = join(import.meta.dirname, "fixtures");
/** Oldest first. */
export const fixtureNames = (): string[] => readdirSync(FIXTURES).sort((a, b) => Number(a) - Number(b));

/** Deadlines, in milliseconds, that no call can put far enough away. Leases need no help: downtime does not count. */
const DEADLINES: Readonly<Record<string, string>> = { uploads: "expires", berth_ended: "forget_at" };

function write(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

function column(database: DatabaseSync, query: string): string[] {
  return database
    .prepare(query)
    .all()
    .map((row) => String(Object.values(row)[0]));
}

/** The statements that make a database's tables. */
function schemaOf(path: string): string[] {
  using database = new DatabaseSync(path);
  const statements = column(database, "SELECT sql FROM sqlite_master WHERE sql IS NOT NULL ORDER BY type DESC, name");
  return statements.map((sql) => `${sql.replace(/\s+/g, " ")};`);
}

/** One statement a line. */
export function dump(path: string): string[] {
  const schema = schemaOf(path);
  using database = new DatabaseSync(path);
  const rows = column(database, "SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY name").flatMap(
    (table) => {
      const values = column(database, `SELECT name FROM pragma_table_info('${table}')`).map((name) =>
        DEADLINES[table] === name ? FAR_FUTURE * 1000 : `quote("${name}")`,
      );
      const found = column(database, `SELECT ${values.join(" || ', ' || ")} FROM ${table}`);
      return found.map((row) => `INSERT INTO ${table} VALUES (${row.replaceAll("\n", "' || char(10) || '")});`);
    },
  );
  return [...schema, ...rows];
}

export function save(stateDir: string, fixture: string, facts: unknown): void {
  const cwd = join(stateDir, "deno");
  for (const file of globSync("**/*.sqlite", { cwd })) {
    const lines = dump(join(cwd, file));
    // A finished upload has erased its database.
    if (lines.length > 0) write(join(fixture, file.replace(/\.sqlite$/, ".sql")), `${lines.join("\n")}\n`);
  }
  for (const file of globSync("bucket/**/*.bin", { cwd }))
    write(join(fixture, `${file}.gz`), gzipSync(readFileSync(join(cwd, file)), { level: 9 }));
  write(join(fixture, "facts.json"), `${JSON.stringify(facts, null, 2)}\n`);
}

function restoreFiles(cwd: string, stateDir: string): void {
  for (const file of globSync("**/*.sql", { cwd })) {
    const path = join(stateDir, "deno", `${file}ite`);
    write(path, "");
    using database = new DatabaseSync(path);
    database.exec(`BEGIN; ${readFileSync(join(cwd, file), "utf8")} COMMIT`);
  }
  for (const file of globSync("bucket/**/*.gz", { cwd }))
    write(join(stateDir, "deno", file.slice(0, -".gz".length)), gunzipSync(readFileSync(join(cwd, file))));
}

/** workerd's files are its own affair, so the same state goes in through the ports. */
async function restoreThroughPorts(cwd: string, server: Server): Promise<void> {
  const send = async (kind: string, load: Load, body: Uint8Array<ArrayBuffer>): Promise<void> => {
    const path = resourcePath({ kind: RESOURCE_KINDS.find((each) => each === kind) ?? "blobs", name: "any" });
    const headers = { [LOAD_HEADER]: JSON.stringify(load) };
    const response = await fetch(server.url + path, { method: "POST", headers, body });
    if (!response.ok) throw new Error(`${JSON.stringify(load)} was not loaded: ${await response.text()}`);
  };
  for (const file of globSync("objects/*/*.sql", { cwd })) {
    const [, kind = "", name = ""] = file.slice(0, -".sql".length).split("/");
    await send(kind, { kind, name }, readFileSync(join(cwd, file)));
  }
  for (const file of globSync("bucket/**/*.gz", { cwd }))
    await send(
      "blobs",
      { key: file.slice("bucket/".length, -".bin.gz".length) },
      gunzipSync(readFileSync(join(cwd, file))),
    );
}

/** An unchanged server that starts on the fixture's state, which it finds in the empty directory `stateDir`. */
export async function startOn(host: Host, fixture: string, stateDir: string): Promise<Server> {
  if (host === "deno") restoreFiles(fixture, stateDir);
  else {
    await using loader = await Server.start(host, { stateDir, wrapper: join(import.meta.dirname, "loader.ts") });
    await restoreThroughPorts(fixture, loader);
  }
  return Server.start(host, { stateDir });
}
