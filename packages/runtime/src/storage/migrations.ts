import { refuse } from "@berth/protocol/error";
import type { SqlPort } from "../ports.ts";

/**
 * Step N takes a database from format N to N + 1: SQL statements, or code. A released step never changes;
 * a new format is a new step at the end.
 */
export type Migration = readonly string[] | ((sql: SqlPort) => void);

export function hasTables(sql: SqlPort): boolean {
  return sql.exec("SELECT 1 FROM sqlite_master WHERE name = 'berth_format'", []).length > 0;
}

/** Brings each part of the database to its newest format, all or nothing. A newer format is refused, untouched. */
export function migrate(sql: SqlPort, parts: Readonly<Record<string, readonly Migration[]>>): void {
  const stored = hasTables(sql) ? sql.exec("SELECT part, version FROM berth_format", []) : [];
  const versions = new Map(stored.map((row) => [String(row.part), Number(row.version)]));
  for (const [part, version] of versions) {
    const known = parts[part]?.length ?? 0;
    if (version > known) {
      const message = `this object has ${part} format ${version}, and this release reads up to ${known}; deploy a newer Berth`;
      throw refuse("NOT_SUPPORTED", message, "SERVICE_UNAVAILABLE");
    }
  }
  const behind = Object.entries(parts).filter(([part, steps]) => (versions.get(part) ?? 0) < steps.length);
  if (behind.length === 0) return;
  sql.transaction(() => {
    sql.exec("CREATE TABLE IF NOT EXISTS berth_format (part TEXT PRIMARY KEY, version INTEGER) WITHOUT ROWID", []);
    for (const [part, steps] of behind) {
      for (const step of steps.slice(versions.get(part) ?? 0)) {
        if (typeof step === "function") step(sql);
        else for (const statement of step) sql.exec(statement, []);
      }
      sql.exec("INSERT OR REPLACE INTO berth_format VALUES (?, ?)", [part, steps.length]);
    }
  });
}
