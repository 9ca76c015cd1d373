// Runs inside the server under test. An object's storage is lost, as in a crash, when it is given a second entry called
// `fatal`. No part of it is in the product.
import type { ObjectKind, Service, SqlPort } from "@berth/runtime";

function dying(sql: SqlPort): SqlPort {
  let seen = 0;
  return {
    exec(query, params) {
      if (query.startsWith("INSERT INTO entries") && params.includes("fatal")) seen++;
      if (seen > 1) throw new Error("injected: the storage is gone");
      return sql.exec(query, params);
    },
    transaction: (body) => sql.transaction(body),
    erase: () => sql.erase(),
    rowsRead: 0,
    rowsWritten: 0,
  };
}

export function wrap(service: Service): void {
  for (const kind of service.objects) {
    const start: ObjectKind["start"] = kind.start;
    kind.start = (ports) => start({ ...ports, sql: dying(ports.sql) });
  }
}
