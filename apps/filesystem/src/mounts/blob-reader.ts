import { refuse, type StatusError } from "@berth/protocol/error";
import { KiB } from "@berth/protocol/limits";
import { PRESET } from "@berth/protocol/rights";
import { concat, randomId } from "@berth/protocol/text";
import { Chores, type Handled, Leaving, Ports, signToken, Waiting, Wakeups } from "@berth/runtime";
import { Context, Effect, Exit, Layer } from "effect";
import { resourceOf } from "../store/attachments.ts";
import { type BlobLink, blobOf, type Inode } from "../store/inode.ts";
import { Contents } from "../tree/contents.ts";
import { askRemote } from "./remotes.ts";

/** Blobs are fetched in pieces of this size, so that a run of small reads leaves the object once. */
const PIECE_BYTES = 512 * KiB;
const CACHED_PIECES = 4;
const TOKEN_SECONDS = 300;

/** Reads any file. A linked blob's bytes come through this volume, so a reader gets nothing that opens the store. */
export class BlobReader extends Context.Service<
  BlobReader,
  {
    /** Stops at the end of the file. Asynchronous for a blob, so call it outside any transaction. */
    read(file: Inode, offset: number, count: number): Effect.Effect<Uint8Array, StatusError>;
    /** For a handler: the result that `reply` makes of the bytes. It leaves the object only if it must. */
    answer<Result>(file: Inode, offset: number, count: number, reply: (data: Uint8Array) => Result): Handled<Result>;
    /** For a stream: some of the bytes, or else what to wait for while they are fetched. */
    poll(file: Inode, offset: number, count: number): Effect.Effect<Uint8Array | Waiting, StatusError>;
  }
>()("berth/filesystem/BlobReader") {
  static readonly layer: Layer.Layer<BlobReader, never, Ports | Chores | Wakeups | Contents> = Layer.effect(
    BlobReader,
    Effect.gen(function* () {
      const ports = yield* Ports;
      const chores = yield* Chores;
      const wakeups = yield* Wakeups;
      const contents = yield* Contents;
      /** Oldest first. */
      const pieces = new Map<string, Uint8Array>();
      /** The fetches that streams wait for. An outcome is here only while those streams are woken. */
      const fetching = new Map<string, Exit.Exit<Uint8Array, StatusError> | undefined>();

      const startOf = (offset: number): number => offset - (offset % PIECE_BYTES);
      const keyOf = ({ id }: BlobLink, offset: number): string => `blob ${id} ${startOf(offset)}`;
      const cut = (piece: Uint8Array, offset: number, end: number): Uint8Array =>
        piece.subarray(offset - startOf(offset), end - startOf(offset));

      const fetchPiece = Effect.fnUntraced(function* (
        link: BlobLink,
        offset: number,
      ): Effect.fn.Return<Uint8Array, StatusError> {
        const { res, root } = link;
        const exp = Math.ceil(Date.now() / 1000 + TOKEN_SECONDS);
        const claims = { res, rights: PRESET.r, path: root, exp, jti: randomId(), anc: [] };
        const remote = { resource: resourceOf(res), token: yield* signToken(ports.config, claims) };
        const headers = { range: `bytes=${startOf(offset)}-${startOf(offset) + PIECE_BYTES - 1}` };
        const piece = yield* Effect.mapError(askRemote(ports, remote, `/${root}`, { headers }), (error) =>
          error.status === "NOT_FOUND"
            ? refuse("IO", `the linked blob is gone from its store: ${error.message}`)
            : error,
        );
        const [oldest = ""] = pieces.keys();
        if (pieces.size >= CACHED_PIECES) pieces.delete(oldest);
        pieces.set(keyOf(link, offset), piece);
        return piece;
      });

      const read = Effect.fnUntraced(function* (
        file: Inode,
        offset: number,
        count: number,
      ): Effect.fn.Return<Uint8Array, StatusError> {
        const link = blobOf(file);
        if (link === undefined) return contents.read(file, offset, count);
        const end = Math.min(file.size, offset + count);
        const parts: Uint8Array[] = [];
        for (let at = offset; at < end; at = startOf(at) + PIECE_BYTES)
          parts.push(cut(pieces.get(keyOf(link, at)) ?? (yield* fetchPiece(link, at)), at, end));
        return concat(parts);
      });

      return BlobReader.of({
        read,
        answer(file, offset, count, reply) {
          const link = blobOf(file);
          if (link === undefined) return Effect.sync(() => reply(contents.read(file, offset, count)));
          const last = Math.min(file.size, offset + count) - 1;
          const reading = read(file, offset, count);
          const isHere =
            last < offset || (count <= PIECE_BYTES && [offset, last].every((at) => pieces.has(keyOf(link, at))));
          if (isHere) return Effect.map(reading, reply);
          return Effect.succeed(new Leaving(Effect.map(reading, (data) => Effect.sync(() => reply(data)))));
        },
        poll: (file, offset, count) =>
          Effect.suspend((): Effect.Effect<Uint8Array | Waiting, StatusError> => {
            const link = blobOf(file);
            if (link === undefined || offset >= file.size) return read(file, offset, count);
            const key = keyOf(link, offset);
            const cached = pieces.get(key);
            const outcome = cached === undefined ? fetching.get(key) : Exit.succeed(cached);
            if (outcome !== undefined) return Effect.map(outcome, (piece) => cut(piece, offset, offset + count));
            if (!fetching.has(key)) {
              fetching.set(key, undefined);
              const wake = (exit: Exit.Exit<Uint8Array, StatusError>): void => {
                fetching.set(key, exit);
                wakeups.wake(key);
                fetching.delete(key);
              };
              chores.fork("blob read", Effect.map(Effect.exit(fetchPiece(link, offset)), wake));
            }
            return Effect.succeed(new Waiting(key));
          }),
      });
    }),
  );
}
