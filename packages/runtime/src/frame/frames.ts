import { refuse } from "@berth/protocol/error";
import type { Ack, Answer, Frame } from "@berth/protocol/frame";
import { KiB, LIMITS } from "@berth/protocol/limits";
import type { Failure } from "@berth/protocol/status";
import { Context, Effect, Exit, Layer } from "effect";
import { Budget } from "../budget.ts";
import type { Capability } from "../capability/capability.ts";
import { Admission } from "../connection/admission.ts";
import type { Connection } from "../connection/connection.ts";
import { Connections } from "../connection/connections.ts";
import { Events } from "../connection/events.ts";
import { Handles } from "../connection/handles.ts";
import { Journal, type Outcome } from "../connection/journal.ts";
import { Leases } from "../connection/leases.ts";
import { FRAME_OVER } from "../connection/sessions.ts";
import { failureOf, failureOfThrown } from "../failure.ts";
import { Chores } from "../object/chores.ts";
import { Domain, noteRefusal } from "../object/domain.ts";
import { Sql } from "../storage/sql.ts";
import { Dispatch, type Step } from "./dispatch.ts";
import type { Link } from "./link.ts";
import { PollLink } from "./poll-link.ts";
import { FrameRun, type Interlude, seqToRecall } from "./run.ts";
import { syncRunner } from "./run-sync.ts";
import { CLOSE, SocketLink } from "./socket-link.ts";
import { Waits } from "./waits.ts";

export interface Arrived {
  readonly capability: Capability;
  readonly frame: Frame;
  readonly bytes: number;
}

interface Job extends Arrived {
  readonly link: Link;
}

/** Smaller frames are bounded by their number alone. */
const SMALL_FRAME_BYTES = 16 * KiB;
/** A poll keeps its whole frame until it answers. */
const pendingFrames = new Budget();

const NOTHING_EARLIER: Exit.Exit<readonly Outcome[]> = Exit.succeed([]);

export const ackOf = ({ ack }: Frame): Ack | undefined => (typeof ack === "number" ? { seq: ack } : ack);

type Needs = Sql | Chores | Domain | Admission | Connections | Leases | Handles | Events | Journal | Dispatch | Waits;

/** Takes each frame to its connection, and runs the frames of one connection one after another. */
export class Frames extends Context.Service<
  Frames,
  {
    run(link: Link, arrived: Arrived): void;
    /** Runs a frame on a link of its own. `done` is called once, perhaps before this returns. */
    poll(requestId: string, arrived: Arrived, done: (answer: Answer) => void): void;
  }
