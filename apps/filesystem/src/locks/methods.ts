import { refuse, type StatusError } from "@berth/protocol/error";
import { RIGHT } from "@berth/protocol/rights";
import type { ListedLock, ListLocks, LockInfo, LockRange, lockMethods } from "@berth/protocol/volume/locks";
import { type Handle, OVERTAKEN, requireRights, Sql } from "@berth/runtime";
import { Effect } from "effect";
import { Names } from "../store/names.ts";
import { Nodes } from "../store/nodes.ts";
import { beyondMount, splitPath } from "../tree/access.ts";
import { FileKind, type NodeState, type RowHandlers } from "../tree/kinds.ts";
import { Paths } from "../tree/paths.ts";
import { Tree } from "../tree/tree.ts";
import { Locks } from "./locks.ts";
import { type Range, type Span, WHOLE } from "./ranges.ts";
import type { Holder, Owner } from "./table.ts";

const PAGE_LOCKS = 1000;
const PAGE_CHARACTERS = 1_000_000;
const NEEDS = { READ: RIGHT.READ_BYTES, WRITE: RIGHT.WRITE_BYTES } as const;

interface LockHandlers {
  readonly shared: RowHandlers<typeof lockMethods>;
  readonly directory: RowHandlers<typeof lockMethods & { ListLocks: typeof ListLocks }>;
}

function ownerOf({ id, state, connection }: Handle<NodeState>, independent = false): Owner {
  const party = independent ? undefined : connection.id;
  return { id, node: state.node, sub: connection.capability.sub, party, transient: !connection.durable };
}

function infoOf({ expires, sub }: Holder, { type, start, end }: Range): LockInfo {
  return {
    type,
    offset: start,
    length: end === Infinity ? 0 : end - start,
    owner: expires === undefined ? "handle" : "token",
    sub,
  };
}

export const lockHandlers: Effect.Effect<LockHandlers, never, Sql | Nodes | Names | Tree | Paths | Locks> = Effect.gen(
  function* () {
    const sql = yield* Sql;
    const nodes = yield* Nodes;
    const names = yield* Names;
    const tree = yield* Tree;
    const paths = yield* Paths;
    const locks = yield* Locks;

    const spanOf = (handle: Handle<NodeState>, range: LockRange | undefined): Effect.Effect<Span, StatusError> =>
      Effect.suspend(() => {
        if (range === undefined) return Effect.succeed(WHOLE);
        const { origin = "START", offset = 0, length = 0 } = range;
        const current = FileKind.is(handle) ? handle.state.offset : 0;
        const at = offset + (origin === "START" ? 0 : origin === "END" ? nodes.get(handle.state.node).size : current);
        const [start, end] = length < 0 ? [at + length, at] : [at, at + length];
        if (start < 0) return refuse("INVALID_ARGS", `the range would begin at byte ${start}`);
        if (!Number.isSafeInteger(end)) return refuse("INVALID_ARGS", "the range would end past byte 2^53 - 1");
        return Effect.succeed({ start, end: length === 0 ? Infinity : end });
      });

    const shared: LockHandlers["shared"] = {
      AdvisoryLock: Effect.fnUntraced(function* ({ type, range, wait, independent }, call) {
        const { handle, key } = call;
        const changes = sql.changes;
        if (type === "UNLOCK") yield* locks.unlock(handle.id, yield* spanOf(handle, range));
        else {
          yield* requireRights(handle.rights, NEEDS[type], `a ${type} lock`);
          const [owner, wanted] = [
            ownerOf(handle, independent),
            Effect.map(spanOf(handle, range), (span) => ({ ...span, type })),
          ];
          const caller = { key, isKnown: call.resumed || !key.startsWith("#") };
          if (!wait) yield* locks.take(owner, yield* wanted);
          const waiting = wait ? yield* locks.await(owner, wanted, caller) : undefined;
          if (waiting && !call.overtaken) return waiting;
        }
        // Joining the line is a change too, so a call that is overtaken never waited.
        return call.overtaken && sql.changes !== changes ? yield* refuse("CANCELED", OVERTAKEN) : {};
      }),

      CancelLock: (_, { handle }) => Effect.sync(() => ({ canceled: locks.cancel(handle.id) })),

      QueryLock: Effect.fnUntraced(function* ({ type, range }, { handle }) {
        if (!(handle.rights & NEEDS.WRITE)) yield* requireRights(handle.rights, NEEDS.READ, "asking about locks");
        const found = locks.conflictWith(ownerOf(handle), { ...(yield* spanOf(handle, range)), type });
        return { lock: found && infoOf(found.holder, found.range) };
      }),
    };

    const list: LockHandlers["directory"]["ListLocks"] = Effect.fnUntraced(function* (
      { path = ".", after = 0 },
      { handle },
    ) {
      const parsed = yield* splitPath(path);
      const top = yield* paths.find(handle, parsed);
      if (tree.isMountPoint(top)) return yield* beyondMount(parsed.names);
      const later = locks.all().filter(({ serial }) => serial > after);
      const page: ListedLock[] = [];
      let characters = 0;
      for (const holder of later.sort((a, b) => a.serial - b.serial)) {
        const under = names.pathUnder(top.id, holder.node)?.join("/");
        if (under === undefined) continue;
        for (const range of [...holder.ranges, ...holder.waiting]) {
          page.push({ path: under || ".", ...infoOf(holder, range), waiting: "ticket" in range });
          characters += under.length;
        }
        if (page.length >= PAGE_LOCKS || characters >= PAGE_CHARACTERS) return { locks: page, next: holder.serial };
      }
      return { locks: page };
    });

    return { shared, directory: { ...shared, ListLocks: list } };
  },
);
