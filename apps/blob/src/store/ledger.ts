import { BLOBS_LIMITS } from "@berth/protocol/blobs/limits";
import { refuse, type StatusError } from "@berth/protocol/error";
import { Size } from "@berth/protocol/schema";
import { Cells, Lifecycle } from "@berth/runtime";
import { Context, Effect, Layer, Record, Schema } from "effect";

const EMPTY = {
  blobs: 0,
  usedBytes: 0,
  uploads: 0,
  reservedBytes: 0,
  quotaBytes: BLOBS_LIMITS.defaultQuotaBytes as number,
  uploadExpirySeconds: BLOBS_LIMITS.defaultUploadSeconds as number,
};
type Usage = typeof EMPTY;

/** A store's totals and settings. */
export class Ledger extends Context.Service<
  Ledger,
  {
    usage(): Usage;
    set(values: Partial<Usage>): void;
    add(changes: Partial<Usage>): void;
    /** Fails unless `bytes` more fit in the quota. */
    requireRoom(bytes: number): Effect.Effect<void, StatusError>;
  }
>()("berth/blob/Ledger") {
  static readonly layer: Layer.Layer<Ledger, never, Cells | Lifecycle> = Layer.effect(
    Ledger,
    Effect.gen(function* () {
      const cell = (yield* Cells).make<Usage>("usage", Schema.Struct(Record.map(EMPTY, () => Size)), EMPTY);
      (yield* Lifecycle).onDestroy(() => cell.set(EMPTY));

      return Ledger.of({
        usage: cell.get,
        set: (values) => cell.set({ ...cell.get(), ...values }),
        add: (changes) => cell.set(Record.map(cell.get(), (value, name) => value + (changes[name] ?? 0))),
        requireRoom: (bytes) =>
          Effect.suspend(() => {
            const { usedBytes, reservedBytes, quotaBytes } = cell.get();
            if (bytes <= 0 || usedBytes + reservedBytes + bytes <= quotaBytes) return Effect.void;
            const state = `blobs use ${usedBytes} and unfinished uploads reserve ${reservedBytes}`;
            return refuse("NO_SPACE", `${bytes} more bytes do not fit the store's quota of ${quotaBytes}: ${state}`);
          }),
      });
    }),
  );
}
