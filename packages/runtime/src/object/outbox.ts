import { encodeCbor } from "@berth/protocol/codec";
import type { StatusError } from "@berth/protocol/error";
import type { PeerOp } from "@berth/protocol/peer";
import { formatResource } from "@berth/protocol/resource";
import { Context, Deferred, Effect, Layer, Semaphore } from "effect";
import { type Address, Ports } from "../ports.ts";
import { Sql } from "../storage/sql.ts";
import { Chores } from "./chores.ts";
import { sendToPeer } from "./peers.ts";

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 30_000;
const FLUSH_MS = 5000;
const BATCH = 64;
/** Workers queue outgoing requests beyond six. */
const TARGETS_AT_ONCE = 6;

const isPassing = (error: StatusError): boolean =>
  ["INTERNAL", "NO_SPACE", "CANCELED"].includes(error.status) ||
  error.reason === "SERVICE_UNAVAILABLE" ||
  error.reason === "TOKEN_INVALID";

interface Row {
  readonly id: number;
  readonly op: string;
  readonly args: Uint8Array;
}

/** Calls to other objects that are retried until they arrive, in order for each object. */
export class Outbox extends Context.Service<
  Outbox,
  {
    /** Joins the current transaction, so the call is made exactly if the change is stored. */
    send<Args>(address: Address, op: PeerOp<Args>, args: Args): void;
    /** Tries all that is waiting, once. It waits for that at most `waitMs`, and the calls go on regardless. */
    flush(waitMs?: number): Effect.Effect<void>;
  }
>()("berth/Outbox") {
  static readonly layer: Layer.Layer<Outbox, never, Ports | Sql | Chores> = Layer.effect(
    Outbox,
    Effect.gen(function* () {
      const ports = yield* Ports;
      const sql = yield* Sql;
      const chores = yield* Chores;
      const slots = yield* Semaphore.make(TARGETS_AT_ONCE);
      /** One delivery at a time for each object keeps the order, and an object that hangs holds up no other. */
      const deliveries = new Map<string, Deferred.Deferred<void>>();
      let retryMs = FIRST_RETRY_MS;

      const targets = (): Address[] => sql.all<Address>("SELECT DISTINCT kind, name FROM berth_outbox");
      const retryAt = (backoffMs: number): number => {
        const isUrgent = sql.get("SELECT 1 FROM berth_outbox WHERE urgent_until > ? LIMIT 1", Date.now()) !== undefined;
        return Date.now() + (isUrgent ? FIRST_RETRY_MS : backoffMs);
      };
      const waitingFor = ({ kind, name }: Address): Row[] =>
        sql.all(
          "SELECT id, op, args FROM berth_outbox WHERE kind = ? AND name = ? ORDER BY id LIMIT ?",
          kind,
          name,
          BATCH,
        );

      const drain = Effect.fnUntraced(function* (address: Address): Effect.fn.Return<void, StatusError> {
        for (let rows = waitingFor(address); rows.length > 0; rows = waitingFor(address)) {
          for (const { id, op, args } of rows) {
            yield* slots
              .withPermit(sendToPeer(ports, address, op, args))
              .pipe(
                Effect.catch((error) =>
                  isPassing(error) ? error : Effect.logWarning(`${op} was refused: ${error.message}`),
                ),
              );
            sql.run("DELETE FROM berth_outbox WHERE id = ?", id);
          }
        }
      });

      const deliver = (address: Address): Deferred.Deferred<void> => {
        const key = formatResource(address);
        const running = deliveries.get(key);
        if (running !== undefined) return running;
        const done = Deferred.makeUnsafe<void>();
        deliveries.set(key, done);
        const finish = Effect.suspend(() => {
          deliveries.delete(key);
          if (waitingFor(address).length > 0) chores.request(retryAt(retryMs));
          return Deferred.succeed(done, undefined);
        });
        chores.fork("outbox", Effect.ensuring(Effect.ignore(drain(address)), finish));
        return done;
      };
      const start = (): Deferred.Deferred<void>[] => targets().map(deliver);

      // Forked, so that a slow peer cannot hold up the next alarm; the request covers a crash meanwhile.
      chores.register(
        "outbox",
        Effect.sync(() => {
          if (targets().length === 0) return;
          retryMs = Math.min(retryMs * 2, LAST_RETRY_MS);
          chores.request(retryAt(LAST_RETRY_MS));
          start();
        }),
      );

      return Outbox.of({
        flush: (waitMs = FLUSH_MS) =>
          Effect.suspend(() => Effect.ignore(Effect.timeout(Effect.forEach(start(), Deferred.await), waitMs))),
        send({ kind, name }, op, args) {
          const row = [kind, name, op.name, encodeCbor(args), Date.now() + (op.urgentMs ?? 0)];
          sql.run("INSERT INTO berth_outbox VALUES (NULL, ?, ?, ?, ?, ?)", ...row);
          retryMs = FIRST_RETRY_MS;
          chores.request(Date.now() + retryMs);
          sql.whenSettled(start);
        },
      });
    }),
  );
}
