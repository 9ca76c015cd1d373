import { refuse, type StatusError } from "@berth/protocol/error";
import { SCENE_LIMITS } from "@berth/protocol/scene/limits";
import { quote } from "@berth/protocol/status";
import { type Connection, type Handle, Handles, Lifecycle } from "@berth/runtime";
import { Context, Effect, Layer } from "effect";
import { Checkpoints } from "../input/checkpoints.ts";
import { Router } from "../input/router.ts";
import { HOLD, ViewKind } from "../kinds.ts";
import { ancestry, contains, heightOf, isConnectedIn, subtree, type ViewNode, type ViewRecord } from "./view.ts";
import { Views } from "./views.ts";

const MOVED_OUT = refuse("ACCESS_DENIED", "the handle's view no longer lies inside the token's view").failure;

/** Changes to the tree's shape, with all that follows for handles and input. Use it inside a transaction. */
export class Editor extends Context.Service<
  Editor,
  {
    /** The view called `name` if it lies inside `top`; with no name, `top`. */
    find(top: ViewNode, name: string | undefined): Effect.Effect<ViewNode, StatusError>;
    /** The fields that put a view, or a new one, on top in `parent`. */
    placeIn(
      parent: ViewNode,
      view?: ViewNode,
    ): Effect.Effect<Pick<ViewRecord, "parent" | "attached" | "order">, StatusError>;
    update(view: ViewNode, changes: Partial<ViewRecord>): void;
    destroy(view: ViewNode): void;
  }
>()("berth/pointer/Editor") {
  static readonly layer: Layer.Layer<Editor, never, Handles | Lifecycle | Views | Router | Checkpoints> = Layer.effect(
    Editor,
    Effect.gen(function* () {
      const handles = yield* Handles;
      const lifecycle = yield* Lifecycle;
      const views = yield* Views;
      const router = yield* Router;
      const checkpoints = yield* Checkpoints;

      const handlesOn = (view: ViewNode): Handle[] => [...handles.holding(HOLD.view(view.id))];

      /** Devices go first, so that their receivers are still there to get CANCEL. */
      const disconnect = (): void => {
        if (router.isBusy) checkpoints.changed();
        for (const handle of router.deviceHandles()) {
          const { view, target, config } = handle.state;
          if (isConnectedIn(views.byId(view), views.byId(target))) continue;
          const message = `the target ${quote(config.target)} is no longer connected inside ${quote(config.context)}`;
          handles.close(handle, { status: "BAD_STATE", message });
        }
        router.treeChanged();
      };

      const reaches = ({ root }: Connection, view: ViewNode): boolean => {
        const top = views.byId(Number(root));
        return top !== undefined && contains(top, view);
      };

      const closeStrays = (moved: ViewNode): void => {
        for (const view of subtree(moved)) {
          for (const handle of handlesOn(view)) if (!reaches(handle.connection, view)) handles.close(handle, MOVED_OUT);
        }
      };

      const destroy = (view: ViewNode): void => {
        const { parent, name } = view.record;
        const orphans = [...view.children];
        for (const child of orphans.toReversed()) views.update(child, { parent, attached: false });
        views.remove(view);
        disconnect();
        const message = `the view ${quote(name)} was destroyed`;
        for (const handle of handlesOn(view)) handles.close(handle, { status: "PEER_CLOSED", message });
        for (const orphan of orphans) closeStrays(orphan);
      };

      handles.onClose((handle) => {
        if (router.closed(handle)) checkpoints.changed();
        const view = ViewKind.is(handle) ? views.byId(handle.state.view) : undefined;
        if (view?.record.owner === handle.id) destroy(view);
      });

      return Editor.of({
        destroy,
        find(top, name) {
          const view = name === undefined ? top : views.byName(name);
          if (view === undefined) return refuse("NOT_FOUND", `the scene has no view ${quote(name ?? "")}`);
          if (contains(top, view)) return Effect.succeed(view);
          return refuse("ACCESS_DENIED", `the view ${quote(view.record.name)} lies outside the token's view`);
        },
        placeIn(parent, view) {
          if (view !== undefined && contains(view, parent)) {
            return refuse("INVALID_ARGS", `${quote(parent.record.name)} lies inside the view, so this makes a cycle`);
          }
          if (ancestry(parent).length + (view === undefined ? 0 : heightOf(view)) > SCENE_LIMITS.depth) {
            return refuse("OUT_OF_RANGE", `a view has at most ${SCENE_LIMITS.depth} views above it`);
          }
          return Effect.sync(() => ({ parent: parent.id, attached: true, order: lifecycle.nextId() }));
        },
        update(view, changes) {
          const before = view.record;
          views.update(view, changes);
          if (before.parent === view.record.parent && before.attached === view.record.attached) return;
          disconnect();
          closeStrays(view);
        },
      });
    }),
  );
}
