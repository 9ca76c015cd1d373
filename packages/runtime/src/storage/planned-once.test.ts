import { DatabaseSync } from "node:sqlite";
import { expect, it } from "vitest";
import { plannedOnce } from "./planned-once.ts";

it("hides compared and limiting parameters from the planner, which still uses the key", () => {
  using db = new DatabaseSync(":memory:");
  db.exec("CREATE TABLE t (a INTEGER, b TEXT, PRIMARY KEY (a, b)) WITHOUT ROWID");
  db.exec("INSERT INTO t VALUES (1, '10'), (1, '9'), (1, 'x'), (2, 'y')");
  const query = plannedOnce("SELECT b, '?' AS mark FROM t WHERE a = ? AND b > ? ORDER BY b LIMIT ?");
  expect(query).toBe("SELECT b, '?' AS mark FROM t WHERE a = +? AND b > +? ORDER BY b LIMIT +?");
  expect(db.prepare(query).all(1, "10", 1)).toEqual([{ b: "9", mark: "?" }]);
  expect(db.prepare(`EXPLAIN QUERY PLAN ${query}`).all(1, "", 1)).toMatchObject([
    { detail: "SEARCH t USING PRIMARY KEY (a=? AND b>?)" },
  ]);
});
