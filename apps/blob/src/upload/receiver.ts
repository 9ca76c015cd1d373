import { SEGMENT_BYTES } from "@berth/protocol/blobs/merkle";
import type { StoredBlob } from "@berth/protocol/blobs/store";
import { refuse, type StatusError } from "@berth/protocol/error";
import { type Address, callPeer, Ports } from "@berth/runtime";
import { Context, Effect, Layer, Semaphore } from "effect";
import { attempt } from "../bucket/attempt.ts";
import { takeBuffer } from "../bucket/buffers.ts";
import { isInline } from "../bucket/content.ts";
import { putSegment } from "../bucket/segments.ts";
import { AbortUpload, AdmitUpload, FinishUpload, type Ticket, type WriteOrder, type WriteOutcome } from "../calls.ts";
import { Inflow } from "./inflow.ts";
import { Ingest, tooLong } from "./ingest.ts";
import { Progress } from "./progress.ts";

/** How often a running request asks the store again, which is how soon a revocation stops it. */
const RECHECK_MS = 2000;

const DISPLACED = refuse("CANCELED", "a later request has taken this upload over");
const REMOVED = refuse("NOT_FOUND", "the upload was removed");

/** One request to an upload, which its store has admitted. */
export interface Delivery {
  readonly store: Address;
  readonly token: string;
  readonly ticket: Ticket;
  readonly order: WriteOrder;
  readonly body: ReadableStream<Uint8Array> | null;
}

function checkOrder(order: WriteOrder, offset: number, size: number | undefined): Effect.Effect<void, StatusError> {
  if ((order.offset ?? offset) !== offset) {
    return refuse("BAD_STATE", `the upload is at offset ${offset}, not ${order.offset}`);
  }
  if (size === undefined) return Effect.void;
  if ((order.size ?? size) !== size) return refuse("INVALID_ARGS", `the upload's length is ${size} already`);
  if (size < offset) return refuse("INVALID_ARGS", `the upload has ${offset} bytes, so its length cannot be ${size}`);
  return offset + (order.bytes ?? 0) > size ? tooLong(size) : Effect.void;
}

/** The answer to a request on a finished upload, which needs nothing of the upload's own database. */
export function repeated(
  ticket: Ticket,
  { root, size }: StoredBlob,
  order: WriteOrder,
): Effect.Effect<WriteOutcome, StatusError> {
  if ((order.root ?? root) !== root) return refuse("INVALID_ARGS", `the upload's root is ${root} already`);
  return Effect.as(checkOrder(order, size, size), { ...ticket, offset: size });
}

/** Lets one request at a time write to the upload. The newest wins: it stops the others, and waits only for the bucket. */
export class Receiver extends Context.Service<
  Receiver,
  {
    receive(delivery: Delivery): Effect.Effect<WriteOutcome, StatusError>;
    storeSegment(index: number, data: Uint8Array, last: boolean): Effect.Effect<Uint8Array | undefined, StatusError>;
    readonly stop: Effect.Effect<void>;
  }
>()("berth/blob/Receiver") {
  static readonly layer: Layer.Layer<Receiver, never, Ports | Progress> = Layer.effect(
    Receiver,
    Effect.gen(function* () {
      const ports = yield* Ports;
      const progress = yield* Progress;
      const turn = yield* Semaphore.make(1);
      const { bucket } = ports;
      const id = ports.address.name;
      let newest: Inflow | undefined;

      /** Has the store list the blob. After a crash between the last byte and this, the next request does it. */
      const finish = ({ store, token }: Delivery) => {
        const size = progress.offset();
        const body = isInline(size) ? new Uint8Array(size) : progress.manifest();
        if (isInline(size)) progress.copyTail(size, body);
        return Effect.tap(callPeer(ports, store, FinishUpload, { token, id, size, body }), () =>
          Effect.sync(progress.stop),
        );
      };

      const write = Effect.fnUntraced(function* (delivery: Delivery, inflow: Inflow) {
        const { store, token, order } = delivery;
        let { ticket } = delivery;
        let askedAt = Date.now();
        const ask = (
          news: Pick<WriteOrder, "size" | "root"> & { readonly reach?: number },
        ): Effect.Effect<void, StatusError> =>
          Effect.map(callPeer(ports, store, AdmitUpload, { token, id, ...news }), (fresh) => {
            [ticket, askedAt] = [fresh, Date.now()];
          });
        const permit = async (reach: number): Promise<void> => {
          if (reach > ticket.reserved || Date.now() - askedAt >= RECHECK_MS) await Effect.runPromise(ask({ reach }));
        };

        // It may have finished while this request waited its turn.
        if (progress.phase() === "stopped") {
          yield* ask({});
          return yield* ticket.stored === undefined ? REMOVED : repeated(ticket, ticket.stored, order);
        }
        const offset = progress.offset();
        const size = ticket.size ?? order.size;
        yield* checkOrder(order, offset, size);
        // A request with a checksum applies whole or not at all, and so does what it declares.
        const isAtomic = order.checksum !== undefined && progress.phase() === "open";
        const declare =
          size === ticket.size && order.root === undefined ? Effect.void : ask({ size, root: order.root });
        if (!isAtomic) yield* declare;
        if (offset + (order.bytes ?? 0) > ticket.reserved) yield* ask({ reach: offset + (order.bytes ?? 0) });

        if (progress.phase() === "open" && (order.offset !== undefined || offset === size)) {
          const ends = size ?? (ticket.kind === "body" ? "body" : undefined);
          const accept = (): Promise<void> => Effect.runPromise(declare);
          const job = { id, bucket, progress, inflow, permit, accept, size: ends, isAtomic } as const;
          yield* attempt(() => new Ingest(job).run());
        }
        const stored = progress.phase() === "complete" ? yield* finish(delivery) : undefined;
        return { ...ticket, offset: progress.offset(), stored };
      });

      const storeSegment = async (index: number, data: Uint8Array, last: boolean): Promise<void> => {
        const start = index * SEGMENT_BYTES;
        if (start > progress.offset()) throw refuse("BAD_STATE", `the upload has only ${progress.offset()} bytes`);
        const buffer = await takeBuffer("storing");
        try {
          buffer.bytes.set(data);
          const { digest, stored } = putSegment(bucket, id, index, buffer.bytes, data.length);
          await stored;
          progress.addSegment(index, digest);
          progress.commit(start + data.length, last);
        } finally {
          buffer.release();
        }
      };

      return Receiver.of({
        receive: (delivery) =>
          Effect.suspend(() => {
            const inflow = new Inflow(delivery.body, delivery.order);
            newest?.stop(DISPLACED);
            newest = inflow;
            const writing = Effect.ensuring(
              turn.withPermit(write(delivery, inflow)),
              Effect.sync(() => inflow.release()),
            );
            if (delivery.ticket.kind !== "body") return writing;
            return Effect.onError(writing, () => Effect.ignore(callPeer(ports, delivery.store, AbortUpload, { id })));
          }),
        storeSegment: Effect.fnUntraced(
          function* (index, data, last) {
            if (progress.phase() === "stopped") return yield* REMOVED;
            // One that comes again was stored before its writer was lost. If it differs now, the root will tell.
            if (index * SEGMENT_BYTES >= progress.offset()) yield* attempt(() => storeSegment(index, data, last));
            return last ? progress.manifest() : undefined;
          },
          (effect) => turn.withPermit(effect),
        ),
        stop: Effect.suspend(() => {
          newest?.stop(REMOVED);
          return turn.withPermit(Effect.sync(progress.stop));
        }),
      });
    }),
  );
}
