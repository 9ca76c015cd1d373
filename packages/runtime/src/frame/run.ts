import { weigh } from "@berth/protocol/codec";
import { refuse } from "@berth/protocol/error";
import type { Call, Frame, HandleEvent, Reply } from "@berth/protocol/frame";
import { LIMITS } from "@berth/protocol/limits";
import type { Failure } from "@berth/protocol/status";
import { Effect } from "effect";
import type { Connection } from "../connection/connection.ts";
import type { Connections } from "../connection/connections.ts";
import type { Handles } from "../connection/handles.ts";
import type { Journal, Outcome } from "../connection/journal.ts";
import { FRAME_OVER } from "../connection/sessions.ts";
import { type Domain, noteRefusal } from "../object/domain.ts";
import type { Transactions } from "../storage/transactions.ts";
import type { CallScope, Dispatch, Step } from "./dispatch.ts";
import type { IndexedReply, Link } from "./link.ts";
import { callKey, type Waits, weightOf } from "./waits.ts";

const CLOSED = refuse("PEER_CLOSED", "the connection was closed by its client", "CONNECTION_CLOSED").failure;

const tooMuchWork = (): Failure => ({
  status: "NO_RESOURCES",
  message: `an atomic frame takes at most ${LIMITS.atomicSteps} steps; send fewer or smaller calls`,
});

/** What a frame waits for between two runs of calls. It gives the rest of a call that has left the object, if one has. */
export type Interlude = Effect.Effect<(() => Step) | undefined>;

/** Outside a transaction SQLite locks the file for each query, so from here on even a frame that only reads takes one. */
const MANY_CALLS = 16;

/** Defined if a resend of the frame must be recognised. */
export const seqToRecall = (connection: Connection, frame: Frame): number | undefined =>
  connection.durable && !frame.oneWay ? frame.seq : undefined;

export interface RunServices {
  readonly sql: Transactions;
  readonly domain: Domain["Service"];
  readonly dispatch: Dispatch["Service"];
  readonly handles: Handles["Service"];
  readonly connections: Connections["Service"];
  readonly journal: Journal["Service"];
  readonly waits: Waits["Service"];
}

class AtomicFailure {
  readonly index: number;
  readonly failure: Failure;

  constructor(index: number, failure: Failure) {
    this.index = index;
    this.failure = failure;
  }
}

/**
 * One frame on its way through its calls. Each unbroken run of them is one transaction, which also stores their
 * replies if anything changed. Calls whose replies were stored by an earlier sending are answered, not run.
 */
export class FrameRun {
  readonly #services: RunServices;
  readonly #link: Link;
  readonly #connection: Connection;
  readonly #frame: Frame;
  readonly #calls: readonly Call[];
  readonly #seq: number | undefined;
  readonly #known: ReadonlyMap<number, Reply> | undefined;
  readonly #overtaken: boolean;
  /** What this sending has come to, and has not stored. */
  #unstored: { replies: IndexedReply[]; events: HandleEvent[] } = { replies: [], events: [] };
  #outgoing: IndexedReply[] = [];
  readonly #events: HandleEvent[] = [];
  #index = 0;
  #replyBytes = 0;
  #lingers = false;
  /** The weight of the waits that this run of calls adds at its commit. */
  #unparked = 0;
  #changedMemory = false;

  constructor(services: RunServices, link: Link, connection: Connection, frame: Frame, earlier: readonly Outcome[]) {
    this.#services = services;
    this.#link = link;
    this.#connection = connection;
    this.#frame = frame;
    this.#calls = frame.calls ?? [];
    const seq = seqToRecall(connection, frame);
    this.#seq = seq;
    this.#overtaken =
      link.ordered && seq !== undefined && earlier.length === 0 && services.journal.isOvertaken(connection, seq);
    if (earlier.length === 0) return;
    this.#known = new Map(earlier.flatMap((outcome) => outcome.replies));
    services.sql.afterCommit(() => link.push(earlier.flatMap((outcome) => outcome.events)));
  }

