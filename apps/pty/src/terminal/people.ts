import { refuse, type StatusError } from "@berth/protocol/error";
import { holds, RIGHT } from "@berth/protocol/rights";
import { quote } from "@berth/protocol/status";
import { TERMINAL_LIMITS } from "@berth/protocol/terminal/limits";
import type { Person } from "@berth/protocol/terminal/terminal";
import { digest } from "@berth/protocol/text";
import { type Capability, type Connection, Connections, Grants, Sql, Wakeups } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { keysOf, namesOf } from "./identity.ts";
import { ClientKind, TerminalKind } from "./kinds.ts";
import { WAKE } from "./wake.ts";

export type Standing = "MUTED" | "REMOVED" | "WELCOME";

export const removed = (): StatusError => refuse("ACCESS_DENIED", "the host has removed you from this terminal");
export const muted = (): StatusError => refuse("ACCESS_DENIED", "the host has muted you");
/** A connection's own id is not shown, because it is a part of what lets a token take it over. */
export const idOf = (connection: Connection): string => digest(connection.id);

/** Who is there, and who has been muted or removed. */
export class People extends Context.Service<
  People,
  {
    list(): Person[];
    find(person: string): Effect.Effect<Connection, StatusError>;
    standingOf(capability: Capability): Standing;
    moderate(by: Capability, person: string, standing: Standing): Effect.Effect<void, StatusError>;
  }
>()("berth/pty/People") {
  static readonly layer: Layer.Layer<People, never, Sql | Wakeups | Connections | Grants> = Layer.effect(
    People,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const wakeups = yield* Wakeups;
      const connections = yield* Connections;
      const grants = yield* Grants;
      let cached: Map<string, Standing> | undefined;

      const bans = (): Map<string, Standing> => {
        cached ??= new Map(
          sql.all<{ key: string; standing: Standing }>("SELECT * FROM bans").map((row) => [row.key, row.standing]),
        );
        return cached;
      };
      const forget = (): void => {
        cached = undefined;
      };
      const present = (): Connection[] => connections.all().filter(({ durable }) => durable);

      const standingOf = (capability: Capability): Standing => {
        if (bans().size === 0 || holds(capability.rights, RIGHT.ADMIN)) return "WELCOME";
        const found = keysOf(capability).map((key) => bans().get(key));
        return found.includes("REMOVED") ? "REMOVED" : found.includes("MUTED") ? "MUTED" : "WELCOME";
      };

      const describe = (connection: Connection): Person => {
        const { capability, handles } = connection;
        const root = handles.get(0);
        const isHost = [...handles.values()].some((handle) => ClientKind.is(handle));
        return {
          id: idOf(connection),
          name: root !== undefined && TerminalKind.is(root) ? root.state.name : undefined,
          sub: capability.sub,
          role: isHost ? "HOST" : holds(capability.rights, RIGHT.WRITE_BYTES) ? "TYPIST" : "WATCHER",
          muted: standingOf(capability) === "MUTED",
        };
      };

      const find = (person: string): Effect.Effect<Connection, StatusError> => {
        const found = present().find((connection) => idOf(connection) === person);
        return found ? Effect.succeed(found) : refuse("NOT_FOUND", `nobody here has the id ${quote(person)}`);
      };

      const ban = Effect.fnUntraced(function* (
        by: Capability,
        person: string,
        standing: Standing,
      ): Effect.fn.Return<void, StatusError> {
        const { capability } = yield* find(person);
        const outranks = holds(by.rights, RIGHT.ADMIN) ? RIGHT.ADMIN : RIGHT.ADMIN | RIGHT.EXECUTE;
        if ((capability.rights & outranks) !== 0) {
          return yield* refuse("ACCESS_DENIED", "nobody mutes or removes an admin, and only an admin a host");
        }
        // What the caller shares with them, such as the `sub` that its own links inherit, names no one person.
        const own = new Set(keysOf(by));
        const keys = namesOf(capability, grants.find(capability.jti) === undefined).filter((key) => !own.has(key));
        if (keys.length === 0) return yield* refuse("ACCESS_DENIED", "the caller's token descends from theirs");
        if (bans().size + keys.length > TERMINAL_LIMITS.bans) {
          return yield* refuse("NO_RESOURCES", `a terminal keeps at most ${TERMINAL_LIMITS.bans} bans`);
        }
        for (const key of keys) sql.run("INSERT OR REPLACE INTO bans VALUES (?, ?, ?)", key, standing, person);
      });

      const pardon = Effect.fnUntraced(function* (person: string): Effect.fn.Return<void, StatusError> {
        const wasBanned = sql.get("SELECT 1 FROM bans WHERE person = ?", person) !== undefined;
        const keys = wasBanned ? [] : keysOf((yield* find(person)).capability);
        const query =
          "DELETE FROM bans WHERE person = ? OR person IN (SELECT person FROM bans WHERE key IN (SELECT value FROM json_each(?)))";
        sql.run(query, person, JSON.stringify(keys));
      });

      return People.of({
        list: () => present().map(describe),
        find,
        standingOf,
        moderate: Effect.fnUntraced(function* (by, person, standing) {
          if (standingOf(by) !== "WELCOME") return yield* muted();
          yield* standing === "WELCOME" ? pardon(person) : ban(by, person, standing);
          forget();
          sql.onRollback(forget);
          for (const connection of connections.all()) {
            if (standingOf(connection.capability) === "REMOVED") connections.end(connection, removed().failure);
          }
          wakeups.wake(WAKE.state);
        }),
      });
    }),
  );
}
