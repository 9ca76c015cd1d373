import { refuse, type StatusError } from "@berth/protocol/error";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import { Chores, Handles, Lifecycle, Sql, Waiting, Wakeups } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { Integrity } from "../integrity/integrity.ts";
import { Names } from "../store/names.ts";
import { Reaper } from "../store/reaper.ts";
import { heldAgainst, isInRing, type Obstacle, obstacleTo, wouldDeadlock } from "./contention.ts";
import { type Range, type Span, sameRanges, setRange, showSpan } from "./ranges.ts";
import { lockScan } from "./scan.ts";
import { type Dismissal, type Holder, LockTable, type Owner, partyOf, type Request } from "./table.ts";

const DISMISSALS = {
  canceled: () => refuse("CANCELED", "the wait for the lock was cancelled"),
  deadlock: () =>
    refuse("BAD_STATE", "waiting for this lock would deadlock: its holder waits for one of yours", "DEADLOCK"),
} as const;

/** The call that waits. `isKnown` is false if its key may have been another call's before. */
export interface Caller {
  readonly key: string;
  readonly isKnown: boolean;
}

const turnOf = (owner: Owner, key: string): string => `lock ${owner.id} ${key}`;
const tooMany = (what: string, limit: number, unit: string): StatusError =>
  refuse("NO_RESOURCES", `${what} has at most ${limit} ${unit}`);

function conflict({ holder, range, awaited }: Obstacle, wanted: Span): StatusError {
  const span = showSpan({ start: Math.max(range.start, wanted.start), end: Math.min(range.end, wanted.end) });
  const who = holder.expires === undefined ? "another handle" : "a WebDAV client";
  return refuse("BAD_STATE", `${span} are ${awaited ? "awaited" : "locked"} by ${who}`);
}

/** Advisory locks on ranges of nodes. Handles and WebDAV lock tokens are owners alike. Use it inside a transaction. */
export class Locks extends Context.Service<
  Locks,
  {
    /** Takes or converts the range now, or fails with BAD_STATE and leaves what the owner holds as it is. */
    take(owner: Owner, wanted: Range): Effect.Effect<void, StatusError>;
    /** As `take`, but joins the line. Call it again with the same caller when the `Waiting` is woken. */
    await(
      owner: Owner,
      wanted: Effect.Effect<Range, StatusError>,
      caller: Caller,
    ): Effect.Effect<Waiting | undefined, StatusError>;
    unlock(id: string, span: Span): Effect.Effect<void, StatusError>;
    /** Takes the owner's requests out of the line, and gives their number. */
    cancel(id: string): number;
    /** Ends all that the owner holds and awaits. */
    release(id: string): void;
    refresh(id: string, expires: number): void;
    conflictWith(owner: Owner, wanted: Range): Obstacle | undefined;
    find(id: string): Holder | undefined;
    /** Those that hold some range of the node, themselves or by a deep lock above it. */
    over(node: number): Holder[];
    all(): Holder[];
  }