  /**
   * Runs calls until the frame is done, one leaves the object, or others are due a turn. The returned work then
   * gives the argument for the next `advance`.
   */
  advance(returned?: () => Step): Interlude | undefined {
    const { sql, dispatch } = this.#services;
    const body = (): Interlude | undefined => this.#runCalls(returned);
    const writes =
      returned || this.#frame.atomic || this.#frame.close || this.#calls.some((call) => dispatch.mayWrite(call.method));
    try {
      return writes || this.#calls.length >= MANY_CALLS ? sql.transaction(body) : sql.lightTransaction(body);
    } catch (thrown) {
      if (!(thrown instanceof AtomicFailure)) throw thrown;
      const cause = `call ${this.#calls[thrown.index]?.id} failed, so the atomic frame changed nothing`;
      const undone: Failure = { status: "CANCELED", message: cause };
      this.#outgoing = [];
      this.#events.length = 0;
      this.#lingers = false;
      for (const [index, { id }] of this.#calls.entries()) {
        this.#reply(index, { id, error: index === thrown.index ? thrown.failure : undone });
      }
      sql.transaction(() => this.#send(true));
      return undefined;
    }
  }

  #runCalls(returned: (() => Step) | undefined): Interlude | undefined {
    const { sql, dispatch } = this.#services;
    const { changes, steps } = sql;
    const { atomic } = this.#frame;
    let pending = returned;
    for (let call = this.#calls[this.#index]; call !== undefined; call = this.#calls[++this.#index]) {
      const known = this.#known?.get(this.#index);
      if (known !== undefined) {
        this.#reply(this.#index, known);
        continue;
      }
      if (sql.steps - steps > (atomic ? LIMITS.atomicSteps : LIMITS.turnSteps)) {
        if (atomic) throw new AtomicFailure(this.#index, tooMuchWork());
        return this.#pause(changes, Effect.as(Effect.sleep(1), undefined));
      }
      const step = pending?.() ?? dispatch.run(this.#connection, call, this.#scope(call));
      pending = undefined;
      if (step.type === "leaving") return this.#pause(changes, step.work);
      this.#settle(call, step);
    }
    this.#record(changes);
    this.#send(true);
    return undefined;
  }

  #pause(changesBefore: number, interlude: Interlude): Interlude {
    this.#record(changesBefore);
    this.#send(false);
    return interlude;
  }

  #scope(call: Call): CallScope {
    const { atomic, oneWay } = this.#frame;
    return {
      key: callKey(this.#seq, this.#index, call.id),
      seq: this.#seq,
      requestId: this.#link.requestId,
      events: this.#events,
      replyBytes: this.#replyBytes,
      overtaken: this.#overtaken,
      noRoomToWait: () => this.#services.waits.noRoomFor(this.#link, this.#unparked + weightOf(call)),
      refuseWaiting: atomic ? "an atomic frame" : oneWay ? "a one-way frame" : undefined,
      credit: (handle, from, until) => {
        this.#lingers = true;
        this.#unparked++;
        return this.#services.waits.credit(this.#link, handle, from, until);
      },
    };
  }

  #settle(call: Call, step: Exclude<Step, { type: "leaving" }>): void {
    const index = this.#index;
    if (step.type === "waiting") {
      this.#lingers = true;
      this.#unparked += weightOf(call);
      this.#services.waits.park(this.#link, step.handle, { key: step.key, seq: this.#frame.seq, index, call });
      return;
    }
    if (step.type === "failed")
      noteRefusal(this.#services.domain, this.#connection.capability, call.method, step.failure);
    if (step.type === "failed" && this.#frame.atomic) throw new AtomicFailure(index, step.failure);
    const reply: Reply = step.type === "done" ? { id: call.id, ok: step.result } : { id: call.id, error: step.failure };
    this.#changedMemory ||= step.type === "done" && step.changedMemory;
    // Also in a one-way frame, which sends none: their size is what bounds the work of a frame that reads.
    this.#replyBytes += weigh(reply);
    this.#unstored.replies.push([index, reply]);
    this.#reply(index, reply);
  }

  #reply(index: number, reply: Reply): void {
    const call = this.#calls[index];
    if (!this.#frame.oneWay) this.#outgoing.push([index, reply]);
    else if ("error" in reply && call) this.#events.push({ on: call.on, event: "OnError", args: reply.error });
  }

  #record(changesBefore: number): void {
    const { sql, handles, journal } = this.#services;
    const seq = this.#seq;
    if (seq === undefined || this.#connection.ended !== undefined) return;
    for (const event of this.#events) this.#unstored.events.push(event);
    if (sql.changes !== changesBefore || handles.dirty) {
      const outcome = this.#unstored;
      this.#unstored = { replies: [], events: [] };
      journal.store(this.#connection, seq, outcome);
    } else if (this.#changedMemory) journal.remember(this.#connection, seq, this.#unstored);
  }

  #send(complete: boolean): void {
    const { sql, connections } = this.#services;
    const link = this.#link;
    const { seq, close, oneWay } = this.#frame;
    const isAnswered = !link.ordered || (!oneWay && (complete || this.#outgoing.length > 0));
    this.#unparked = 0;
    if (isAnswered || this.#events.length > 0) {
      const [replies, events] = [this.#outgoing.splice(0), this.#events.splice(0)];
      sql.afterCommit(() => {
        link.push(events);
        if (isAnswered) link.answer(seq, replies, complete);
      });
    }
    if (!complete) return;
    if (this.#connection.durable && close) connections.end(this.#connection, CLOSED, seq);
    if (!this.#connection.durable && !this.#lingers) connections.end(this.#connection, FRAME_OVER);
  }
}
