import { decodeCbor, encodeCbor } from "@berth/protocol/codec";
import { refuse, type StatusError } from "@berth/protocol/error";
import { Size } from "@berth/protocol/schema";
import type { CheckIntegrity } from "@berth/protocol/volume/integrity";
import { Sql, type SqlValue } from "@berth/runtime";
import { Context, Effect, Layer, Schema } from "effect";
import { Nodes } from "../store/nodes.ts";
import { Space } from "../store/space.ts";
import { type Imbalance, Ledger, LedgerState } from "./ledger.ts";

/** The rows that one call checks, so that a large volume never holds other clients up. */
const ROWS_PER_PAGE = 1024;

/** What a scan tells of the rows that it sees. */
export interface Audit {
  problem(message: string): void;
  /** Counts what the row takes of the quota. */
  charge(bytes: number, nodes?: number): void;
  /** Over the whole check, the amounts of each account and id must come to zero. */
  balance(account: string, id: number, amount: number): void;
}

/** One pass over one table, in the order of its key. */
export interface Scan<Row> {
  /** Its parameters are the key to start after, then the number of rows. */
  readonly query: string;
  /** The key before the first row. Ids below `firstId` are what a Destroy has yet to clear. */
  start(firstId: number): SqlValue[];
  keyOf(row: Row): SqlValue[];
  check(row: Row, audit: Audit): void;
}

const Cursor = Schema.Struct({
  /** Equal on two pages only if the volume did not change between them. */
  stamp: Schema.String,
  scan: Size,
  after: Schema.NullOr(Schema.Array(Schema.Union([Schema.Finite, Schema.String, Schema.Uint8Array]))),
  bytes: Schema.Int,
  nodes: Schema.Int,
  ledger: LedgerState,
});
const decodeCursor = Schema.decodeUnknownSync(Cursor);

type Page = (typeof CheckIntegrity.result)["Type"];

function describe({ account, id, amount }: Imbalance): string {
  if (id === undefined) return `several records disagree with the ${account} found`;
  return `id ${id} records ${Math.abs(amount)} ${amount > 0 ? "more" : "fewer"} ${account} than were found`;
}

/** The integrity check. All of its state is in the cursor, so it stores nothing. */
export class Integrity extends Context.Service<
  Integrity,
  {
    /** Adds a table to the check. A table that charges the quota must be added. */
    extend<Row>(scan: Scan<Row>): void;
    check(cursor: Uint8Array | undefined): Effect.Effect<Page, StatusError>;
  }
>()("berth/filesystem/Integrity") {
  static readonly layer: Layer.Layer<Integrity, never, Sql | Nodes | Space> = Layer.effect(
    Integrity,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const nodes = yield* Nodes;
      const space = yield* Space;
      const scans: Scan<unknown>[] = [];

      const stamp = (): string => `${nodes.stamp()} ${space.usedBytes()}`;

      const resume = (cursor: Uint8Array | undefined): typeof Cursor.Type => {
        if (cursor === undefined) return { stamp: stamp(), scan: 0, after: null, bytes: 0, nodes: 0, ledger: {} };
        const at = decodeCursor(decodeCbor(cursor));
        if (at.after !== null && at.after.length !== scans[at.scan]?.start(0).length) throw new RangeError("bad key");
        return at;
      };

      const page = (from: typeof Cursor.Type): Page => {
        nodes.flush();
        const ledger = new Ledger(from.ledger);
        const problems: string[] = [];
        const total = { bytes: from.bytes, nodes: from.nodes };
        const audit: Audit = {
          problem: (message) => void problems.push(message),
          balance: (account, id, amount) => ledger.add(account, id, amount),
          charge(bytes, count = 0) {
            total.bytes += bytes;
            total.nodes += count;
          },
        };
        let rows = 0;
        for (const [index, scan] of scans.entries()) {
          if (index < from.scan) continue;
          const after = (index === from.scan ? from.after : null) ?? scan.start(nodes.rootId());
          const found = sql.all(scan.query, ...after, ROWS_PER_PAGE - rows);
          for (const row of found) scan.check(row, audit);
          rows += found.length;
          if (rows < ROWS_PER_PAGE) continue;
          const next = { stamp: from.stamp, scan: index, after: scan.keyOf(found.at(-1)), ...total };
          return {
            problems,
            rows,
            next: encodeCbor({ ...next, ledger: Schema.encodeSync(LedgerState)(ledger.state) }),
          };
        }
        if (from.stamp !== stamp()) return { problems, rows, totalsChecked: false };
        problems.push(...ledger.imbalances().map(describe));
        for (const [unit, counted] of [
          ["bytes", space.usedBytes()],
          ["nodes", space.usedNodes()],
        ] as const) {
          if (total[unit] !== counted) problems.push(`usage is recorded as ${counted} ${unit}, but is ${total[unit]}`);
        }
        return { problems, rows, totalsChecked: true };
      };

      return Integrity.of({
        extend: (scan) => void scans.push(scan),
        check: (cursor) =>
          Effect.map(
            Effect.try({
              try: () => resume(cursor),
              catch: () => refuse("INVALID_ARGS", "`cursor` is not the `next` of an earlier page"),
            }),
            page,
          ),
      });
    }),
  );
}
