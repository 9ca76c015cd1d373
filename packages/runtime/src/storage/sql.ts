import { Context, Effect, Exit, Layer } from "effect";
import { describeDefect, log } from "../log.ts";
import { Ports } from "../ports.ts";
import { Transactions } from "./transactions.ts";

const ROLLBACK = Symbol("rollback");

/** Runs `body` in `scope`, and rolls the scope back if the exit is a failure. */
export function settleIn<A, E>(
  scope: (body: () => Exit.Exit<A, E>) => Exit.Exit<A, E>,
  body: () => Exit.Exit<A, E>,
): Exit.Exit<A, E> {
  let failure: Exit.Exit<A, E> | undefined;
  try {
    return scope(() => {
      const exit = body();
      if (Exit.isSuccess(exit)) return exit;
      failure = exit;
      throw ROLLBACK;
    });
  } catch (thrown) {
    return thrown === ROLLBACK && failure !== undefined ? failure : Exit.die(thrown);
  }
}

class Database extends Transactions {
  /** Runs a synchronous effect as one transaction, which any failure rolls back. */
  transact<A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> {
    return Effect.contextWith((context: Context.Context<R>) =>
      settleIn<A, E>(
        (body) => this.transaction(body),
        () => Effect.runSyncExitWith(context)(effect),
      ),
    );
  }
}

export class Sql extends Context.Service<Sql, Database>()("berth/Sql") {
  static readonly layer: Layer.Layer<Sql, never, Ports> = Layer.effect(
    Sql,
    Effect.map(Ports, ({ sql, address }) => {
      return new Database(sql, (defect) => log("error", "hook failed", { ...address, defect: describeDefect(defect) }));
    }),
  );
}
