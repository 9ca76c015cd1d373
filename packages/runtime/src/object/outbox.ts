import { encodeCbor } from "@berth/protocol/codec";
import type { StatusError } from "@berth/protocol/error";
import type { PeerOp } from "@berth/protocol/peer";
import { Context, Effect, Layer, Semaphore } from "effect";
import { type Address, Ports } from "../ports.ts";
import { Sql } from "../storage/sql.ts";
import { Chores } from "./chores.ts";
import { sendToPeer } from "./peers.ts";

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 30_000;
const BATCH = 64;
/** Workers queue outgoing requests beyond six. */
const TARGETS_AT_ONCE = 6;

const isPassing = (error: StatusError): boolean =>
  error.status === "INTERNAL" || error.reason === "SERVICE_UNAVAILABLE" || error.reason === "TOKEN_INVALID";

/** Calls to other objects that are retried until they arrive, in order for each object. */
export class Outbox extends Context.Service<
  Outbox,
  {
    /** Joins the current transaction, so the call is made exactly if the change is stored. */
    send<Args>(address: Address, op: PeerOp<Args>, args: Args): void;
    /** Tries all that is waiting, once. */
    readonly flush: Effect.Effect<void>;
  }
>()("berth/Outbox") {
  static readonly layer: Layer.Layer<Outbox, never, Ports | Sql | Chores> = Layer.effect(
    Outbox,
    Effect.gen(function* () {
      const ports = yield* Ports;
      const sql = yield* Sql;
      const chores = yield* Chores;
      const oneAtATime = yield* Semaphore.make(1);
      let retryMs = FIRST_RETRY_MS;

      const drain = Effect.fnUntraced(function* (address: Address): Effect.fn.Return<void, StatusError> {
        const query = "SELECT id, op, args FROM berth_outbox WHERE kind = ? AND name = ? ORDER BY id LIMIT ?";
        for (;;) {
          const rows = sql.all<{ id: number; op: string; args: Uint8Array }>(query, address.kind, address.name, BATCH);
          if (rows.length === 0) return;
          for (const { id, op, args } of rows) {
            yield* sendToPeer(ports, address, op, args).pipe(
              Effect.catch((error) =>
                isPassing(error) ? error : Effect.logWarning(`${op} was refused: ${error.message}`),
              ),
            );
            sql.run("DELETE FROM berth_outbox WHERE id = ?", id);
          }
        }
      });

      const targets = (): Address[] => sql.all<Address>("SELECT DISTINCT kind, name FROM berth_outbox");

      const flush = oneAtATime.withPermit(
        Effect.gen(function* () {
          const options = { concurrency: TARGETS_AT_ONCE, discard: true } as const;
          yield* Effect.forEach(targets(), (address) => Effect.ignore(drain(address)), options);
          retryMs = targets().length > 0 ? Math.min(retryMs * 2, LAST_RETRY_MS) : FIRST_RETRY_MS;
          if (retryMs > FIRST_RETRY_MS) chores.request(Date.now() + retryMs);
        }),
      );
      const start = (): void => chores.fork("outbox", flush);

      // Forked, so that a slow peer cannot hold up the next alarm; the request covers a crash meanwhile.
      chores.register(
        "outbox",
        Effect.sync(() => {
          if (targets().length === 0) return;
          chores.request(Date.now() + LAST_RETRY_MS);
          start();
        }),
      );

      return Outbox.of({
        flush,
        send({ kind, name }, op, args) {
          sql.run("INSERT INTO berth_outbox VALUES (NULL, ?, ?, ?, ?)", kind, name, op.name, encodeCbor(args));
          chores.request(Date.now() + FIRST_RETRY_MS);
          sql.whenSettled(start);
        },
      });
    }),
  );
}
