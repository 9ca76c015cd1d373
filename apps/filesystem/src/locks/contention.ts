import { conflicts, type Range } from "./ranges.ts";
import { type Holder, type LockTable, type Owner, partyOf } from "./table.ts";

/** A request that is in the line, or with no `ticket`, one that would join its end. */
type Wanted = Range & { readonly ticket?: number };

export interface Obstacle {
  readonly holder: Holder;
  readonly range: Range;
  /** The range is only awaited, by someone who came earlier. */
  readonly awaited?: true;
}

/** For each other owner that holds a conflicting lock, the first such. */
export function* heldAgainst(table: LockTable, owner: Owner, wanted: Range): Generator<Obstacle> {
  for (const holder of table.meeting(owner)) {
    const range = holder.id === owner.id ? undefined : holder.ranges.find((held) => conflicts(held, wanted));
    if (range !== undefined) yield { holder, range };
  }
}

function* awaitedBefore(table: LockTable, owner: Owner, wanted: Wanted): Generator<Obstacle> {
  const isAhead = (other: Required<Wanted>): boolean =>
    other.ticket < (wanted.ticket ?? Infinity) && conflicts(other, wanted);
  for (const holder of table.waitersOn(owner.node)) {
    const range = holder.id === owner.id ? undefined : holder.waiting.find(isAhead);
    if (range !== undefined) yield { holder, range, awaited: true };
  }
}

/** All that following `next` from `starts` comes to, with the starts. */
function closure(starts: Iterable<string>, next: (at: string) => Iterable<string>): Set<string> {
  const seen = new Set(starts);
  for (const at of seen) for (const further of next(at)) seen.add(further);
  return seen;
}

/** The owners whose locks keep `waiter` waiting. */
function* blockersOf(table: LockTable, waiter: Holder | undefined): Generator<Holder> {
  if (waiter === undefined) return;
  for (const request of waiter.waiting) yield* heldAgainst(table, waiter, request).map(({ holder }) => holder);
}

/** The parties that `waiters` wait for. Behind a lock that is held, the line's order does not matter yet. */
function* awaitedBy(table: LockTable, waiters: Iterable<Holder>): Generator<string> {
  for (const waiter of waiters) {
    for (const request of waiter.waiting) {
      const held = [...heldAgainst(table, waiter, request)];
      for (const { holder } of held.length > 0 ? held : awaitedBefore(table, waiter, request)) yield partyOf(holder);
    }
  }
}

const allAwaitedBy = (table: LockTable, first: Iterable<string>): Set<string> =>
  closure(first, (party) => awaitedBy(table, table.waitersOf(party)));

/** True if the party waits, through others' locks and places in line, for itself. */
export function isInRing(table: LockTable, party: string): boolean {
  const others = awaitedBy(table, table.waitersOf(party)).filter((other) => other !== party);
  return allAwaitedBy(table, others).has(party);
}

/**
 * What keeps `wanted` from being granted now. Nobody passes an earlier request, unless that one waits, at whatever
 * remove, for the passer's party: keeping the order would then only make a deadlock. Calls between which the table
 * does not change may share a `memo`.
 */
export function obstacleTo(
  table: LockTable,
  owner: Owner,
  wanted: Wanted,
  memo = new Map<Holder, Set<string>>(),
): Obstacle | undefined {
  const party = partyOf(owner);
  const waitsForOwner = (earlier: Holder): boolean => {
    // Within one party only the handle's own locks count, or its handles would keep no order among themselves.
    if (partyOf(earlier) === party) return blockersOf(table, earlier).some(({ id }) => id === owner.id);
    const awaited = memo.get(earlier) ?? allAwaitedBy(table, awaitedBy(table, [earlier]));
    memo.set(earlier, awaited);
    return awaited.has(party);
  };
  return (
    heldAgainst(table, owner, wanted).next().value ??
    awaitedBefore(table, owner, wanted).find(({ holder }) => !waitsForOwner(holder))
  );
}

/** True if waiting for `wanted` would close a ring: of parties, or of the handles within one. */
export function wouldDeadlock(table: LockTable, owner: Owner, wanted: Range): boolean {
  const first = [...heldAgainst(table, owner, wanted)].map(({ holder }) => holder);
  const party = partyOf(owner);
  const owners = closure(
    first.map(({ id }) => id),
    (id) => blockersOf(table, table.find(id)).map((holder) => holder.id),
  );
  const others = first.map(partyOf).filter((other) => other !== party);
  const parties = closure(others, (at) =>
    [...table.waitersOf(at)].flatMap((waiter) => [...blockersOf(table, waiter).map(partyOf)]),
  );
  return owners.has(owner.id) || parties.has(party);
}
