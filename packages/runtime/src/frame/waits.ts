import { weigh } from "@berth/protocol/codec";
import { refuse, type StatusError } from "@berth/protocol/error";
import type { Call, HandleEvent } from "@berth/protocol/frame";
import { KiB, LIMITS, MiB } from "@berth/protocol/limits";
import { Context, Effect, Exit, Layer } from "effect";
import type { Handle } from "../connection/handle.ts";
import { Handles } from "../connection/handles.ts";
import { Journal, type Outcome } from "../connection/journal.ts";
import { failureOf } from "../failure.ts";
import { Chores } from "../object/chores.ts";
import { Wakeups } from "../object/wakeups.ts";
import { Sql } from "../storage/sql.ts";
import { Dispatch, type Step, whyGone } from "./dispatch.ts";
import { Waiting } from "./handlers.ts";
import type { Flow, Link, Wait, WaitingCall } from "./link.ts";
import { syncRunner } from "./run-sync.ts";

/** Streams and woken calls send this much, over all links, before they let other events have a turn. */
const BYTES_PER_TURN = 4 * MiB;

/** Saving a stream's position for hibernation costs as much as sending a small event, so it is done this seldom. */
const SAVE_MOVES_MS = 50;

const closing = (handle: Handle): string => `closed ${handle.id}`;
export const callKey = (seq: number | undefined, index: number, id: number): string => `${seq ?? `#${id}`}:${index}`;

/** A waiting call is kept as it was sent, so a large one counts as several. */
export const weightOf = (call: Call): number => 1 + Math.floor(weigh(call.args) / KiB);

/** Hanging calls and streams: what runs again when something that it waits for has changed. */
export class Waits extends Context.Service<
  Waits,
  {
    /** Why the link cannot have `weight` more of waits, if it cannot. */
    noRoomFor(link: Link, weight: number): StatusError | undefined;
    /** Leaves a call waiting, once its transaction has committed. */
    park(link: Link, handle: Handle, wait: WaitingCall): void;
    credit(link: Link, handle: Handle, from: number | undefined, until: number): Effect.Effect<void, StatusError>;
    /** Takes up the waits of a socket that survived hibernation. */
    restore(link: Link, waits: readonly [string, Wait][]): void;
  }
