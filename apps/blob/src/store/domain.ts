import { refuse, type StatusError } from "@berth/protocol/error";
import { resourcePath } from "@berth/protocol/resource";
import { type Capability, Domain, type Foundation, Lifecycle, Ports } from "@berth/runtime";
import { Effect, Layer } from "effect";
import { Catalog } from "./catalog.ts";
import { StoreKind } from "./kinds.ts";
import { Ledger } from "./ledger.ts";
import { storeImplementations } from "./methods.ts";
import { peerHandlers } from "./peers.ts";
import { Reaper } from "./reaper.ts";
import { Rings } from "./rings.ts";
import { type Scope, scopeOf, within } from "./scope.ts";
import { Uploads } from "./uploads.ts";
import { writerImplementations } from "./writer.ts";

export type StoreServices = Ledger | Reaper | Catalog | Uploads | Rings;

const services: Layer.Layer<StoreServices, never, Foundation> = Uploads.layer.pipe(
  Layer.provideMerge(Catalog.layer),
  Layer.provideMerge(Layer.mergeAll(Ledger.layer, Reaper.layer, Rings.layer)),
);

const domain = Effect.gen(function* () {
  const { address } = yield* Ports;
  const lifecycle = yield* Lifecycle;

  /** A root names its content for ever, so a derived token is pinned only to the store's present life. */
  const scopeFor = ({ pin, path }: Capability): Effect.Effect<Scope, StatusError> =>
    Effect.suspend(() =>
      pin === undefined || pin === String(lifecycle.firstId())
        ? scopeOf(path)
        : refuse("NOT_FOUND", "the store that this token was derived for has been destroyed"),
    );

  return Domain.of({
    implementations: [...(yield* storeImplementations), ...(yield* writerImplementations)],
    peerHandlers: yield* peerHandlers(scopeFor),
    root: (capability) =>
      Effect.map(scopeFor(capability), (scope) => ({
        id: scope.only ?? "",
        handle: StoreKind.init({ rights: capability.rights, state: scope }),
      })),
    pin: Effect.fnUntraced(function* (parent, path) {
      const outer = yield* scopeFor(parent);
      const { only } = yield* scopeOf(path);
      return { path: only === undefined ? outer.only : yield* within(outer, only), pin: String(lifecycle.firstId()) };
    }),
    downloadPath: ({ path }) => path && `${resourcePath({ kind: "blobs", name: address.name })}/${path}`,
  });
});

export const storeLayer: Layer.Layer<Domain | StoreServices, never, Foundation> = Layer.provideMerge(
  Layer.effect(Domain, domain),
  services,
);
