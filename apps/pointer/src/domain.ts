import { refuse, type StatusError } from "@berth/protocol/error";
import { type Capability, Domain, type Foundation, implement, Lifecycle } from "@berth/runtime";
import { Effect, Layer } from "effect";
import { Checkpoints } from "./input/checkpoints.ts";
import { recovery } from "./input/recovery.ts";
import { Router } from "./input/router.ts";
import { holdsOf, RegistryKind, ViewKind } from "./kinds.ts";
import { inputImplementations } from "./methods/input.ts";
import { registryHandlers } from "./methods/registry.ts";
import { viewHandlers } from "./methods/view.ts";
import { Editor } from "./tree/editor.ts";
import type { ViewNode } from "./tree/view.ts";
import { Views } from "./tree/views.ts";

const domain = Effect.gen(function* () {
  const lifecycle = yield* Lifecycle;
  const views = yield* Views;
  const editor = yield* Editor;

  const viewOf = ({ pin, path }: Capability): Effect.Effect<ViewNode, StatusError> =>
    Effect.suspend(() => {
      if (pin === undefined) return editor.find(views.get(lifecycle.firstId()), path || undefined);
      const pinned = views.byId(Number(pin));
      return pinned ? Effect.succeed(pinned) : refuse("NOT_FOUND", "the view that this token was derived for is gone");
    });

  return Domain.of({
    implementations: [
      implement(RegistryKind, yield* registryHandlers),
      implement(ViewKind, yield* viewHandlers),
      ...(yield* inputImplementations),
    ],
    resumed: yield* recovery,
    root: (capability) =>
      Effect.map(viewOf(capability), ({ id }) => ({
        id: String(id),
        handle: RegistryKind.init({ rights: capability.rights, state: { view: id }, holds: holdsOf(RegistryKind, id) }),
      })),
    pin: Effect.fnUntraced(function* (parent, path) {
      const view = yield* editor.find(yield* viewOf(parent), path || undefined);
      return { path: view.parent && view.record.name, pin: String(view.id) };
    }),
  });
});

export const sceneLayer: Layer.Layer<Domain, never, Foundation> = Layer.effect(Domain, domain).pipe(
  Layer.provide(Editor.layer),
  Layer.provide(Checkpoints.layer),
  Layer.provide(Router.layer),
  Layer.provide(Views.layer),
);
