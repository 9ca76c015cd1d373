import type { GrantPage } from "@berth/protocol/capability";
import { refuse, type StatusError } from "@berth/protocol/error";
import { LIMITS } from "@berth/protocol/limits";
import { Size } from "@berth/protocol/schema";
import { Context, Effect, Layer } from "effect";
import { Cells } from "../storage/cells.ts";
import { Sql } from "../storage/sql.ts";
import { type Capability, expired, hasExpired, infoOf, lineage, revoked } from "./capability.ts";

const SWEEP_MS = 3_600_000;
const FULL_SWEEP_MS = 10_000;
const PAGE_ROWS = 1000;

export type GrantChange =
  | { readonly type: "granted"; readonly capability: Capability }
  | { readonly type: "revoked"; readonly jti: string; readonly until: number | undefined };

/** The tokens that this object derived, and the ids that were revoked on it. Both outlive Destroy. */
export class Grants extends Context.Service<
  Grants,
  {
    /** Fails if the token has expired, or if it or an ancestor was revoked. */
    check(capability: Capability): Effect.Effect<void, StatusError>;
    record(capability: Capability): Effect.Effect<void, StatusError>;
    find(jti: string): Capability | undefined;
    /** One page of the live tokens that `visible` accepts. */
    list(after: string, visible: (grant: Capability) => boolean): GrantPage;
    /** `until` is when the record may go, in seconds; without it the record stays for ever. */
    revoke(jti: string, until: number | undefined): void;
    /** `listener` runs inside the transaction that makes the change. */
    onChange(listener: (change: GrantChange) => void): void;
  }
>()("berth/Grants") {
  static readonly layer: Layer.Layer<Grants, never, Sql | Cells> = Layer.effect(
    Grants,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const cells = yield* Cells;
      const count = cells.make("grants", Size, 0);
      const sweptAt = cells.make("grantsSweptAt", Size, 0);
      const listeners: ((change: GrantChange) => void)[] = [];

      const isRevoked = (jti: string): boolean =>
        sql.get("SELECT 1 FROM berth_revocations WHERE jti = ?", jti) !== undefined;
      const parse = (row: { capability: string }): Capability => JSON.parse(row.capability);

      const sweep = (): void => {
        const now = Date.now();
        if (now - sweptAt.get() < (count.get() < LIMITS.grants ? SWEEP_MS : FULL_SWEEP_MS)) return;
        sql.run("DELETE FROM berth_grants WHERE exp <= ?", now / 1000);
        sql.run("DELETE FROM berth_revocations WHERE until <= ?", now / 1000);
        count.set(sql.get<{ n: number }>("SELECT count(*) AS n FROM berth_grants")?.n ?? 0);
        sweptAt.set(now);
      };

      return Grants.of({
        check: (capability) =>
          Effect.suspend(() => {
            if (hasExpired(capability)) return expired(capability);
            return lineage(capability).some(isRevoked) ? revoked() : Effect.void;
          }),
        record: Effect.fnUntraced(function* (capability) {
          sweep();
          if (count.get() >= LIMITS.grants) {
            return yield* refuse("NO_RESOURCES", `this resource already has ${LIMITS.grants} unexpired derived tokens`);
          }
          sql.run(
            "INSERT INTO berth_grants VALUES (?, ?, ?)",
            capability.jti,
            capability.exp,
            JSON.stringify(capability),
          );
          count.set(count.get() + 1);
          for (const listener of listeners) listener({ type: "granted", capability });
        }),
        find(jti) {
          const row = sql.get<{ capability: string }>("SELECT capability FROM berth_grants WHERE jti = ?", jti);
          return row && parse(row);
        },
        list(after, visible) {
          const query = "SELECT capability FROM berth_grants WHERE jti > ? ORDER BY jti LIMIT ?";
          const page = sql.all<{ capability: string }>(query, after, PAGE_ROWS).map(parse);
          const live = page.filter((grant) => visible(grant) && !hasExpired(grant) && !lineage(grant).some(isRevoked));
          return { grants: live.map(infoOf), next: page[PAGE_ROWS - 1]?.jti };
        },
        revoke(jti, until) {
          if (isRevoked(jti)) {
            // Tokens that share an id may differ in expiry, and the record must outlast them all.
            sql.run("UPDATE berth_revocations SET until = max(until, ?) WHERE jti = ?", until ?? null, jti);
            return;
          }
          sweep();
          sql.run("INSERT INTO berth_revocations VALUES (?, ?)", jti, until ?? null);
          for (const listener of listeners) listener({ type: "revoked", jti, until });
        },
        onChange: (listener) => void listeners.push(listener),
      });
    }),
  );
}
