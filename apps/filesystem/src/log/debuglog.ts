import { decodeCbor, encodeCbor } from "@berth/protocol/codec";
import { namesOf } from "@berth/protocol/rights";
import { Size } from "@berth/protocol/schema";
import { type Failure, quote } from "@berth/protocol/status";
import type { LogRecord } from "@berth/protocol/volume/debuglog";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { type Capability, Cells, Grants, Lifecycle, Sql, Wakeups } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { Nodes } from "../store/nodes.ts";

const PAGE_RECORDS = 512;
const MESSAGE_LENGTH = 1000;
/** Refusals ride along with a change to a node at most this often. */
const STORE_REFUSALS_MS = 10_000;
const TOKEN = /eyJ[\w-]*(\.[\w-]*){0,2}/g;

export const LOG_KEY = "debuglog";

type Subject = Partial<Pick<Capability, "jti" | "sub">>;

/**
 * The volume's log. Refusals have a bound of their own, so that they cannot push the rest out, and never cause a
 * write: they wait in memory, and are stored as one row along with some change. Those that wait are lost with it.
 */
export class DebugLog extends Context.Service<
  DebugLog,
  {
    /** Joins the transaction that makes the change. */
    record(event: Exclude<LogRecord["event"], "refused">, message: string, subject?: Subject): void;
    refused(capability: Capability, action: string, failure: Failure): void;
    read(after: number): LogRecord[];
  }
>()("berth/filesystem/DebugLog") {
  static readonly layer: Layer.Layer<DebugLog, never, Sql | Cells | Grants | Lifecycle | Wakeups | Nodes> =
    Layer.effect(
      DebugLog,
      Effect.gen(function* () {
        const sql = yield* Sql;
        const wakeups = yield* Wakeups;
        const grants = yield* Grants;
        const lifecycle = yield* Lifecycle;
        const count = (yield* Cells).make("logRecords", Size, 0);
        const parse = <Stored>({ body }: { body: Uint8Array }): Stored => decodeCbor(body) as Stored; // Only written here.
        let refusals: LogRecord[] | undefined;
        let [storedUpTo, storedAt, refusedUpTo] = [0, 0, 0];
        let last: number | undefined;

        const allRefusals = (): LogRecord[] => {
          refusals ??= sql.all<{ body: Uint8Array }>("SELECT body FROM refusals").flatMap(parse<LogRecord[]>);
          return refusals;
        };

        /** Positions follow the clock, so that one given to a refusal that was lost is not given again. */
        const make = (event: LogRecord["event"], text: string, { jti, sub }: Subject): LogRecord => {
          const time = Date.now();
          last ??= sql.get<{ last: number | null }>("SELECT max(position) AS last FROM debuglog")?.last ?? 0;
          last = Math.max(last + 1, time * 1000);
          return {
            position: last,
            time,
            event,
            message: text.replace(TOKEN, "[token]").slice(0, MESSAGE_LENGTH).toWellFormed(),
            jti,
            sub,
          };
        };

        const storeRefusals = (): void => {
          if (storedUpTo === refusedUpTo) return;
          const before = storedUpTo;
          sql.onRollback(() => {
            storedUpTo = before;
          });
          [storedUpTo, storedAt] = [refusedUpTo, Date.now()];
          sql.run("INSERT OR REPLACE INTO refusals VALUES (1, ?)", encodeCbor(allRefusals()));
        };

        const record: DebugLog["Service"]["record"] = (event, message, subject = {}) => {
          if (!lifecycle.exists()) return;
          const made = make(event, message, subject);
          sql.run("INSERT INTO debuglog VALUES (?, ?)", made.position, encodeCbor(made));
          if (count.get() < VOLUME_LIMITS.logRecords) count.set(count.get() + 1);
          else sql.run("DELETE FROM debuglog WHERE position = (SELECT min(position) FROM debuglog)");
          storeRefusals();
          wakeups.wake(LOG_KEY);
        };

        (yield* Nodes).onPut(() => {
          if (storedUpTo !== refusedUpTo && Date.now() - storedAt >= STORE_REFUSALS_MS) storeRefusals();
        });

        grants.onChange((change) => {
          if (change.type === "revoked")
            return record("revoked", "with all that was derived from it", {
              jti: change.jti,
              sub: grants.find(change.jti)?.sub,
            });
          const { rights, path, exp, anc } = change.capability;
          const parent = anc.length === 0 ? "the operator's key" : quote(anc.at(-1) ?? "");
          const until = new Date(Math.min(exp * 1000, 8.64e15)).toISOString();
          record(
            "granted",
            `${namesOf(rights).join(",") || "no rights"} on ${quote(path ?? ".")} until ${until}, from ${parent}`,
            change.capability,
          );
        });

        lifecycle.onDestroy(() => {
          sql.run("DELETE FROM debuglog");
          sql.run("DELETE FROM refusals");
          count.set(0);
          [refusals, storedUpTo] = [undefined, refusedUpTo];
        });

        return DebugLog.of({
          record,
          refused(capability, action, { message }) {
            const made = make("refused", `${action}: ${message}`, capability);
            if (allRefusals().push(made) > VOLUME_LIMITS.logRefusals) allRefusals().shift();
            refusedUpTo = made.position;
            wakeups.wake(LOG_KEY);
          },
          read(after) {
            const query = "SELECT body FROM debuglog WHERE position > ? ORDER BY position LIMIT ?";
            const stored = sql.all<{ body: Uint8Array }>(query, after, PAGE_RECORDS).map(parse<LogRecord>);
            const all = [...stored, ...allRefusals().filter(({ position }) => position > after)];
            return all.sort((a, b) => a.position - b.position).slice(0, PAGE_RECORDS);
          },
        });
      }),
    );
}
