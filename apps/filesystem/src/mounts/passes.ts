import { refuse, type StatusError } from "@berth/protocol/error";
import { Revoke } from "@berth/protocol/peer";
import type { Rights } from "@berth/protocol/rights";
import { Size } from "@berth/protocol/schema";
import { quote } from "@berth/protocol/status";
import { randomId } from "@berth/protocol/text";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { type Capability, Cells, Grants, lineage, Outbox, Sql, viaOpened } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { resourceOf } from "../store/attachments.ts";

const DEFAULT_SECONDS = 300;
/** A row outlasts its tokens by so much, so that it is written about once an hour however often they are renewed. */
const ROW_SECONDS = 2 * VOLUME_LIMITS.passSeconds;
const SWEEP_MS = 600_000;
const FULL_SWEEP_MS = 10_000;

interface PassRow {
  readonly attachment: string;
  /** JSON: the opener's `res`, then its ancestors, then its `jti`. */
  readonly opener: string;
  readonly id: string;
  readonly res: string;
  /** No token with this id lives longer. In seconds. */
  readonly until: number;
}

export function attachmentEnded(grant: Capability, cause: string): StatusError {
  return refuse("PEER_CLOSED", `the attachment of ${quote(grant.res)} has ended: ${cause}; attach it again`);
}

/**
 * The tokens that this volume hands out for what is attached to it. A pass descends from the attacher's tokens by
 * its `anc`, and from the opener's by its `jti`, which stands for the opener's whole ancestry and is revoked at the
 * target when any of that is revoked here. The opener's own ids never go to the target: they mean other tokens
 * there, and ADMIN here may revoke any id.
 */
export class Passes extends Context.Service<
  Passes,
  {
    /** The claims to sign. `rights` are those of the handle that goes through. Call inside a transaction. */
    issue(grant: Capability, opener: Capability, rights: Rights, ttl?: number): Effect.Effect<Capability, StatusError>;
    /** Ends the grant at its target, and so all of its passes. */
    endGrant(grant: Capability): void;
    endAll(): void;
  }
>()("berth/filesystem/Passes") {
  static readonly layer: Layer.Layer<Passes, never, Sql | Cells | Grants | Outbox> = Layer.effect(
    Passes,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const cells = yield* Cells;
      const outbox = yield* Outbox;
      const count = cells.make("passes", Size, 0);
      const sweptAt = cells.make("passesSweptAt", Size, 0);

      const remove = (condition: string, ...params: (string | number)[]): PassRow[] => {
        const rows = sql.all<PassRow>(`DELETE FROM passes WHERE ${condition} RETURNING *`, ...params);
        count.set(count.get() - rows.length);
        return rows;
      };
      const end = (rows: readonly PassRow[]): void => {
        for (const { id, res, until } of rows) {
          if (until > Date.now() / 1000) outbox.send(resourceOf(res), Revoke, { jti: id, until });
        }
      };

      const makeRoom = (): Effect.Effect<void, StatusError> => {
        const isFull = (): boolean => count.get() >= VOLUME_LIMITS.passes;
        if (Date.now() - sweptAt.get() >= (isFull() ? FULL_SWEEP_MS : SWEEP_MS)) {
          remove("until <= ?", Date.now() / 1000);
          sweptAt.set(Date.now());
        }
        if (isFull()) return refuse("NO_RESOURCES", `this volume has given out ${VOLUME_LIMITS.passes} passes lately`);
        count.set(count.get() + 1);
        return Effect.void;
      };

      (yield* Grants).onChange((change) => {
        if (change.type !== "revoked" || count.get() === 0) return;
        const descends = "EXISTS (SELECT 1 FROM json_each(opener) WHERE key > 0 AND value = ?)";
        end(remove(`json_extract(opener, '$[0]') <> '*' AND ${descends}`, change.jti));
      });

      return Passes.of({
        issue: Effect.fnUntraced(function* (grant, opener, rights, ttl = DEFAULT_SECONDS) {
          const now = Date.now() / 1000;
          if (grant.exp <= now) return yield* attachmentEnded(grant, "the token that it was made with has expired");
          const hops = (opener.hops ?? 0) + 1;
          if (hops > VOLUME_LIMITS.mountDepth) {
            const message = `the path crosses over ${VOLUME_LIMITS.mountDepth} attachments; the mounts may form a loop`;
            return yield* refuse("BAD_PATH", message, "MOUNT_LOOP");
          }
          const exp = Math.min(grant.exp, opener.exp, Math.ceil(now + ttl));
          const key = [grant.jti, JSON.stringify([opener.res, ...opener.anc, opener.jti])];
          const row = sql.get<PassRow>("SELECT * FROM passes WHERE attachment = ? AND opener = ?", ...key);
          if (row === undefined) yield* makeRoom();
          const jti = row?.id ?? randomId();
          if (row === undefined || row.until < exp) {
            const until = Math.ceil(now + ROW_SECONDS);
            sql.run("INSERT OR REPLACE INTO passes VALUES (?, ?, ?, ?, ?)", ...key, jti, grant.res, until);
          }
          return {
            ...grant,
            rights: grant.rights & rights,
            exp,
            jti,
            sub: opener.sub,
            anc: lineage(grant),
            via: viaOpened(opener),
            hops,
          };
        }),
        endGrant(grant) {
          remove("attachment = ?", grant.jti);
          outbox.send(resourceOf(grant.res), Revoke, { jti: grant.jti, until: grant.exp });
        },
        endAll: () => end(remove("true")),
      });
    }),
  );
}
