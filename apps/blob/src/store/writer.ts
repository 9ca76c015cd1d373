import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import { SEGMENT_BYTES } from "@berth/protocol/blobs/merkle";
import { refuse, type StatusError } from "@berth/protocol/error";
import { callPeer, type Handle, Handles, implement, Leaving, Ports } from "@berth/runtime";
import { Effect, Schedule } from "effect";
import { attempt } from "../bucket/attempt.ts";
import { takeBuffer } from "../bucket/buffers.ts";
import { isInline } from "../bucket/content.ts";
import { StoreSegment, uploadAddress } from "../calls.ts";
import { RingKind, WriterKind, writerOf } from "./kinds.ts";
import { Rings } from "./rings.ts";
import { type Upload, Uploads } from "./uploads.ts";

const { ringBytes } = BLOBS_LIMITS;
const DISPLACED = refuse("CANCELED", "another writer has resumed this upload");
/** An error ends the writer, so an upload object that is only restarting gets some time. */
const WHILE_RESTARTING = {
  times: 4,
  schedule: Schedule.exponential(100),
  while: (error: StatusError) => error.reason === "SERVICE_UNAVAILABLE",
};

/** BlobWriter and its ring. Whole segments go on to the upload's own object, which hashes and stores them. */
export const writerImplementations = Effect.gen(function* () {
  const ports = yield* Ports;
  const handles = yield* Handles;
  const uploads = yield* Uploads;
  const rings = yield* Rings;

  // A writer that was lost leaves its upload to be resumed. One that was closed, or had wrong content, does not.
  handles.onClose((handle, epitaph) => {
    const upload = WriterKind.is(handle) ? uploads.find(handle.state.upload ?? "") : undefined;
    if (upload === undefined || epitaph === DISPLACED) return;
    const wasLost = epitaph ? epitaph.status !== "IO_DATA_INTEGRITY" : handle.connection.ended !== undefined;
    if (!wasLost || upload.ready === 0) uploads.abort(upload);
  });

  const relay = Effect.fnUntraced(function* (writer: Handle, id: string, start: number, size: number) {
    const length = Math.min(SEGMENT_BYTES, size - start);
    const buffer = yield* Effect.acquireRelease(
      attempt(() => takeBuffer("relaying")),
      ({ release }) => Effect.sync(release),
    );
    if (writer.closed) return yield* DISPLACED;
    const data = rings.copy(id, start, buffer.bytes.subarray(0, length));
    return yield* callPeer(ports, uploadAddress(id), StoreSegment, {
      index: start / SEGMENT_BYTES,
      data,
      last: start + length === size,
    });
  }, Effect.scoped);

  /** Stores the segments that are whole once `ready` is reached. Gives the manifest, if the last is among them. */
  const flush = Effect.fnUntraced(function* (writer: Handle, { id, ready: from }: Upload, ready: number, size: number) {
    let manifest: Uint8Array | undefined;
    for (let start = from - (from % SEGMENT_BYTES); start < size; start += SEGMENT_BYTES) {
      if (Math.min(start + SEGMENT_BYTES, size) > ready) break;
      ({ manifest } = yield* Effect.retry(relay(writer, id, start, size), WHILE_RESTARTING));
    }
    return manifest;
  });

  const advance = Effect.fnUntraced(function* (id: string, ready: number, body: Uint8Array | undefined) {
    const upload = yield* uploads.get(id);
    if (body !== undefined) yield* uploads.finish(upload, ready, body);
    else {
      yield* uploads.use(upload, { ready });
      if (Math.floor(ready / SEGMENT_BYTES) > Math.floor(upload.ready / SEGMENT_BYTES)) rings.trim(id, ready);
    }
    return { stored: ready };
  });

  const writer = implement(WriterKind, {
    GetVmo: Effect.fnUntraced(function* ({ size, resume }, { handle, connection, open }) {
      const { root } = handle.state;
      if (handle.state.upload !== undefined) return yield* refuse("BAD_STATE", "this writer has its ring already");
      const beginning = { kind: "ring", owner: connection.capability.sub ?? "", root, size } as const;
      const earlier = resume ? uploads.predecessor(beginning) : undefined;
      if (earlier !== undefined) {
        const predecessor = writerOf(handles, earlier.id, root);
        if (predecessor !== undefined) handles.close(predecessor, DISPLACED);
        rings.rewind(earlier);
      }
      const upload = yield* earlier === undefined ? uploads.begin(beginning) : uploads.use(earlier, {});
      handles.update(handle, { root, size, upload: upload.id });
      yield* open(RingKind.init({ rights: 0, state: { upload: upload.id, writer: handle.id } }));
      return { ringSize: ringBytes, offset: upload.ready };
    }),

    BytesReady: Effect.fnUntraced(function* ({ bytesWritten }, { handle }) {
      const { upload: id, size } = handle.state;
      if (id === undefined || size === undefined) return yield* refuse("BAD_STATE", "call GetVmo before BytesReady");
      if (bytesWritten > ringBytes) return yield* refuse("OUT_OF_RANGE", `the ring has only ${ringBytes} bytes`);
      // Whatever else takes an upload away closes its writer, so an open writer without one has finished.
      const upload = uploads.find(id);
      const ready = (upload?.ready ?? size) + bytesWritten;
      if (ready > size) return yield* refuse("BUFFER_TOO_SMALL", `that makes ${ready} bytes of a blob of ${size}`);
      if (upload === undefined) return { stored: size };
      const written = rings.writtenUntil(id, upload.ready, ready);
      if (written < ready) {
        return yield* refuse("BAD_STATE", `byte ${written}, at ring offset ${written % ringBytes}, was never written`);
      }
      if (ready === size && isInline(size)) return yield* advance(id, ready, rings.copy(id, 0, new Uint8Array(size)));
      if (ready < size && (upload.ready % SEGMENT_BYTES) + bytesWritten < SEGMENT_BYTES) {
        return yield* advance(id, ready, undefined);
      }
      return new Leaving(Effect.map(flush(handle, upload, ready, size), (manifest) => advance(id, ready, manifest)));
    }),
  });

  const ring = implement(RingKind, {
    Write: Effect.fnUntraced(function* ({ offset, data }, { handle: { state } }) {
      const upload = uploads.find(state.upload);
      if (upload === undefined || writerOf(handles, upload.id, upload.root)?.id !== state.writer) {
        return yield* refuse("BAD_STATE", "the ring's writer has finished or ended");
      }
      yield* rings.write(upload, offset, data);
      return {};
    }),
  });

  return [writer, ring];
});