>()("berth/filesystem/Locks") {
  static readonly layer: Layer.Layer<
    Locks,
    never,
    Sql | Chores | Handles | Lifecycle | Wakeups | Reaper | Names | Integrity
  > = Layer.effect(
    Locks,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const chores = yield* Chores;
      const wakeups = yield* Wakeups;
      const table = new LockTable(sql, (yield* Names).above);

      const holderFor = (owner: Owner): Holder => ({
        ...(table.find(owner.id) ?? { serial: table.nextNumber(), ranges: [], waiting: [], dismissed: [] }),
        ...owner,
      });

      const wakeLine = (node: number): void => {
        const memo = new Map<Holder, Set<string>>();
        for (const waiter of table.waitersOn(node)) {
          for (const request of waiter.waiting) {
            if (obstacleTo(table, waiter, request, memo) === undefined) wakeups.wake(turnOf(waiter, request.key));
          }
        }
      };
      /** A new wait or lock can close a ring that runs through some line's order, which someone in it may then pass. */
      const breakRing = (owner: Owner): void => {
        if (isInRing(table, partyOf(owner))) for (const node of table.contendedNodes()) wakeLine(node);
      };

      const dismiss = (holder: Holder, requests: readonly Request[], why: Dismissal["why"]): void => {
        if (requests.length === 0) return;
        const dismissed = [...holder.dismissed, ...requests.map(({ key }) => ({ key, why }))].slice(
          -VOLUME_LIMITS.handleLockWaits,
        );
        table.put({ ...holder, waiting: holder.waiting.filter((request) => !requests.includes(request)), dismissed });
        for (const { key } of requests) wakeups.wake(turnOf(holder, key));
        wakeLine(holder.node);
      };

      const roomFault = (holder: Holder, more: number): StatusError | undefined => {
        const { handleLocks, volumeLocks } = VOLUME_LIMITS;
        if (holder.ranges.length + more > handleLocks) return tooMany("a handle", handleLocks, "locked ranges");
        return table.size + more > volumeLocks ? tooMany("a volume", volumeLocks, "locks") : undefined;
      };

      const setRanges = (holder: Holder, ranges: readonly Range[]): Effect.Effect<void, StatusError> => {
        const before = table.find(holder.id);
        if (sameRanges(holder.ranges, ranges) && holder.waiting.length === (before?.waiting.length ?? 0))
          return Effect.void;
        // A request in the line is never refused at its turn, because a failure would leave it there.
        const growth = holder.waiting.length < (before?.waiting.length ?? 0) ? 0 : ranges.length - holder.ranges.length;
        const full = growth > 0 ? roomFault(holder, growth) : undefined;
        if (full !== undefined) return full;
        table.put({ ...holder, ranges });
        // Gaining bytes frees nobody, which spares a line of readers a search at each one's turn.
        const keeps = (old: Range): boolean =>
          ranges.some(({ type, start, end }) => type === old.type && start <= old.start && end >= old.end);
        if (table.isContended(holder.node) && !holder.ranges.every(keeps)) wakeLine(holder.node);
        return Effect.void;
      };

      const grant = (holder: Holder, wanted: Range): Effect.Effect<void, StatusError> =>
        Effect.map(setRanges(holder, setRange(holder.ranges, wanted, wanted.type)), () => {
          if (holder.expires !== undefined) chores.request(holder.expires);
          if (!table.isContended(holder.node)) return;
          breakRing(holder);
          // Those who wait for this range now wait for this party, which may itself be waiting for them.
          for (const waiter of [...table.waitersOf(partyOf(holder))]) {
            dismiss(
              waiter,
              waiter.waiting.filter((request) => wouldDeadlock(table, waiter, request)),
              "deadlock",
            );
          }
        });

      const enqueue = (holder: Holder, wanted: Range, key: string): Effect.Effect<Waiting, StatusError> => {
        const { handleLockWaits, nodeLockWaits } = VOLUME_LIMITS;
        const inLine = [...table.waitersOn(holder.node)].reduce((sum, { waiting }) => sum + waiting.length, 0);
        if (holder.waiting.length >= handleLockWaits)
          return tooMany("a handle", handleLockWaits, "waiting lock requests");
        if (inLine >= nodeLockWaits) return tooMany("a file", nodeLockWaits, "waiting lock requests");
        const full = roomFault(holder, 1);
        if (full !== undefined) return full;
        if (wouldDeadlock(table, holder, wanted)) return DISMISSALS.deadlock();
        const dismissed = holder.dismissed.filter((each) => each.key !== key);
        table.put({
          ...holder,
          waiting: [...holder.waiting, { ...wanted, key, ticket: table.nextNumber() }],
          dismissed,
        });
        breakRing(holder);
        return Effect.succeed(new Waiting(turnOf(holder, key)));
      };

      const release = (id: string): void => {
        const holder = table.find(id);
        if (holder === undefined) return;
        table.put({ ...holder, ranges: [], waiting: [], dismissed: [] });
        for (const node of holder.deep ? table.contendedNodes() : [holder.node]) wakeLine(node);
      };

      const expire = (holders: Iterable<Holder>): void => {
        for (const { id, expires = Infinity } of [...holders]) {
          if (expires <= Date.now()) release(id);
          else if (expires < Infinity) chores.request(expires);
        }
      };
      const isLive = ({ expires = Infinity }: Holder): boolean => expires > Date.now();

      chores.register("lock tokens", sql.transact(Effect.sync(() => expire(table.all()))));
      const handles = yield* Handles;
      (yield* Integrity).extend(lockScan(table, handles));
      handles.onClose(({ id }) => release(id));
      (yield* Lifecycle).onDestroy(() => {
        for (const { id } of table.all()) release(id);
      });
      (yield* Reaper).extend({ table: "locks", key: "owner", below: "node < ?" }, (node) => {
        for (const { id } of [...table.on(node.id)]) release(id);
      });

      return Locks.of({
        release,
        take: (owner, wanted) =>
          Effect.suspend(() => {
            expire(table.meeting(owner));
            const obstacle = obstacleTo(table, owner, wanted);
            return obstacle === undefined ? grant(holderFor(owner), wanted) : conflict(obstacle, wanted);
          }),
        await: Effect.fnUntraced(function* (owner, resolve, { key, isKnown }) {
          expire(table.meeting(owner));
          const holder = holderFor(owner);
          const request = holder.waiting.find((each) => each.key === key);
          const dismissal = isKnown && !request ? holder.dismissed.find((each) => each.key === key) : undefined;
          if (dismissal !== undefined) return yield* DISMISSALS[dismissal.why]();
          const wanted = request ?? (yield* resolve);
          if (obstacleTo(table, holder, wanted) !== undefined) {
            return request ? new Waiting(turnOf(holder, key)) : yield* enqueue(holder, wanted, key);
          }
          const left = { ...holder, waiting: holder.waiting.filter((each) => each !== request) };
          return yield* Effect.as(grant(left, wanted), undefined);
        }),
        unlock: (id, span) =>
          Effect.suspend(() => {
            const holder = table.find(id);
            return holder ? setRanges(holder, setRange(holder.ranges, span, undefined)) : Effect.void;
          }),
        cancel(id) {
          const holder = table.find(id);
          if (holder !== undefined) dismiss(holder, holder.waiting, "canceled");
          return holder?.waiting.length ?? 0;
        },
        refresh(id, expires) {
          const holder = table.find(id);
          if (holder === undefined) return;
          table.put({ ...holder, expires });
          chores.request(expires);
        },
        conflictWith: (owner, wanted) => heldAgainst(table, owner, wanted).find(({ holder }) => isLive(holder)),
        find: (id) => [table.find(id)].find((holder) => holder && isLive(holder)),
        over: (node) => [...table.over(node)].filter(isLive),
        all: () => table.all().filter(isLive),
      });
    }),
  );
}