>()("berth/Frames") {
  static readonly layer: Layer.Layer<Frames, never, Needs> = Layer.effect(
    Frames,
    Effect.gen(function* () {
      const sql = yield* Sql;
      const chores = yield* Chores;
      const domain = yield* Domain;
      const admission = yield* Admission;
      const connections = yield* Connections;
      const leases = yield* Leases;
      const events = yield* Events;
      const journal = yield* Journal;
      const services = {
        sql,
        domain,
        connections,
        journal,
        dispatch: yield* Dispatch,
        handles: yield* Handles,
        waits: yield* Waits,
      };
      const runSync = yield* syncRunner;
      /** For each connection whose running frame has left the object, the frames behind it. */
      const queues = new WeakMap<Connection, Job[]>();

      const advance = (connection: Connection, job: Job, run: FrameRun, returned?: () => Step): void => {
        let work: Interlude | undefined;
        try {
          work = run.advance(returned);
        } catch (thrown) {
          job.link.refuse(job.frame.seq, failureOfThrown(thrown, { requestId: job.link.requestId }));
        }
        if (work === undefined) return;
        const queue = queues.get(connection) ?? [];
        queues.set(connection, queue);
        const comeBack = (step: (() => Step) | undefined): void => {
          queues.delete(connection);
          advance(connection, job, run, step);
          for (const next of queue) enqueue(connection, next);
        };
        chores.fork("call", Effect.map(work, comeBack));
      };

      const enqueue = (connection: Connection, job: Job): void => {
        const { link, frame } = job;
        const queue = queues.get(connection);
        if (link.closed) return;
        if (queue === undefined) {
          const seq = seqToRecall(connection, frame);
          const earlier = seq === undefined ? NOTHING_EARLIER : runSync(() => journal.recall(connection, seq));
          if (Exit.isFailure(earlier)) link.refuse(seq, failureOf(earlier.cause, { requestId: link.requestId }));
          else advance(connection, job, new FrameRun(services, link, connection, frame, earlier.value));
          return;
        }
        const bytes = queue.reduce((sum, queued) => sum + queued.bytes, job.bytes);
        const message = "too many frames are queued behind a call that has left the object";
        if (queue.length < LIMITS.queuedFrames && bytes <= LIMITS.queuedBytes) queue.push(job);
        // Refusing one frame of a socket would let those behind it run out of order.
        else if (link instanceof SocketLink) link.close(CLOSE.policy, message);
        else link.refuse(frame.seq, { status: "NO_RESOURCES", message });
      };

      /** The frame that closed a connection may be sent again, like any other. */
      const refuseOrRepeat = (link: Link, { capability, frame }: Arrived, failure: Failure): void => {
        const { connection: id = "", seq = 0 } = frame;
        const isOwn = failure.reason === "CONNECTION_CLOSED" && connections.ending(id)?.jti === capability.jti;
        const earlier = isOwn ? journal.recallEnded(id, seq) : [];
        if (earlier.length === 0) link.refuse(frame.seq, failure);
        else
          link.answer(
            seq,
            earlier.flatMap((outcome) => outcome.replies),
            true,
          );
      };

      const connect = (link: Link, { capability, frame }: Arrived): Effect.Effect<Connection, unknown> => {
        if (frame.atomic && !domain.atomicFrames) return refuse("NOT_SUPPORTED", "only a volume takes atomic frames");
        if (frame.connection === undefined) return admission.once(capability);
        if (link.connection !== undefined && link.connection.id !== frame.connection) {
          return refuse("BAD_STATE", `this socket carries connection ${link.connection.id}; open another socket`);
        }
        const arrival = {
          id: frame.connection,
          mayStart: (frame.seq ?? 1) === 1 && !frame.oneWay,
          leaseMs: frame.lease,
          overSocket: link.ordered,
        };
        return admission.join(capability, arrival);
      };

      const run = (link: Link, arrived: Arrived): void => {
        const joined = runSync(() => connect(link, arrived));
        if (Exit.isFailure(joined)) {
          const failure = failureOf(joined.cause, { requestId: link.requestId });
          // A POST's refusal is noted by its route.
          if (link.ordered) noteRefusal(domain, arrived.capability, "a frame", failure);
          refuseOrRepeat(link, arrived, failure);
          // With no reason, nothing else would tell a client that was away that more than this frame has failed.
          const isUnmarked = failure.reason === undefined && link.ordered && link.connection === undefined;
          if (isUnmarked && connections.ending(arrived.frame.connection ?? "")) link.end(failure);
          return;
        }
        const connection = joined.value;
        if (!link.ordered && connection.links.size >= LIMITS.connectionPolls) {
          const message = `at most ${LIMITS.connectionPolls} POSTs wait on one connection`;
          link.refuse(arrived.frame.seq, { status: "NO_RESOURCES", message });
          return;
        }
        const ack = connection.durable ? ackOf(arrived.frame) : undefined;
        if (ack !== undefined) journal.acknowledge(connection, ack);
        if (ack?.event !== undefined) events.acknowledge(connection, ack.event);
        if (link.connection === undefined) {
          if (link.ordered) for (const other of [...connection.links]) other.displace();
          link.attach(connection);
          if (connection.durable) events.catchUp(connection, link, link.ordered || ack?.event !== undefined);
        }
        enqueue(connection, { capability: arrived.capability, frame: arrived.frame, bytes: arrived.bytes, link });
      };

      const poll: Frames["Service"]["poll"] = (requestId, arrived, done) => {
        const demand = { amount: arrived.bytes, holder: arrived.capability.jti };
        const lease =
          arrived.bytes > SMALL_FRAME_BYTES ? pendingFrames.tryTake(LIMITS.pendingFrameBytes, demand) : null;
        if (lease === undefined) {
          const message = "too many large frames are still unanswered; send this one later";
          done({ replies: [], events: [], error: { status: "NO_RESOURCES", message } });
          return;
        }
        const finish = (answer: Answer, { connection }: Link): void => {
          lease?.release();
          if (connection?.durable === false) sql.transaction(() => connections.end(connection, FRAME_OVER));
          else if (connection !== undefined && connection.ended === undefined) leases.renew(connection, false);
          done(answer);
        };
        run(new PollLink(sql, requestId, arrived.frame, finish), arrived);
      };

      return Frames.of({ run, poll });
    }),
  );
}
