import type { BlobInfo } from "@berth/protocol/blobs/store";
import { refuse } from "@berth/protocol/error";
import { type Invocation, implement, Leaving, Lifecycle } from "@berth/runtime";
import { Effect } from "effect";
import { Catalog } from "./catalog.ts";
import { readerOf, StoreKind, VmoKind, WriterKind, writersOf } from "./kinds.ts";
import { Ledger } from "./ledger.ts";
import { type Scope, wholeStore, within } from "./scope.ts";

const DEFAULT_PAGE = 1000;

const infoOf = ({ root, size, createdMs }: BlobInfo): BlobInfo => ({ root, size, createdMs });

/** Handle 0, and the handles that read a blob. */
export const storeImplementations = Effect.gen(function* () {
  const lifecycle = yield* Lifecycle;
  const catalog = yield* Catalog;
  const ledger = yield* Ledger;

  const blobOf = ({ blobHash }: { blobHash: string }, { handle }: Invocation<Scope>) =>
    Effect.flatMap(within(handle.state, blobHash), catalog.get);
  const configure = ({ handle }: Invocation<Scope>, settings: Parameters<typeof ledger.set>[0]) =>
    Effect.as(
      Effect.map(wholeStore(handle.state), () => ledger.set(settings)),
      {},
    );

  const store = implement(StoreKind, {
    Create: Effect.fnUntraced(function* ({ hash, allowExisting }, call) {
      const root = yield* within(call.handle.state, hash);
      if (!allowExisting && catalog.find(root)) return yield* refuse("ALREADY_EXISTS", `the store has blob ${root}`);
      yield* call.open(WriterKind.init({ rights: 0, state: { root }, holds: [writersOf(root)] }));
      return {};
    }),
    NeedsOverwrite: (args, call) => Effect.as(blobOf(args, call), { needsOverwrite: false }),
    GetVmo: Effect.fnUntraced(function* (args, call) {
      const blob = yield* blobOf(args, call);
      yield* call.open(readerOf(blob));
      return { size: blob.size };
    }),
    Stat: (args, call) => Effect.map(blobOf(args, call), infoOf),
    List: ({ after = "", limit = DEFAULT_PAGE }, { handle: { state } }) =>
      Effect.sync(() => {
        const start = after.toLowerCase();
        if (state.only !== undefined) {
          const blob = catalog.find(state.only);
          return { blobs: blob !== undefined && blob.root > start ? [infoOf(blob)] : [] };
        }
        const found = catalog.page(start, limit + 1);
        return { blobs: found.slice(0, limit), next: found.length > limit ? found[limit - 1]?.root : undefined };
      }),
    Delete: ({ blobHash }, call) => Effect.as(Effect.flatMap(within(call.handle.state, blobHash), catalog.remove), {}),
    GetUsage: (_, call) => Effect.map(wholeStore(call.handle.state), ledger.usage),
    SetQuota: ({ bytes }, call) => configure(call, { quotaBytes: bytes }),
    SetUploadExpiry: ({ seconds }, call) => configure(call, { uploadExpirySeconds: seconds }),
    Destroy: Effect.fnUntraced(function* ({ force }, call) {
      yield* wholeStore(call.handle.state);
      if (!force) yield* catalog.requireUnretained();
      lifecycle.destroy();
      return {};
    }),
  });

  const vmo = implement(VmoKind, {
    Read: ({ offset, count }, { handle }) =>
      Effect.sync(() => new Leaving(Effect.map(catalog.read(handle.state, offset, count), Effect.succeed))),
  });

  return [store, vmo];
});