>()("berth/Waits") {
  static readonly layer: Layer.Layer<Waits, never, Sql | Chores | Wakeups | Handles | Journal | Dispatch> =
    Layer.effect(
      Waits,
      Effect.gen(function* () {
        const sql = yield* Sql;
        const chores = yield* Chores;
        const wakeups = yield* Wakeups;
        const handles = yield* Handles;
        const journal = yield* Journal;
        const dispatch = yield* Dispatch;
        const runSync = yield* syncRunner;
        const NEXT_TURN = "next turn";
        let sentThisTurn = 0;
        let turnIsDue = false;
        let objectWeight = 0;
        /** The streams that have gone on since their link last saved them. */
        let moved = new Map<Link, Set<string>>();

        const noRoomFor = (link: Link, weight: number): StatusError | undefined => {
          const tooMany = (whose: string, limit: number): StatusError =>
            refuse("NO_RESOURCES", `${whose} has at most ${limit} waiting calls and streams`);
          const own = link.waitWeight + weight;
          if (own > LIMITS.connectionWaits) return tooMany("a connection", LIMITS.connectionWaits);
          if (link.connection?.durable && own <= LIMITS.connectionReserve) return undefined;
          return objectWeight + weight > LIMITS.objectWaits ? tooMany("an object", LIMITS.objectWaits) : undefined;
        };

        handles.onClose((handle) => wakeups.wake(closing(handle)));

        const listen = (link: Link, id: string, handle: Handle, wait: Wait): void => {
          if (link.closed) return;
          const run = (): void => {
            const now = link.wait(id) ?? wait;
            if ("call" in now) resume(link, id, handle, now);
            else pump(link, id, handle, now);
          };
          const stops = [closing(handle), wait.key].flatMap((key) =>
            key === undefined ? [] : [wakeups.listen(key, run)],
          );
          const weight = "call" in wait ? weightOf(wait.call) : 1;
          objectWeight += weight;
          const stop = (): void => {
            objectWeight -= weight;
            for (const each of stops) each();
          };
          link.setWait(id, { wait, weight, stop });
        };

        const retry = (link: Link, id: string, handle: Handle, { call, seq, index }: WaitingCall): Step => {
          const { connection } = handle;
          if (handle.closed) return { type: "failed", failure: whyGone(connection, call.on, "CANCELED") };
          const events: HandleEvent[] = [];
          const changes = sql.changes;
          const step = dispatch.run(connection, call, {
            key: id,
            seq,
            events,
            resumed: true,
            requestId: link.requestId,
          });
          if (step.type === "waiting") return step;
          if (step.type === "leaving") throw new Error(`${call.method} left the object after it had waited`);
          const reply = step.type === "done" ? { id: call.id, ok: step.result } : { id: call.id, error: step.failure };
          if (seq !== undefined && connection.durable && !connection.ended) {
            const outcome: Outcome = { replies: [[index, reply]], events };
            if (sql.changes !== changes || handles.dirty) journal.store(connection, seq, outcome);
            else if (step.type === "done" && step.changedMemory) journal.remember(connection, seq, outcome);
          }
          sql.afterCommit(() => link.push(events));
          return step;
        };

        const resume = (link: Link, id: string, handle: Handle, wait: WaitingCall): void => {
          const { call, seq, index } = wait;
          const attempt = (): Step => {
            return isTurnOver() ? { type: "waiting", key: NEXT_TURN, handle } : retry(link, id, handle, wait);
          };
          const step = dispatch.mayWrite(call.method) ? sql.transaction(attempt) : sql.lightTransaction(attempt);
          if (step.type === "done") countSent(weigh(step.result));
          if (step.type === "waiting") {
            if (step.key !== wait.key) listen(link, id, handle, { ...wait, key: step.key });
            return;
          }
          link.setWait(id);
          if (step.type === "done") link.answer(seq, [[index, { id: call.id, ok: step.result }]], false);
          if (step.type === "failed") link.answer(seq, [[index, { id: call.id, error: step.failure }]], false);
        };

        const endTurn = (): void => {
          sentThisTurn = 0;
        };
        const countSent = (bytes: number): void => {
          const isFirst = sentThisTurn === 0;
          sentThisTurn += bytes;
          if (isFirst) sql.whenSettled(endTurn);
        };
        const nextTurn = Effect.map(Effect.sleep(1), () => {
          turnIsDue = false;
          wakeups.wake(NEXT_TURN);
        });

        /** If it is, those who listen for the next are woken soon. */
        const isTurnOver = (): boolean => {
          if (sentThisTurn < BYTES_PER_TURN) return false;
          if (!turnIsDue) chores.fork("next turn", nextTurn);
          turnIsDue = true;
          return true;
        };

        // A timer keeps the object from hibernating, so until it fires the positions are safe in memory.
        const saveMoves = Effect.map(Effect.sleep(SAVE_MOVES_MS), () => {
          const links = moved;
          moved = new Map();
          for (const [link, ids] of links) link.saveWaits(ids);
        });
        const move = (link: Link, id: string, flow: Flow): void => {
          link.moveWait(id, flow);
          if (moved.size === 0) chores.fork("stream positions", saveMoves);
          const ids = moved.get(link);
          if (ids === undefined) moved.set(link, new Set([id]));
          else ids.add(id);
        };

        const pump = (link: Link, id: string, handle: Handle, flow: Flow): void => {
          const source = dispatch.sourceOf(handle);
          if (handle.closed || source === undefined) {
            link.setWait(id);
            return;
          }
          let { position } = flow;
          let key: string | undefined;
          while (key === undefined && position < flow.until) {
            if (isTurnOver()) {
              key = NEXT_TURN;
              break;
            }
            const exit = runSync(() => source(handle, position, flow.until - position));
            if (Exit.isFailure(exit)) {
              link.push([
                { on: flow.on, event: "OnError", args: failureOf(exit.cause, { requestId: link.requestId }) },
              ]);
              link.setWait(id);
              return;
            }
            if (exit.value instanceof Waiting) {
              key = exit.value.key;
              break;
            }
            link.push([exit.value.event]);
            if (exit.value.last) {
              link.setWait(id);
              return;
            }
            countSent(exit.value.bytes ?? weigh(exit.value.event.args));
            position = exit.value.next;
          }
          const after = { on: flow.on, position, until: flow.until, key };
          if (link.wait(id) !== flow || key !== flow.key) listen(link, id, handle, after);
          else if (position !== flow.position) move(link, id, after);
        };

        return Waits.of({
          noRoomFor,
          park(link, handle, wait) {
            const id = callKey(wait.seq, wait.index, wait.call.id);
            sql.afterCommit(() => {
              // A resent call takes the place of its earlier self.
              for (const other of handle.connection.links) if (other !== link && other.wait(id)) other.setWait(id);
              listen(link, id, handle, wait);
            });
          },
          credit: (link, handle, from, until) =>
            Effect.suspend(() => {
              const id = `stream ${handle.number}`;
              const noRoom = link.wait(id) === undefined ? noRoomFor(link, 1) : undefined;
              if (noRoom !== undefined) return noRoom;
              // Behind the frame's own answer, so that its replies reach the client before the stream does.
              sql.afterCommit(() =>
                sql.afterCommit(() => {
                  const flow = link.wait(id);
                  const position = from ?? (flow !== undefined && "position" in flow ? flow.position : undefined);
                  // More credit for a stream that has ended must not start it again.
                  if (position === undefined || link.closed) return;
                  const limit = Math.min(until, position + LIMITS.streamCredit);
                  pump(link, id, handle, { on: handle.number, position, until: limit, key: undefined });
                }),
              );
              return Effect.void;
            }),
          restore(link, waits) {
            for (const [id, wait] of waits) {
              const handle = link.connection?.handles.get("call" in wait ? wait.call.on : wait.on);
              if (handle === undefined) link.setWait(id);
              else listen(link, id, handle, wait);
            }
          },
        });
      }),
    );
}
